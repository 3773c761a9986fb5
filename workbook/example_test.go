package workbook_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook"
)

// The main job: read a workbook, run it, and write its results.
func Example() {
	out, err := os.MkdirTemp("", "runoff")
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	book, err := workbook.Read(ctx, "../samples/czech.xlsx", workbook.Options{OutDir: out})
	if err != nil {
		log.Fatal(err)
	}
	results, err := engine.Run(ctx, book.Study)
	if err != nil {
		log.Fatal(err)
	}
	if err := workbook.Write(ctx, book, results); err != nil {
		log.Fatal(err)
	}
	first := results.Triangles[0]
	fmt.Printf("%s: %.0f, in %s\n", first.Triangle.Name(), first.Selected.Total, filepath.Base(book.ResultsPath))
	_ = os.RemoveAll(out)
	// Output: Czech count: 1725, in czech.results.xlsx
}
