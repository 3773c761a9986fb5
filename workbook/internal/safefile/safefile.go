// Package safefile replaces files so that neither a crash nor a colleague's open copy loses one.
package safefile

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Write creates or replaces a file, and its folder, with what fill writes: whole or not at all.
// Until then the content stands in a hidden file named .runoff-*.tmp in the same folder.
// A replaced file keeps its permissions, and a link to it stays a link.
func Write(ctx context.Context, path string, fill func(io.Writer) error) error {
	return WriteIf(ctx, path, fill, func() error { return nil })
}

// WriteIf is Write with a last word: once the content is on disk, an error from ready leaves path as it was.
func WriteIf(ctx context.Context, path string, fill func(io.Writer) error, ready func() error) (err error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	temporary := filepath.Join(filepath.Dir(path), ".runoff-"+rand.Text()[:12]+".tmp")
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			_ = os.Remove(temporary)
		}
	}()
	if old, err := os.Stat(path); err == nil {
		_ = f.Chmod(old.Mode().Perm() | 0o200) // some shared drives have no permissions to set
	}
	if err := errors.Join(fillAndSync(ctx, f, fill), f.Close()); err != nil {
		return err
	}
	if err := ready(); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}

func fillAndSync(ctx context.Context, f *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(stoppable{ctx, f}, 1<<16)
	if err := fill(w); err != nil {
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	if err := f.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return nil
}

type stoppable struct {
	ctx context.Context
	w   io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.w.Write(p)
}

// SupersededDir is the folder, beside a file, that keeps its earlier versions.
const SupersededDir = "superseded"

// Supersede copies a file into superseded/ beside it and returns the copy's path.
// The name has the time at which the file was last saved, and never that of another copy.
func Supersede(path string) (string, error) {
	source, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = source.Close() }()
	info, err := source.Stat()
	if err != nil {
		return "", err
	}
	kept, err := claimName(path, info.ModTime().Format("2006-01-02 150405"))
	if err != nil {
		return "", err
	}
	err = Write(context.Background(), kept, func(w io.Writer) error {
		_, err := io.Copy(w, source)
		return err
	})
	if err != nil {
		_ = os.Remove(kept)
		return "", err
	}
	_ = os.Chtimes(kept, info.ModTime(), info.ModTime()) // the name has the time in any case
	return kept, nil
}

// claimName creates an empty file, so that two programs cannot choose the same name.
func claimName(path, saved string) (string, error) {
	dir := filepath.Join(filepath.Dir(path), SupersededDir)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", err
	}
	extension := filepath.Ext(path)
	stem := filepath.Join(dir, strings.TrimSuffix(filepath.Base(path), extension)+" "+saved)
	for n, name := 2, stem+extension; ; n, name = n+1, fmt.Sprintf("%s (%d)%s", stem, n, extension) {
		f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil {
			return name, f.Close()
		}
		if !errors.Is(err, fs.ErrExist) {
			return "", err
		}
	}
}
