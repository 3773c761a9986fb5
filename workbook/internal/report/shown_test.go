package report

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

// shown is a written workbook, whose cells are found by what stands beside them.
type shown struct {
	*testing.T
	file *excelize.File
}

// spot is a cell, counted from 0.
type spot struct {
	shown
	sheet    string
	row, col int
}

func show(t *testing.T, results *engine.Results) shown {
	t.Helper()
	written, err := Write(t.Context(), Input{Results: results, Original: "motor.xlsx"})
	var data bytes.Buffer
	if err == nil {
		err = written.Save(&data)
	}
	if err != nil {
		t.Fatal(err)
	}
	file, err := excelize.OpenReader(&data, excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	return shown{t, file}
}

// find returns the first cell of a sheet that starts with each of the texts in turn, each after the last.
func (s shown) find(sheet string, texts ...string) spot {
	s.Helper()
	rows, _ := s.file.GetRows(sheet)
	for r, row := range rows {
		for c, text := range row {
			if strings.HasPrefix(text, texts[0]) {
				if texts = texts[1:]; len(texts) == 0 {
					return spot{s, sheet, r, c}
				}
			}
		}
	}
	s.Fatalf("%s has no %q", sheet, texts[0])
	return spot{}
}

// cell returns the cell of a row's label and a column's heading, in the first table after a title.
func (s shown) cell(sheet, title, label, heading string) spot {
	s.Helper()
	at := s.find(sheet, title, heading)
	for row := (spot{s, sheet, at.row + 1, 0}); row.row < at.row+200; row.row++ {
		if row.text() == label {
			return row.right(at.col)
		}
	}
	s.Fatalf("%s has no row %q under %q", sheet, label, title)
	return at
}

// says reports whether a cell of the sheet contains a text.
func (s shown) says(sheet, text string) bool {
	rows, _ := s.file.GetRows(sheet)
	return strings.Contains(strings.Join(slices.Concat(rows...), "\n"), text)
}

func (p spot) right(cols int) spot { return spot{p.shown, p.sheet, p.row, p.col + cols} }

func (p spot) down(rows int) spot { return spot{p.shown, p.sheet, p.row + rows, p.col} }

func (p spot) text() string {
	text, _ := p.file.GetCellValue(p.sheet, xlref.Cell(p.row, p.col))
	return text
}

func (p spot) is(want float64) {
	p.Helper()
	if got, err := strconv.ParseFloat(p.text(), 64); err != nil || !near(got, want) {
		p.Errorf("%s is %q, want %v", xlref.Where(p.sheet, p.row, p.col), p.text(), want)
	}
}

func (p spot) reads(want string) {
	p.Helper()
	if got := p.text(); got != want {
		p.Errorf("%s is %q, want %q", xlref.Where(p.sheet, p.row, p.col), got, want)
	}
}

func (p spot) style() *excelize.Style {
	id, _ := p.file.GetCellStyle(p.sheet, xlref.Cell(p.row, p.col))
	style, _ := p.file.GetStyle(id)
	return style
}

func (p spot) isBold() bool   { return p.style().Font.Bold }
func (p spot) isShaded() bool { return len(p.style().Fill.Color) > 0 }

// yearly makes a triangle that ends with 2025.
func yearly(segment string, measure claims.Measure, rows ...[]float64) *claims.Triangle {
	t := &claims.Triangle{Segment: segment, Measure: measure, Valuation: claims.NewDate(2025, 12, 31), Cumulative: rows}
	t.Origins = claims.Calendar{Months: 12}.Periods(claims.NewDate(2026-len(rows), 1, 1), t.Valuation)
	for k := range rows[0] {
		t.Ages = append(t.Ages, float64(12*k+12))
	}
	return t
}

// steady has ultimates of 275, 550, 825 and 1,100.
func steady(segment string) *claims.Triangle {
	return yearly(segment, claims.Paid, []float64{100, 200, 250, 275}, []float64{200, 400, 500}, []float64{300, 600}, []float64{400})
}

// noisy is large enough for back-tests and ranges.
func noisy(measure claims.Measure) *claims.Triangle {
	d, rows := dice{rand.New(rand.NewPCG(3, 0))}, make([][]float64, 9)
	for i := range rows {
		sum := 0.0
		for k := range len(rows) - i {
			sum += math.Round(1000 * d.between(0.7, 1.3) * math.Pow(0.5, float64(k)))
			rows[i] = append(rows[i], sum)
		}
	}
	t := yearly("Motor", measure, rows...)
	t.Premium = slices.Repeat([]float64{3000}, len(rows))
	return t
}

// run runs a study with settings such as "tail=1.05".
func run(t *testing.T, study engine.Study, settings ...string) *engine.Results {
	t.Helper()
	for _, setting := range append(settings, "draws=200") {
		key, value, _ := strings.Cut(setting, "=")
		if err := study.Settings.Add(engine.Setting{Key: key, Value: value}); err != nil {
			t.Fatal(err)
		}
	}
	results, err := engine.Run(t.Context(), study)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func of(triangles ...*claims.Triangle) engine.Study { return engine.Study{Triangles: triangles} }
