package workbook_test

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook"
)

// readAndFit reads under a context that ends before the results are written.
func readAndFit(t *testing.T, path string, willWrite bool) (*workbook.Book, *engine.Results) {
	t.Helper()
	o := settings(t, "methods=chain-ladder", "holdout=0")
	o.WillWrite = willWrite
	reading, stop := context.WithCancel(t.Context())
	defer stop()
	book, err := workbook.Read(reading, path, o)
	if err != nil {
		t.Fatal(err)
	}
	results, err := engine.Run(t.Context(), book.Study)
	if err != nil {
		t.Fatal(err)
	}
	return book, results
}

func written(t *testing.T, book *workbook.Book, results *engine.Results) []byte {
	t.Helper()
	if err := workbook.Write(t.Context(), book, results); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(book.ResultsPath)
	if err != nil || os.Remove(book.ResultsPath) != nil {
		t.Fatal(err)
	}
	return data
}

func TestWorkingAheadChangesNothingInTheResults(t *testing.T) {
	t.Parallel()
	sample, err := os.ReadFile(filepath.Join("..", "samples", "motor.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{"motor.xlsx": string(sample), "motor.csv": motorPaid} {
		path := newFile(t, name, content)
		book, results := readAndFit(t, path, false)
		want := written(t, book, results)
		if book, results = readAndFit(t, path, true); !bytes.Equal(written(t, book, results), want) {
			t.Errorf("the results of %s differ", name)
		}
	}
}

func TestALongTextFileThatWasLetGoIsReadAgainUnlessItHasChanged(t *testing.T) {
	t.Parallel()
	const rows = "2023-03-01,2023-04-01\n2023-05-01,2024-02-01\n2024-06-01,2024-12-31\n"
	path := newFile(t, "claims.csv", "Accident date,Report date\n"+strings.Repeat(rows, 90_000))
	book, results := readAndFit(t, path, true)
	if first := written(t, book, results); !bytes.Equal(written(t, book, results), first) {
		t.Error("the second results differ")
	}
	if err := os.WriteFile(path, []byte(motorPaid), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := workbook.Write(t.Context(), book, results); err == nil || !strings.Contains(err.Error(), "run it again") {
		t.Errorf("got %v", err)
	}
}
