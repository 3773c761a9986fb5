package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/runoff/runoff/cmd/runoff/internal/job"
	"github.com/runoff/runoff/engine/claims"
)

// errorsText explains a refusal. A byte-order mark and CRLF make every Notepad show it properly.
func errorsText(input string, notes []claims.Note, closing ...string) []byte {
	lines := []string{input + " could not be used.", ""}
	for _, part := range []struct {
		level   claims.Level
		heading string
	}{{claims.Error, "What to fix:"}, {claims.Warning, "Also worth a look:"}} {
		if found := job.NotesOf(part.level, notes); len(found) > 0 {
			lines = append(lines, part.heading)
			for n, note := range found {
				lines = append(lines, fmt.Sprintf("  %d. %s", n+1, note))
			}
			lines = append(lines, "")
		}
	}
	lines = append(lines, closing...)
	lines = append(lines, "Save the corrected file in the same place. It is then read again, and this note goes away.", "")
	return []byte("\uFEFF" + strings.ReplaceAll(strings.Join(lines, "\n"), "\n", "\r\n"))
}

func writeErrors(dir, name string, text []byte) error {
	results := filepath.Join(dir, resultsDir)
	return replace(filepath.Join(results, name), filepath.Join(results, stateDir, name+".tmp"), text)
}

func removeErrors(dir, name string) error {
	if name == "" {
		return nil
	}
	if err := os.Remove(filepath.Join(dir, resultsDir, name)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
