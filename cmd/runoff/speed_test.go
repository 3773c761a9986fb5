package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook"
)

// longTable has paid and incurred triangles of 10 x 10 for each company.
func longTable(companies int) []byte {
	random := rand.New(rand.NewPCG(1, 1))
	text := bytes.NewBufferString("Segment,Accident year,Age,Cumulative paid,Cumulative incurred,Premium\n")
	for company := range companies {
		for origin := range 10 {
			paid := 0.0
			for age := 1; age <= 10-origin; age++ {
				paid += 3000 * (1 + random.Float64()) / float64(age*age)
				fmt.Fprintf(text, "Company %d,%d,%d,%.0f,%.0f,10000\n", company, 2016+origin, 12*age, paid, paid+4000/float64(age))
			}
		}
	}
	return text.Bytes()
}

// listing has about so many claims, over ten years.
func listing(n int) []byte {
	random := rand.New(rand.NewPCG(2, 2))
	start, end := claims.NewDate(2016, 1, 1), claims.NewDate(2025, 12, 31)
	text := bytes.NewBufferString("Claim ID,Accident date,Report date,Settlement date,Paid\n")
	for claim := range n {
		occurred := start + claims.Date(random.IntN(int(end-start)+1))
		reported := occurred + claims.Date(random.ExpFloat64()*[]float64{40, 40, 40, 40, 300}[claim%5])
		if settled := reported + claims.Date(120*random.ExpFloat64()); settled <= end {
			fmt.Fprintf(text, "C%d,%s,%s,%s,%.2f\n", claim, occurred, reported, settled, 1000*random.ExpFloat64())
		} else if reported <= end {
			fmt.Fprintf(text, "C%d,%s,%s,,\n", claim, occurred, reported)
		}
	}
	return text.Bytes()
}

// BenchmarkStages times reading, fitting and writing apart.
func BenchmarkStages(b *testing.B) {
	for _, work := range []struct {
		name, settings string
		text           func() []byte
	}{
		{"one company", "", func() []byte { return longTable(1) }},
		{"779 companies", "methods=chain-ladder holdout=0", func() []byte { return longTable(779) }},
		{"500000 claims", "", func() []byte { return listing(500_000) }},
	} {
		b.Run(work.name, func(b *testing.B) {
			must := func(b *testing.B, err error) {
				if err != nil {
					b.Fatal(err)
				}
			}
			var o workbook.Options
			for setting := range strings.FieldsSeq(work.settings) {
				key, value, _ := strings.Cut(setting, "=")
				must(b, o.Settings.Set(key, value))
			}
			path := filepath.Join(b.TempDir(), "data.csv")
			must(b, os.WriteFile(path, work.text(), 0o666))
			book, err := workbook.Read(b.Context(), path, o)
			must(b, err)
			results, err := engine.Run(b.Context(), book.Study)
			must(b, err)
			b.Run("read", func(b *testing.B) {
				for b.Loop() {
					_, err := workbook.Read(b.Context(), path, o)
					must(b, err)
				}
			})
			b.Run("fit", func(b *testing.B) {
				for b.Loop() {
					_, err := engine.Run(b.Context(), book.Study)
					must(b, err)
				}
			})
			b.Run("write", func(b *testing.B) {
				for b.Loop() {
					must(b, workbook.Write(b.Context(), book, results))
					must(b, os.Remove(book.ResultsPath))
				}
			})
		})
	}
}
