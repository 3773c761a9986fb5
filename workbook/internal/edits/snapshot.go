// Package edits notices what has been typed into a sheet, by comparing it with a snapshot of what was written.
package edits

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/runoff/runoff/workbook/internal/cells"
)

// Snapshot is a sheet's cells, in about four bytes each. It is stored: deflated, it has the length of the
// shape, the shape (the steps to each cell's row and column, and its kind), and a word for each cell but a bare formula.
type Snapshot []byte

// Scan visits a sheet's rows in order.
type Scan func(visit func(cells.Row) error) error

type kind uint8

const (
	number        kind = iota // its word is a float32
	text                      // its word is a checksum
	numberFormula             // its word is a float32
	bareFormula

	kindBits = 2
)

// Cell is what a snapshot keeps of a cell.
type Cell struct {
	kind kind
	word uint32
}

// IsFormula reports whether the cell was computed.
func (c Cell) IsFormula() bool { return c.kind >= numberFormula }

// Figure returns the cell's figure to seven digits, if it had one.
func (c Cell) Figure() (float64, bool) {
	return float64(math.Float32frombits(c.word)), c.kind == number || c.kind == numberFormula
}

// Shows reports whether a cell has this one's value.
func (c Cell) Shows(now cells.Cell) bool {
	now.Formula = false
	other := cellOf(now)
	was, isFigure := c.Figure()
	if is, alike := other.Figure(); isFigure && alike {
		return was == is || math.Abs(was-is) <= 2e-7*math.Abs(was) // a spreadsheet's rounding may move the last bit
	}
	return c == other
}

func cellOf(c cells.Cell) Cell {
	isFigure := c.Kind == cells.Number || c.Kind == cells.Date || c.Kind == cells.Bool
	switch {
	case isFigure && c.Formula:
		return Cell{numberFormula, math.Float32bits(float32(c.Number))}
	case isFigure:
		return Cell{number, math.Float32bits(float32(c.Number))}
	case c.Formula || c.Kind == cells.Unsaved:
		return Cell{kind: bareFormula}
	}
	var sum uint32
	for _, b := range []byte(c.Text) {
		if b > ' ' { // spreadsheets differ in their spaces and line ends
			sum = crc32.IEEETable[byte(sum)^b] ^ sum>>8
		}
	}
	return Cell{text, sum}
}

var deflaters = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, flate.BestSpeed) // only a wrong level fails
	return w
}}

// pieces are bytes that grow without being copied.
type pieces [][]byte

// last returns the piece to append a row to.
func (p *pieces) last() []byte {
	const size, spare = 16 << 10, 1 << 10
	if n := len(*p); n == 0 || len((*p)[n-1]) > size-spare {
		*p = append(*p, make([]byte, 0, size))
	}
	return (*p)[len(*p)-1]
}

func (p pieces) size() (n uint64) {
	for _, piece := range p {
		n += uint64(len(piece))
	}
	return n
}

// Take makes a snapshot. On a long sheet it keeps the figures of only the first formulas.
func Take(scan Scan) (Snapshot, error) {
	const mostWithFigures = 20_000
	var shape, words pieces
	lastRow, formulas := 0, 0
	err := scan(func(row cells.Row) error {
		steps, figures, lastCol := shape.last(), words.last(), 0
		for n := range row.Cells {
			c := &row.Cells[n]
			kept := cellOf(*c)
			if kept.kind == numberFormula {
				if formulas++; formulas > mostWithFigures {
					kept = Cell{kind: bareFormula}
				}
			}
			steps = binary.AppendUvarint(steps, uint64(row.Index-lastRow))
			steps = binary.AppendUvarint(steps, uint64(int(c.Col)-lastCol)<<kindBits|uint64(kept.kind))
			if lastRow, lastCol = row.Index, int(c.Col); kept.kind != bareFormula {
				figures = binary.LittleEndian.AppendUint32(figures, kept.word)
			}
		}
		shape[len(shape)-1], words[len(words)-1] = steps, figures
		return nil
	})
	var packed bytes.Buffer
	w := deflaters.Get().(*flate.Writer)
	defer deflaters.Put(w)
	w.Reset(&packed)
	for _, piece := range slices.Concat(pieces{binary.AppendUvarint(nil, shape.size())}, shape, words) {
		_, _ = w.Write(piece) // a Buffer cannot fail
	}
	_ = w.Close()
	return packed.Bytes(), err
}

// Place is a cell's row and column, from 0.
type Place struct{ Row, Col int }

// Cells unpacks the snapshot. It returns nil for one that is missing or damaged.
func (s Snapshot) Cells() map[Place]Cell {
	data, err := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(s)), 1<<30))
	length, n := binary.Uvarint(data)
	if err != nil || n <= 0 || length > uint64(len(data)-n) {
		return nil
	}
	shape, words := bytes.NewReader(data[n:][:length]), data[n:][length:]
	all, at := make(map[Place]Cell, length/2), Place{}
	for shape.Len() > 0 {
		rows, errRow := binary.ReadUvarint(shape)
		step, errCol := binary.ReadUvarint(shape)
		c := Cell{kind: kind(step & (1<<kindBits - 1))}
		if errRow != nil || errCol != nil || c.kind != bareFormula && len(words) < 4 {
			return nil
		}
		if rows > 0 {
			at = Place{Row: at.Row + int(rows)}
		}
		if at.Col += int(step >> kindBits); c.kind != bareFormula {
			c.word, words = binary.LittleEndian.Uint32(words), words[4:]
		}
		all[at] = c
	}
	return all
}
