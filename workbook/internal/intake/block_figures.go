package intake

import (
	"errors"
	"fmt"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// draftOf reads a block's figures, or says why it is not read.
func (r *reader) draftOf(b *block) *draft {
	s := b.sheet
	edges := b.checkEdges()
	source := s.areaName(b.area())
	if b.title.kind == 0 {
		b.title.kind = s.title.kind
	}
	if why := b.title.notData(); why != "" && s.window == everywhere {
		r.add(claims.Info, source, "Not read as data: %s. If it is data, set range to it.", why)
		r.unread = append(r.unread, fmt.Sprintf("%s was not read: %s. If it is data, set range to it.", source, why))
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
	d.notes = slices.Concat(found, f.notes, b.heads.notes, b.side.notes, b.unlabelledColumns(), edges, d.notes)
	d.volume = r.volumeBeside(b, f)
	return d
}

// orient finds which axis has the origins, and whether the other has calendar periods.
func (b *block) orient() (calendar bool, err error) {
	if b.heads.numbered() != b.side.numbered() {
		b.turned = b.side.numbered()
		return false, nil
	}
	// In a calendar layout, nothing stands before its origin.
	var early, late, level int
	heads, side := monthsOf(b.heads.labels), monthsOf(b.side.labels)
	for i, row := range b.side.at {
		for k, col := range b.heads.at {
			if !b.sheet.at(row, col).isFigure() {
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
