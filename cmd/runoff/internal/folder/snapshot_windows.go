package folder

import (
	"io/fs"
	"syscall"
)

// changeTime is not in a Windows folder's listing.
func changeTime(string) int64 { return 0 }

func isHidden(entry fs.DirEntry) bool {
	info, err := entry.Info()
	if err != nil {
		return false
	}
	data, ok := info.Sys().(*syscall.Win32FileAttributeData)
	return ok && data.FileAttributes&syscall.FILE_ATTRIBUTE_HIDDEN != 0
}
