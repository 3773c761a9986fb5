package cells

import (
	"cmp"
	"math"
	"slices"
)

// readSheet reads the cells of the worksheet that r stands before.
func (x *xls) readSheet(r *biff) []patch {
	if !r.next() || r.id != recBOF || r.field(4)>>16 != sheetPart {
		r.fail()
	}
	var patches []patch
	for depth := 1; depth > 0 && r.next(); {
		switch {
		case r.id == recBOF: // a chart, which keeps copies of its points in cell records
			depth++
		case r.id == recEOF:
			depth--
		case depth == 1:
			patches = x.appendRecord(patches, r)
		}
	}
	if !x.calculated {
		markPlaceholders(patches)
	}
	return inOrder(patches)
}

// appendRecord appends the cells of a record, if it has any.
func (x *xls) appendRecord(patches []patch, r *biff) []patch {
	switch r.id {
	case recNumber, recRK, recMulRK, recLabelSST, recLabel, recRichLabel, recBoolErr, recFormula:
	default:
		return patches
	}
	row, col := r.word(), r.word()
	for {
		if col >= maxColumns {
			r.fail()
		}
		p := patch{row: int32(row), rows: 1, col: uint16(col), cols: 1}
		x.readValue(&p, r)
		if patches = append(patches, p); r.id != recMulRK || len(r.data) <= 2 {
			break
		}
		col++
	}
	if r.id == recMulRK && r.word() != col {
		r.fail()
	}
	return patches
}

func (x *xls) readValue(p *patch, r *biff) {
	style := r.word()
	switch r.id {
	case recNumber:
		x.setNumber(p, math.Float64frombits(r.field(8)), style)
	case recRK, recMulRK:
		x.setNumber(p, unpackRK(uint32(r.field(4))), style)
	case recLabel, recRichLabel:
		x.setText(p, Text, r.string(r.word()))
	case recLabelSST:
		if i := r.field(4); i >= uint64(x.shared) {
			r.fail()
		} else if text, _ := x.texts.at(int(i)); text != "" {
			p.kind, p.value = Text, float64(i)
		}
	case recBoolErr:
		value, isError := r.byte(), r.byte() != 0
		x.setBoolOrError(p, value, isError)
	case recFormula:
		x.readResult(p, r, style)
	}
}

// unpackRK reads a number kept in 30 bits: a signed whole number or the top of a float, perhaps in hundredths.
func unpackRK(rk uint32) float64 {
	const hundredths, whole = 1, 2
	v := math.Float64frombits(uint64(rk&^3) << 32)
	if rk&whole != 0 {
		v = float64(int32(rk) >> 2)
	}
	if rk&hundredths != 0 {
		v /= 100
	}
	return v
}

// readResult reads a formula's saved value. One that is no number is kept in the bits of a NaN.
func (x *xls) readResult(p *patch, r *biff, style int) {
	const text, boolean, failure, emptyText = 0, 1, 2, 3
	p.formula = true
	bits := r.field(8)
	switch kind := uint8(bits); {
	case bits>>48 != 0xffff:
		x.setNumber(p, math.Float64frombits(bits), style)
	case kind == boolean, kind == failure:
		x.setBoolOrError(p, int(uint8(bits>>16)), kind == failure)
	case kind == text && findString(r):
		x.setText(p, Text, r.string(r.word()))
	case kind != emptyText:
		p.kind = Unsaved
	}
}

// findString moves to the record with a formula's text, if there is one.
func findString(r *biff) bool {
	for ahead := *r; ahead.next(); {
		if ahead.id == recString {
			*r = ahead
			return true
		}
		if ahead.id != recShared && ahead.id != recArray && ahead.id != recTable {
			break
		}
	}
	return false
}

func (x *xls) setNumber(p *patch, v float64, style int) {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		x.setText(p, Error, []byte("#NUM!"))
		return
	}
	var c Cell
	x.styles.setNumber(&c, v, style)
	p.kind, p.value, p.percent = c.Kind, c.Number, c.Percent
}

var errorTexts = map[int]string{0x00: "#NULL!", 0x07: "#DIV/0!", 0x0f: "#VALUE!", 0x17: "#REF!", 0x1d: "#NAME?", 0x24: "#NUM!"}

func (x *xls) setBoolOrError(p *patch, value int, isError bool) {
	if isError {
		x.setText(p, Error, []byte(cmp.Or(errorTexts[value], "#N/A")))
	} else {
		p.kind, p.value = Bool, float64(min(value, 1))
	}
}

// markPlaceholders finds the formulas of a program that cannot calculate: it saves them all as 0 or as empty.
func markPlaceholders(patches []patch) {
	computed := func(p patch) bool { return p.formula && (p.value != 0 || p.kind == Text || p.kind == Error) }
	if slices.ContainsFunc(patches, computed) {
		return
	}
	for i := range patches {
		if p := &patches[i]; p.formula {
			p.kind, p.percent = Unsaved, false
		}
	}
}

// inOrder sorts cells and drops the empty ones. Of two in one place the later counts.
func inOrder(patches []patch) []patch {
	byPlace := func(a, b patch) int { return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.col, b.col)) }
	if !slices.IsSortedFunc(patches, byPlace) {
		slices.SortStableFunc(patches, byPlace)
	}
	kept := patches[:0]
	for i, p := range patches {
		if p.kind != 0 && (i+1 == len(patches) || byPlace(p, patches[i+1]) != 0) {
			kept = append(kept, p)
		}
	}
	return kept
}
