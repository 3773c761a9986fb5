// Package office gives tests what only some machines have: LibreOffice and the shared data.
// A test is skipped without them, unless CI=true.
package office

import (
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// LibreOffice keeps a workbook's saved values unless its profile says to recalculate.
const recalculate = `<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop>
<prop oor:name="ODFRecalcMode" oor:op="fuse"><value>0</value></prop>
</item>
</oor:items>`

// Convert opens a file in LibreOffice, recalculates every formula and saves it as kind,
// such as xlsx, ods or pdf. It returns the new file, which has a folder of its own.
func Convert(tb testing.TB, path, kind string) string {
	tb.Helper()
	return ConvertAll(tb, []string{path}, kind)[0]
}

// ConvertAll is Convert for files of different names, in one start of LibreOffice.
func ConvertAll(tb testing.TB, paths []string, kind string) []string {
	tb.Helper()
	program, err := exec.LookPath("soffice")
	if err != nil {
		lacks(tb, "LibreOffice (soffice)")
	}
	out := tb.TempDir()
	args := []string{"-env:UserInstallation=" + profile(tb), "--headless", "--convert-to", kind, "--outdir", out}
	said, err := exec.CommandContext(tb.Context(), program, append(args, paths...)...).CombinedOutput()
	if err != nil {
		tb.Fatalf("LibreOffice: %v\n%s", err, said)
	}
	extension, _, _ := strings.Cut(kind, ":")
	saved := make([]string, len(paths))
	for i, path := range paths {
		saved[i] = filepath.Join(out, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))+"."+extension)
		if _, err := os.Stat(saved[i]); err != nil {
			tb.Fatalf("LibreOffice cannot open %s\n%s", path, said)
		}
	}
	return saved
}

// profile returns the address of a fresh profile, so that tests may run at the same time.
func profile(tb testing.TB) string {
	tb.Helper()
	dir := tb.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "user"), 0o777); err != nil {
		tb.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "user", "registrymodifications.xcu"), []byte(recalculate), 0o666); err != nil {
		tb.Fatal(err)
	}
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(dir), "/")}).String()
}

// Shared returns the path of a file in shared/data beside the checkout, such as triangles/RAA.csv.
func Shared(tb testing.TB, name string) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for !exists(filepath.Join(dir, "go.mod")) && dir != filepath.Dir(dir) {
		dir = filepath.Dir(dir)
	}
	path := filepath.Join(dir, "..", "shared", "data", filepath.FromSlash(name))
	if !exists(path) {
		lacks(tb, "../shared/data/"+name)
	}
	return path
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func lacks(tb testing.TB, what string) {
	tb.Helper()
	if os.Getenv("CI") == "true" {
		tb.Fatalf("this test needs %s", what)
	}
	tb.Skipf("this test needs %s", what)
}
