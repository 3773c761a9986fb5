package safefile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s has %q (%v), want %q", path, got, err, want)
	}
}

func TestAFailedWriteLeavesNoTrace(t *testing.T) {
	path, failure := filepath.Join(t.TempDir(), "new", "motor.xlsx"), errors.New("the drive is full")
	if err := Write(t.Context(), path, text("signed")); err != nil {
		t.Fatal(err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct{ got, want error }{
		{Write(t.Context(), path, func(w io.Writer) error { return errors.Join(text("half")(w), failure) }), failure},
		{WriteIf(t.Context(), path, text("new"), func() error { return failure }), failure},
		{Write(cancelled, path, text("new")), context.Canceled},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
	wantContent(t, path, "signed")
	if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 {
		t.Errorf("the folder has %v", files)
	}
}

func TestCopiesOfTheSameSecondKeepApart(t *testing.T) {
	path, saved := filepath.Join(t.TempDir(), "motor.xlsx"), time.Date(2026, 1, 5, 9, 30, 0, 0, time.Local)
	for _, content := range []string{"first", "second"} {
		err := errors.Join(Write(t.Context(), path, text(content)), os.Chtimes(path, saved, saved))
		if _, errCopy := Supersede(path); err != nil || errCopy != nil {
			t.Fatal(err, errCopy)
		}
	}
	kept := filepath.Join(filepath.Dir(path), SupersededDir, "motor 2026-01-05 093000")
	wantContent(t, kept+".xlsx", "first")
	wantContent(t, kept+" (2).xlsx", "second")
}
