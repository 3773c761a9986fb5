package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

var errWatched = errors.New("is already being watched by another runoff; stop that one first")

// lock keeps a second watcher away. The system releases it when its owner dies.
type lock struct {
	held *flock.Flock
}

// hold takes the lock, and takes it again if its file was deleted or its drive was away.
// It reports whether the lock is newly taken.
func (l *lock) hold(dir string) (fresh bool, err error) {
	path := filepath.Join(dir, resultsDir, stateDir, "lock")
	if l.held != nil {
		mine, errMine := l.held.Stat()
		there, errThere := os.Stat(path)
		if errMine == nil && errThere == nil && os.SameFile(mine, there) {
			return false, nil
		}
		l.release()
	}
	// Not MkdirAll, which would put an empty folder in the place of one that is gone.
	for _, sub := range []string{filepath.Join(dir, resultsDir), filepath.Dir(path)} {
		if err := os.Mkdir(sub, 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
			return false, err
		}
	}
	attempt := flock.New(path, flock.SetPermissions(0o666))
	switch taken, err := attempt.TryLock(); {
	case err != nil:
		return false, err
	case !taken:
		return false, fmt.Errorf("%s %w", dir, errWatched)
	}
	l.held = attempt
	return true, nil
}

func (l *lock) release() {
	if l.held != nil {
		_ = l.held.Close()
		l.held = nil
	}
}

// sweep removes what a killed watcher left half written.
func sweep(dir string) {
	results := filepath.Join(dir, resultsDir)
	for sub, pattern := range map[string]string{"": ".runoff-*.tmp", "superseded": ".runoff-*.tmp", stateDir: "*.tmp"} {
		entries, _ := os.ReadDir(filepath.Join(results, sub))
		for _, entry := range entries {
			if stray, _ := filepath.Match(pattern, entry.Name()); stray {
				_ = os.Remove(filepath.Join(results, sub, entry.Name()))
			}
		}
	}
}
