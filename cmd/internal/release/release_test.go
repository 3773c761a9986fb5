package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestTheArchiveRunsOutsideTheCheckout(t *testing.T) {
	if _, err := exec.LookPath("tar"); err != nil || testing.Short() {
		t.Skip("it needs tar, and builds the program afresh")
	}
	out, host := t.TempDir(), platform{runtime.GOOS, runtime.GOARCH}
	if err := release("../../..", out, "v9.8.7", []platform{host}); err != nil {
		t.Fatal(err)
	}
	sums, _ := os.ReadFile(filepath.Join(out, "SHA256SUMS"))
	sum, name, _ := strings.Cut(strings.TrimSpace(string(sums)), "  ")
	if archive, _ := os.ReadFile(filepath.Join(out, name)); sum != fmt.Sprintf("%x", sha256.Sum256(archive)) {
		t.Errorf("wrong checksum in %q", sums)
	}
	folder := filepath.Join(out, fmt.Sprintf("runoff-v9.8.7-%s-%s", host.os, host.arch))
	program := filepath.Join(folder, "runoff")
	for _, step := range []struct {
		want string
		args []string
	}{
		{"", []string{"tar", "-xf", name}},
		{"v9.8.7", []string{program, "--version"}},
		{"motor.results.xlsx", []string{program, filepath.Join(folder, "samples", "motor.xlsx")}},
		{"listing.xlsx", []string{program, "new", "listing"}},
	} {
		cmd := exec.Command(step.args[0], step.args[1:]...)
		cmd.Dir = out
		if said, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(said), step.want) {
			t.Fatalf("%v: %v\n%s", step.args, err, said)
		}
	}
}
