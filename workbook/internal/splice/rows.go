package splice

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"hash/crc32"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/runoff/runoff/workbook/internal/cores"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

// Rows are a sheet's cells, written only when the package is, straight into the compressor.
// That is several times quicker than excelize's stream writer.
type Rows struct {
	Count int
	Write func(w *RowWriter, row int) // may be called for several rows at once

	styles []string // the indices here of the styles that Write names; nil where they are the same
}

// Fill gives rows to a sheet that has none.
func (p *Package) Fill(sheet string, rows Rows) {
	if p.rows == nil {
		p.rows = map[string]Rows{}
	}
	p.rows[p.sheetPart(sheet)] = rows
}

// RowWriter writes one row at a time, and its cells from left to right.
type RowWriter struct {
	xml    []byte
	row    int
	number []byte // of the row
	styles []string
	open   bool
}

// Row starts a row, which has the usual height if that is 0.
func (w *RowWriter) Row(index int, height float64) {
	w.row, w.number = index, strconv.AppendInt(w.number[:0], int64(index+1), 10)
	w.xml, w.open = append(append(w.xml, `<row r="`...), w.number...), true
	if height > 0 {
		w.xml = append(appendNumber(append(w.xml, `" ht="`...), height), `" customHeight="1`...)
	}
	w.xml = append(w.xml, `">`...)
}

// Outline says whether a row is folded away.
type Outline string

// The outlines, as a row's attributes. A fold's button stands beside the row above it.
const (
	Folded    Outline = ` hidden="1" outlineLevel="1"`
	AboveFold Outline = ` collapsed="1"`
)

// Outline applies to the row that was just started.
func (w *RowWriter) Outline(o Outline) { w.xml = append(append(w.xml[:len(w.xml)-1], o...), '>') }

func (w *RowWriter) start(col, style int) []byte {
	b := append(append(xlref.AppendColumn(append(w.xml, `<c r="`...), col), w.number...), `" s="`...)
	if w.styles == nil {
		return strconv.AppendInt(b, int64(style), 10)
	}
	return append(b, w.styles[style]...)
}

// Number writes a figure, and the formula that gives it unless that is nil.
func (w *RowWriter) Number(col, style int, formula *Formula, value float64) {
	b := w.appendFormula(append(w.start(col, style), `">`...), col, formula)
	w.xml = append(appendNumber(append(b, "<v>"...), value), "</v></c>"...)
}

// Text writes a text, which may be empty, and the formula that gives it unless that is nil.
func (w *RowWriter) Text(col, style int, formula *Formula, text string) {
	switch b := w.start(col, style); {
	case formula != nil:
		b = w.appendFormula(append(b, `" t="str">`...), col, formula)
		w.xml = append(appendText(append(b, "<v>"...), text), "</v></c>"...)
	case text == "":
		b = append(b, `"/>`...)
		w.xml = b
	default:
		w.xml = append(appendInline(append(b, '"'), text), "</c>"...)
	}
}

func appendInline(b []byte, text string) []byte {
	b = append(b, ` t="inlineStr"><is><t`...)
	if len(strings.TrimSpace(text)) < len(text) {
		b = append(b, ` xml:space="preserve"`...)
	}
	return append(appendText(append(b, '>'), text), "</t></is>"...)
}

// Formula is that of one cell, or of several below one another, which share it as those do that were filled down in Excel.
type Formula struct {
	Text        string // as it stands in the first cell
	Top, Copies int32  // that cell's row, and how many follow it
	Index       int32  // among the sheet's shared formulas
}

func (w *RowWriter) appendFormula(b []byte, col int, f *Formula) []byte {
	switch {
	case f == nil:
		return b
	case f.Copies == 0:
		return appendFormulaText(append(b, "<f>"...), f.Text)
	}
	b = strconv.AppendInt(append(b, `<f t="shared" si="`...), int64(f.Index), 10)
	if w.row != int(f.Top) {
		return append(b, `"/>`...)
	}
	b = xlref.AppendCell(append(b, `" ref="`...), w.row, col, false)
	b = xlref.AppendCell(append(b, ':'), w.row+int(f.Copies), col, false)
	return appendFormulaText(append(b, `">`...), f.Text)
}

func appendFormulaText(b []byte, formula string) []byte {
	for {
		at := strings.IndexByte(formula, '&')
		if less := strings.IndexByte(formula, '<'); at < 0 || 0 <= less && less < at {
			at = less
		}
		if at < 0 {
			return append(append(b, formula...), "</f>"...)
		}
		if b = append(b, formula[:at]...); formula[at] == '&' {
			b = append(b, "&amp;"...)
		} else {
			b = append(b, "&lt;"...)
		}
		formula = formula[at+1:]
	}
}

// pack compresses a sheet with its rows. Runs of rows are deflated side by side, and their streams joined.
func (r Rows) pack(sheet []byte) (packed, error) {
	const run, bytesARow, start, end = 250, 1500, "<sheetData>", "</sheetData>"
	head, tail, found := bytes.Cut(sheet, []byte(start+end))
	if !found {
		return packed{}, errors.New("a sheet that has rows was given others")
	}
	runs := r.Count/run + 1
	whole := packed{method: zip.Deflate, pieces: make([][]byte, runs)}
	writers := make([]RowWriter, min(runs, runtime.GOMAXPROCS(0)))
	for first := 0; first < runs; first += len(writers) {
		wave := writers[:min(len(writers), runs-first)]
		errs := make([]error, len(wave))
		cores.Each(wave, func(n int, _ RowWriter) {
			w, at := &wave[n], first+n
			if w.xml, w.styles = slices.Grow(w.xml[:0], bytesARow*min(run, r.Count)), r.styles; at == 0 {
				w.xml = append(append(w.xml, head...), start...)
			}
			for row := at * run; row < min(r.Count, (at+1)*run); row++ {
				if r.Write(w, row); w.open {
					w.xml, w.open = append(w.xml, "</row>"...), false
				}
			}
			if at == runs-1 {
				w.xml = append(append(w.xml, end...), tail...)
			}
			whole.pieces[at], errs[n] = deflate(w.xml, at == runs-1)
		})
		if err := cmp.Or(errs...); err != nil {
			return packed{}, err
		}
		for _, w := range wave {
			whole.crc, whole.size = crc32.Update(whole.crc, crc32.IEEETable, w.xml), whole.size+uint64(len(w.xml))
		}
	}
	return whole, nil
}
