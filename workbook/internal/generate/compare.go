package main

import (
	"archive/zip"
	"maps"
	"strings"
)

func sameContent(a, b string) bool {
	return maps.Equal(checksums(a), checksums(b)) && (checksums(a) != nil || a == b)
}

// checksums returns those of a workbook's parts, or nil for any other file.
func checksums(content string) map[string]uint32 {
	archive, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	if err != nil {
		return nil
	}
	sums := map[string]uint32{}
	for _, part := range archive.File {
		sums[part.Name] = part.CRC32
	}
	return sums
}
