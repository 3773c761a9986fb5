package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const root = "../../.."

func TestGeneratedFilesAreCurrent(t *testing.T) {
	for name, write := range files {
		var fresh strings.Builder
		if err := write(&fresh); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if old, _ := os.ReadFile(filepath.Join(root, name)); !sameContent(string(old), fresh.String()) {
			t.Errorf("%s is stale; run go generate ./...", name)
		}
	}
}
