package engine

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestEngineKnowsNothingOfFilesOrSheets(t *testing.T) {
	forbidden := regexp.MustCompile(`^"(os|os/.*|io/fs|net|net/.*|.*excelize.*|.*/runoff/(workbook|cmd|templates).*)"$`)
	files := 0
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "fixture": // only tests import it
			return fs.SkipDir
		case !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		files++
		for _, imported := range file.Imports {
			if name := imported.Path.Value; forbidden.MatchString(name) || strings.HasSuffix(name, `/fixture"`) {
				t.Errorf("%s imports %s", path, name)
			}
		}
		return nil
	})
	if err != nil || files == 0 {
		t.Fatalf("read %d files: %v", files, err)
	}
}
