package intake

import (
	"cmp"
	"errors"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// block is a rectangle of figures under a run of labels and beside another.
type block struct {
	sheet       *sheet
	heads, side *axis
	top         int // the row of the heads, or its own first row where it shares another block's
	title       title
	turned      bool // the origins run across
}

func (b *block) area() area { return area{b.top, b.side.line, b.side.last(), b.heads.last()} }

// axes returns the origins' axis first.
func (b *block) axes() (origins, steps *axis) {
	if b.turned {
		return b.heads, b.side
	}
	return b.side, b.heads
}

// position returns the row and column at places along the origins and the steps.
func (b *block) position(origin, step int) (row, col int) {
	if b.turned {
		return step, origin
	}
	return origin, step
}

func (r *reader) findBlocks(s *sheet) {
	var blocks []*block
	for _, row := range s.order {
		cs := s.row(row)
		for i, failures := 0, 0; i+1 < len(cs); i++ {
			if cs[i].taken {
				continue
			}
			heads := s.across(row, cs[i:])
			if len(heads.at) < 2 {
				continue
			}
			found := s.blocksUnder(heads)
			blocks = append(blocks, found...)
			// The first of a run may be a number in the corner; past the second, the run is no heading.
			if failures++; found != nil || failures > 1 && len(heads.at) > 3 {
				i, failures = i+len(heads.at)-1, 0
			}
		}
	}
	readTitles(blocks)
	var drafts []*draft
	for _, b := range blocks {
		if d := r.draftOf(b); d != nil {
			drafts = append(drafts, d)
		}
	}
	r.nameDrafts(s, drafts)
	r.drafts = append(r.drafts, drafts...)
}

// blocksUnder returns the block under a run of labels, and any stacked below it that share them.
func (s *sheet) blocksUnder(heads *axis) []*block {
	const reach = 4 // columns from the side's labels to the first head
	if !heads.regular() {
		return nil
	}
	for col := heads.first() - 1; col >= max(0, heads.first()-reach); col-- {
		corner := s.at(heads.line, col)
		if corner != nil && corner.taken {
			break
		}
		b := &block{sheet: s, heads: heads, side: s.down(heads.line+1, col, heads), top: heads.line}
		if corner.sense().Has(spelling.Premium) && !corner.sense().Has(spelling.Unit) || !b.plausible() || b.cornerIsLabel() {
			continue
		}
		var blocks []*block
		for ; b != nil; b = b.next() {
			blocks = append(blocks, b)
			s.take(b.area())
		}
		return blocks
	}
	return nil
}

// cornerIsLabel reports whether the heads are rather a row of figures, with a label of their own.
func (b *block) cornerIsLabel() bool {
	corner := b.sheet.at(b.heads.line, b.side.line).label()
	run := &axis{labels: []spelling.Label{corner, b.side.labels[0]}}
	return alike(corner, b.side.labels[0]) && run.regular() && (len(b.side.labels) == 1 || run.continues(b.side.labels[1]))
}

func (b *block) plausible() bool {
	if len(b.side.at) == 0 || !b.side.regular() || len(b.side.at) == 1 && !b.heads.numbered() {
		return false
	}
	figures, words := 0, 0
	for _, row := range b.side.at {
		for _, c := range b.sheet.span(row, b.heads.first(), b.heads.last()) {
			if c.isNumber() || c.Kind == cells.Unsaved {
				figures++
			} else if c.isWords() && c.Text[0] != '#' || c.Kind == cells.Date {
				words++
			}
		}
	}
	return figures > 1 && figures >= words
}

// next returns the block below that has no heads of its own.
func (b *block) next() *block {
	const reach = 6
	s := b.sheet
	for row := b.side.last() + 1; row <= b.side.last()+reach; row++ {
		c := s.free(row, b.side.line)
		if alike(c.label(), b.side.labels[0]) {
			below := &block{sheet: s, heads: b.heads, side: s.down(row, b.side.line, b.heads), top: row}
			if len(below.side.at) > 1 && below.plausible() && len(s.span(row, b.heads.first(), b.heads.last())) > 1 {
				return below
			}
			return nil
		}
		if len(s.span(row, b.heads.first(), b.heads.last())) > 1 && !c.sense().Has(spelling.Total) {
			break
		}
	}
	return nil
}

// readTitles gives each block its title, and what it takes over from the block to its left or above.
func readTitles(blocks []*block) {
	const reach = 2 // columns left of the side's labels
	for n, b := range blocks {
		s, left := b.sheet, b.side.line
		for left > max(0, b.side.line-reach) && !slices.ContainsFunc(s.span(b.side.first(), left-1, left-1), func(c cell) bool { return c.taken }) {
			left--
		}
		lines := linesOf(s.span(b.side.first(), left, b.side.line-1))
		if corner := s.at(b.top, b.side.line); corner.isWords() && (measureOf(corner.sense()) != "" ||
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

// orient finds which axis has the origins, and whether the other has calendar periods.
func (b *block) orient() (calendar bool, err error) {
	if b.heads.numbered() != b.side.numbered() {
		b.turned = b.side.numbered()
		return false, nil
	}
	// In a calendar layout, nothing stands before its origin.
	var early, late, level int
	heads, side := valuesOf(b.heads.labels), valuesOf(b.side.labels)
	for i, row := range b.side.at {
		for k, col := range b.heads.at {
			if !(decimalMark{}).figure(b.sheet.at(row, col), row).nonZero() {
				continue
			}
			switch gap := heads[k] - side[i]; {
			case gap == 0 || !b.heads.numbered() && b.heads.labels[0].Form != b.side.labels[0].Form && int(heads[k])/12 == int(side[i])/12:
				level++
			case gap < 0:
				early++
			default:
				late++
			}
		}
	}
	if !b.heads.numbered() {
		b.turned = early > late
		if 5*min(early, late) > max(early, late) {
			return false, errors.New("it has periods both ways, but figures on both sides of the diagonal")
		}
		return true, nil
	}
	if slices.Equal(heads, side) && len(side) > 3 && min(early, late) == 0 && 2*level > len(side)+1 {
		b.turned = early > 0
		return true, nil
	}
	corner := b.sheet.at(b.heads.line, b.side.line).sense() | b.side.labels[0].Says
	sideStep, _ := commonStep(side)
	b.turned = sideStep > 1 || b.heads.labels[0].Says.Has(spelling.Origin|spelling.Accident) ||
		corner.Has(spelling.Age|spelling.Delay) && !corner.Has(spelling.Origin|spelling.Accident)
	return false, nil
}

// draftOf reads a block's figures, or says why it is not read.
func (r *reader) draftOf(b *block) *draft {
	s := b.sheet
	source := s.areaName(b.area())
	if b.title.kind == 0 {
		b.title.kind = s.title.kind
	}
	if why := b.title.notData(); why != "" && s.window == everywhere {
		r.add(claims.Info, source, "Not read as data: %s. If it is data, set range to it.", why)
		return nil
	}
	calendar, err := b.orient()
	if err != nil {
		r.skip(source, err)
		return nil
	}
	var found notes
	origins, steps := b.axes()
	var marks spelling.Marks
	for _, row := range b.side.at {
		for _, col := range b.heads.at {
			countMarks(&marks, s.at(row, col))
		}
	}
	mark := r.decimalMark(&found, source, marks)
	var points []point
	for o, origin := range origins.at {
		for k, step := range steps.at {
			if row, col := b.position(origin, step); s.at(row, col) != nil {
				points = append(points, point{o, k, mark.figure(s.at(row, col), row)})
			}
		}
	}
	o := outline{origins: origins.labels, steps: steps.labels, calendar: calendar, reach: reachOf(points, len(origins.at), steps.labels)}
	o.originCaption, o.stepCaption = b.captions()
	f, err := newFrame(o, r.reading(""), source)
	if err != nil {
		r.skip(source, err)
		return nil
	}
	if b.turned {
		found.add(claims.Info, source, "The origins were read across.")
	}
	d := newDraft(s, b.area(), f, points)
	d.title = b.title
	d.doubtful = b.title.measure == "" && s.window == everywhere && o.originCaption|o.stepCaption == 0
	d.notes = slices.Concat(found, f.notes, b.heads.notes, b.side.notes, b.unlabelledColumns(), d.notes)
	d.volume = r.volumeBeside(b, f)
	return d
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

// unlabelledColumns finds figures among the block's columns that have no head.
func (b *block) unlabelledColumns() (found notes) {
	for col := b.heads.first(); col < b.heads.last(); col++ {
		if b.sheet.at(b.heads.line, col) == nil && slices.ContainsFunc(b.side.at, func(row int) bool { return b.sheet.at(row, col).isNumber() }) {
			found.add(claims.Error, b.sheet.cellName(b.heads.line, col), "The column has figures but no heading. Type its age or period.")
		}
	}
	return found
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
