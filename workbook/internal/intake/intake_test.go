package intake

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
)

// example is a file and what reading it must give.
type example struct {
	name  string
	sheet paper // read as a workbook and as text
	book  tabs  // or else this
	file  string
	set   string // key=value, with ; between

	want    []string // the triangles, as described
	tells   string   // part of some note
	warns   string   // part of a warning; without it there must be none
	refused string   // part of the error
}

// describe writes a triangle as its name, first origin, first age and rows.
func describe(t *claims.Triangle) string {
	s := fmt.Sprintf("%s from %s at %v: %v", t.Name(), t.Origins[0].Label, t.Ages[0], t.Cumulative)
	if t.Premium != nil {
		s += fmt.Sprint(" on ", t.Premium)
	}
	if t.IsTotal {
		s += " total"
	}
	return s
}

func read(tb testing.TB, book cells.Book, file, set string) (*Data, error) {
	tb.Helper()
	o := Options{Name: file}
	for pair := range strings.SplitSeq(set, ";") {
		if key, value, given := strings.Cut(pair, "="); given {
			if err := o.Settings.Set(key, value); err != nil {
				tb.Fatal(err)
			}
		}
	}
	return Read(tb.Context(), book, o)
}

func open(tb testing.TB, name string, data []byte) cells.Book {
	tb.Helper()
	book, err := cells.Open(name, data)
	if err != nil {
		tb.Fatal(err)
	}
	return book
}

func run(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			if e.file == "" {
				e.file = "Book"
			}
			if e.book != nil {
				e.check(t, e.book)
			} else if e.check(t, one(e.sheet)); !t.Failed() {
				e.check(t, open(t, e.file+".csv", e.sheet.csv(",")))
			}
		})
	}
}

func (e example) check(t *testing.T, book cells.Book) {
	t.Helper()
	format := book.Contents().Format
	data, err := read(t, book, e.file, e.set)
	if err != nil {
		if !errors.As(err, new(*claims.Refusal)) || e.refused == "" || !strings.Contains(err.Error(), e.refused) {
			t.Errorf("%s is refused, want %q:\n%.600v", format, e.refused, err)
		}
		return
	}
	var got, warnings []string
	for _, triangle := range data.Triangles {
		got = append(got, describe(triangle))
	}
	if e.refused != "" || e.want != nil && !slices.Equal(got, e.want) {
		t.Errorf("%s gives\n%s\nwant %s\n%s", format, strings.Join(got, "\n"), e.refused, strings.Join(e.want, "\n"))
	}
	for _, n := range data.Notes {
		if n.Level == claims.Warning {
			warnings = append(warnings, n.String())
		}
	}
	if all := strings.Join(warnings, "\n"); !strings.Contains(all, e.warns) || e.warns == "" && all != "" {
		t.Errorf("%s warns %q, want %q", format, all, e.warns)
	}
	if all := fmt.Sprint(data.Notes); !strings.Contains(all, e.tells) {
		t.Errorf("%s has the notes %s, want %q", format, all, e.tells)
	}
}

var (
	paidRows     = [][]float64{{1100, 2300, 2850, 3010, 3060}, {1250, 2540, 3190, 3350}, {1020, 2210, 2700}, {1400, 2905}, {1333}}
	incurredRows = [][]float64{{2600, 2950, 3080, 3100, 3090}, {2810, 3300, 3420, 3460}, {2450, 2790, 2940}, {3150, 3640}, {3005}}
	homeRows     = [][]float64{{510, 720, 760, 771, 775}, {480, 705, 731, 750}, {620, 850, 905}, {555, 790}, {601}}
	premiums     = []float64{4000, 4400, 3900, 4800, 4700}

	years  = series("%d", 2020, 1, 5)
	months = series("%d", 12, 12, 5)
	plain  = yearly(paidRows)
)

func yearly(rows [][]float64) paper { return wide("Accident year", years, months, rows) }

// is describes a yearly triangle from 2020.
func is(name string, rows [][]float64) string {
	return fmt.Sprintf("%s from 2020 at 12: %v", name, rows)
}

func from(origin string, age int) []string {
	return []string{fmt.Sprintf("Book amount from %s at %d: %v", origin, age, paidRows)}
}

var (
	clean     = from("2020", 12)
	cleanPaid = []string{is("Book paid", paidRows)}
	onPremium = fmt.Sprint(" on ", premiums)
)

// mapped works out each cell from its row and place.
func mapped(rows [][]float64, f func(i, k int) float64) (out [][]float64) {
	for i, row := range rows {
		out = append(out, nil)
		for k := range row {
			out[i] = append(out[i], f(i, k))
		}
	}
	return out
}

func increments(rows [][]float64) [][]float64 {
	return (&claims.Triangle{Cumulative: rows}).Incremental()
}

func added(a, b [][]float64, times float64) [][]float64 {
	return mapped(a, func(i, k int) float64 { return a[i][k] + times*b[i][k] })
}

func calendar(origins, valuations []string, rows [][]float64) paper {
	p := wide("", origins, valuations, rows)
	for i, row := range p[1:] {
		p[i+1] = slices.Insert(row, 1, make([]string, i)...)[:len(row)]
	}
	return p
}
