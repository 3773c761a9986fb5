package safefile

import (
	"os"
	"path/filepath"
)

// InUse reports whether a spreadsheet program has the file open.
func InUse(path string) bool {
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	if err == nil {
		_ = f.Close()
	}
	return IsBusy(err) || LockFile(path) != ""
}

// LockFile returns the file by which Excel or LibreOffice marks path as open, or "".
// A program that crashes leaves it behind, so messages should name it.
func LockFile(path string) string {
	dir, name := filepath.Split(path)
	for _, lock := range []string{"~$" + name, ".~lock." + name + "#"} {
		if _, err := os.Lstat(dir + lock); err == nil {
			return dir + lock
		}
	}
	return ""
}
