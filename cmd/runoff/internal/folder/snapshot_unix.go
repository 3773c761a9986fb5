//go:build unix

package folder

import (
	"io/fs"

	"golang.org/x/sys/unix"
)

func changeTime(path string) int64 {
	var stat unix.Stat_t
	if unix.Stat(path, &stat) != nil {
		return 0
	}
	return stat.Ctim.Nano()
}

// isHidden is for hiding other than by a leading dot.
func isHidden(fs.DirEntry) bool { return false }
