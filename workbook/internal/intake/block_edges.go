package intake

import (
	"slices"
	"strings"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// A heading that is missing or mistyped ends a run of labels, which must not cost a triangle a column in silence.

const noHeading = "The column has figures but no heading. Type its age or period."

// unlabelledColumns finds figures among the block's columns that have no head.
func (b *block) unlabelledColumns() (found notes) {
	for col := b.heads.first(); col < b.heads.last(); col++ {
		if b.sheet.at(b.heads.line, col) == nil && slices.ContainsFunc(b.side.at, func(row int) bool { return b.sheet.at(row, col).isNumber() }) {
			found.add(claims.Error, b.sheet.cellName(b.heads.line, col), noHeading)
		}
	}
	return found
}

// checkEdges looks at the columns on either side of the heads. A last age without its heading is taken in.
func (b *block) checkEdges() (found notes) {
	at, n := b.heads.at, len(b.heads.at)
	for _, edge := range [2][3]int{{at[0] - 1, at[0], at[1]}, {at[n-1] + 1, at[n-1], at[n-2]}} {
		col := edge[0]
		head, where := b.sheet.at(b.heads.line, col), b.sheet.cellName(b.heads.line, col)
		outer, inner, before := b.figuresIn(col), b.figuresIn(edge[1]), b.figuresIn(edge[2])
		if col == b.side.line || outer == 0 || b.isOtherTable(col) {
			continue
		}
		continues := inner != before && outer-inner == inner-before
		switch sense := head.sense(); {
		case sense.Has(spelling.Prior) || strings.ContainsAny(head.shown(), "<≤"):
			found.add(claims.Warning, where, "The column %s is not one period, so it was left out. Reserve it separately.", head.quoted())
		case sense.Has(spelling.Total | spelling.Ratio | spelling.Premium | spelling.Projected | spelling.Measures):
		case continues && col > at[0] && b.heads.numbered() && (head == nil || head.label() == b.heads.labels[n-1]):
			label, longer := b.heads.labels[n-1], *b.heads
			label.Value = b.heads.next()
			longer.at, longer.labels = slices.Clone(at), slices.Clone(longer.labels)
			longer.push(col, label)
			b.heads = &longer
			b.sheet.take(b.area())
			found.add(claims.Warning, where, "The last column has no heading of its own, and was read as %v.", label.Value)
		case continues && spelling.IsNoFigure(head.shown()):
			found.add(claims.Error, where, noHeading)
		case head.hasDigits() && (continues || !b.heads.numbered() && outer == inner):
			found.add(claims.Error, where, "%s is not a heading like the others. Correct it, or set range to leave it out.", head.quoted())
		case continues:
			found.add(claims.Warning, where, "The column %s has no heading like the others, so it was left out.", head.quoted())
		}
	}
	return found
}

func (b *block) figuresIn(col int) (n int) {
	for _, row := range b.side.at {
		n += btoi(b.sheet.at(row, col).isFigure())
	}
	return n
}

// isOtherTable reports whether a column belongs to another block, or holds labels.
func (b *block) isOtherTable(col int) bool {
	run := new(axis)
	for _, row := range b.side.at {
		c := b.sheet.at(row, col)
		if c != nil && c.taken && (col < b.left || col > b.heads.last()) {
			return true
		}
		if run.continues(c.label()) {
			run.push(row, c.label())
		}
	}
	return len(run.at) == len(b.side.at) && len(run.at) > 2 && run.regular()
}
