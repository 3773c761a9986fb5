package intake

import (
	"cmp"
	"slices"

	"github.com/runoff/runoff/workbook/internal/spelling"
)

// readTitles gives each block its title, and what it takes over from the block to its left or above.
func readTitles(blocks []*block) {
	const reach = 2 // columns left of the side's labels
	for n, b := range blocks {
		s, left := b.sheet, b.left
		for left > max(0, b.left-reach) && b.left == b.side.line && !slices.ContainsFunc(s.span(b.side.first(), left-1, left-1), func(c cell) bool { return c.taken }) {
			left--
		}
		lines := linesOf(s.span(b.side.first(), left, b.left-1))
		lines = append(lines, linesOf(s.untaken(b.side.first(), b.left+1, b.heads.first()-1))...)
		if corner := s.at(b.top, b.left); corner.isWords() && (measureOf(corner.sense()) != "" ||
			len(corner.Text) > 3 && !corner.sense().Has(when|spelling.Age|spelling.Origin|spelling.Accident) && spelling.Key(corner.Text) != "ij") {
			lines = append(lines, corner.shown())
		}
		b.title = readTitle(append(lines, s.linesAbove(b.top, left, b.heads.last())...)...)
		if before := b.neighbour(blocks[max(0, n-100):n]); before != nil {
			b.inherit(before)
		}
	}
}

// neighbour returns the block to the left, or else the one above.
func (b *block) neighbour(earlier []*block) *block {
	var above *block
	for _, e := range slices.Backward(earlier) {
		if e.top == b.top {
			return e
		}
		if above == nil && e.side.line <= b.heads.last() && b.side.line <= e.heads.last() {
			above = e
		}
	}
	return above
}

// inherit takes over what a heading said of several blocks: the measure where this one's title is
// only a name, and the name where it is only a measure.
func (b *block) inherit(before *block) {
	own, theirs := &b.title, before.title
	if own.kind == 0 && own.above != "" && theirs.above != "" && len(theirs.lines) > 1 {
		own.kind, own.measure, own.basis = theirs.kind, theirs.measure, cmp.Or(own.basis, theirs.basis)
	}
	if own.above == "" && !own.total {
		own.above = theirs.above
		if own.name == "" && (own.measure != theirs.measure || own.basis != theirs.basis) {
			own.name = theirs.name
		}
	}
}

// captions returns what the words around the block say of its origins and of its ages.
func (b *block) captions() (origins, steps spelling.Sense) {
	lines := append([]string{b.sheet.at(b.heads.line, b.side.line).shown()}, b.title.lines...)
	for _, line := range lines {
		sense := spelling.SenseOf(line)
		ofOrigins, ofSteps := sense.Has(spelling.Origin|spelling.Accident), sense.Has(spelling.Age|spelling.Delay)
		switch {
		case ofOrigins && ofSteps:
			origins |= spelling.Origin
		case ofOrigins:
			origins |= sense
		case ofSteps && sense.Only(spelling.Age|spelling.Delay|spelling.Unit|spelling.Report|spelling.Payment):
			steps |= sense
		}
	}
	return origins, steps
}

// nameDrafts gives a sheet's blocks their segments and measures.
func (r *reader) nameDrafts(s *sheet, drafts []*draft) {
	differ := slices.ContainsFunc(drafts, func(d *draft) bool { return d.title.above != drafts[0].title.above })
	ofSheet := s.title
	for _, d := range drafts {
		d.segment, d.measure = r.segmentOf(s, d.title, differ), cmp.Or(d.title.measure, ofSheet.measure)
		if d.title.total && d.title.name == "" && slices.ContainsFunc(drafts, func(e *draft) bool {
			return !e.title.total && e.title.measure == d.title.measure && cmp.Or(e.title.name, e.title.above) != ""
		}) {
			d.segment = totalName
		}
	}
}
