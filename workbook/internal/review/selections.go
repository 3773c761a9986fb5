package review

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/named"
)

// reader reads the input cells of one results workbook.
type reader struct {
	notes   []claims.Note
	origins map[rowKey]*originRow
}

type rowKey struct {
	segment string
	measure claims.Measure
	origin  string
}

// originRow starts as the last run's selection, which stands wherever there is no cell to say otherwise.
type originRow struct {
	claims.OriginSelection
	read bool
}

func (t Triangle) key(origin string) rowKey {
	return rowKey{strings.TrimSpace(t.Applied.Segment), t.Applied.Measure, strings.TrimSpace(origin)}
}

// Selections reads the input cells as the sheets' formulas do, and returns those of each of the
// record's triangles. A note of level Error means that a review would be lost.
func (r *Record) Selections(ctx context.Context, book cells.Book) ([]claims.Selections, []claims.Note, error) {
	rd := &reader{origins: map[rowKey]*originRow{}}
	var names []string
	for n, t := range r.Triangles {
		for _, part := range t.Inputs {
			names = append(names, part.Name(n+1))
		}
		for _, origin := range t.Origins {
			rd.origins[t.key(origin)] = &originRow{OriginSelection: claims.OriginSelection{Origin: origin}}
		}
		for _, chosen := range t.Applied.Origins {
			rd.origins[t.key(chosen.Origin)] = &originRow{OriginSelection: chosen}
		}
	}
	blocks, err := named.Read(ctx, book, names...)
	if err != nil {
		return nil, nil, err
	}
	all := make([]claims.Selections, len(r.Triangles))
	for n, t := range r.Triangles {
		parts := map[Part]named.Block{}
		for _, part := range t.Inputs {
			if parts[part], blocks = blocks[0], blocks[1:]; parts[part].Cells == nil {
				rd.note(claims.Warning, t.name(), "Cells for the reviewer's selections, or their defined names, were deleted, so the selections of the last run stand for them.")
			}
		}
		all[n] = t.Applied
		rd.readWeights(&all[n], t, parts[Weights])
		rd.readFactors(&all[n], t, parts)
		rd.readOrigins(t, parts)
	}
	for n, t := range r.Triangles {
		all[n].Origins = nil
		for _, origin := range t.Origins {
			row := rd.origins[t.key(origin)]
			if row.OriginSelection == (claims.OriginSelection{Origin: origin}) {
				continue
			}
			if all[n].Origins = append(all[n].Origins, row.OriginSelection); !row.read {
				rd.note(claims.Warning, t.name(), "The row of %s is gone, so its selection of the last run stands.", origin)
			}
		}
	}
	return all, rd.notes, nil
}

func (t Triangle) name() string {
	return strings.TrimSpace(t.Applied.Segment + " " + string(t.Applied.Measure))
}

func (rd *reader) note(level claims.Level, where, format string, args ...any) {
	if note := claims.Notef(level, where, format, args...); !slices.Contains(rd.notes, note) {
		rd.notes = append(rd.notes, note)
	}
}

// fits reports whether a block is there, and refuses one that has changed its size.
func (rd *reader) fits(b named.Block, rows, cols int) bool {
	if b.Cells != nil && (b.Rows != rows || b.Cols != cols) {
		rd.note(claims.Error, b.Where(0), "Rows or columns were inserted or deleted among the reviewer's cells, so the selections cannot be matched. Undo that, and save.")
		return false
	}
	return b.Cells != nil
}

// number returns the n-th cell's figure, or nil. Like the formulas, it takes nothing but a number.
func (rd *reader) number(b named.Block, n int) *float64 {
	if n >= len(b.Cells) {
		return nil
	}
	switch c := b.Cells[n]; {
	case c.Kind == cells.Number || c.Kind == cells.Date:
		if c.Formula {
			rd.note(claims.Info, b.Where(n), "The reviewer's formula was carried over as its value, %v.", c.Number)
		}
		return &c.Number
	case c.Kind == cells.Unsaved:
		rd.note(claims.Error, b.Where(n), "The reviewer's formula has no saved value. Open the results in Excel and save them.")
	case textOf(c) != "":
		rd.note(claims.Warning, b.Where(n), "%q is not a number, so it overrides nothing. Type it again in the new results.", textOf(c))
	}
	return nil
}

func textOf(c cells.Cell) string {
	if c.Kind == cells.Number || c.Kind == cells.Date {
		return strconv.FormatFloat(c.Number, 'f', -1, 64)
	}
	return strings.TrimSpace(c.Text)
}

func textAt(b named.Block, n int) string {
	if n >= len(b.Cells) {
		return ""
	}
	return textOf(b.Cells[n])
}

// readWeights keeps those that differ from the settings', and earlier choices that the settings have since come to share.
func (rd *reader) readWeights(s *claims.Selections, t Triangle, b named.Block) {
	if !rd.fits(b, len(t.Origins), len(t.Ages)-1) {
		return
	}
	s.Weights = nil
	for i, row := range t.Standard {
		for k, standard := range row {
			c := b.At(i, k)
			if standard == '-' {
				continue
			}
			if c.Kind != 0 && (c.Kind != cells.Number || c.Number != 0 && c.Number != 1) {
				rd.note(claims.Error, b.Where(i*b.Cols+k), "A weight is %q. Type 0 or 1, and save.", textOf(c))
			}
			w := claims.WeightSelection{Origin: t.Origins[i], Age: t.Ages[k], Used: c.Number == 1}
			if w.Used != (standard == '1') || slices.Contains(t.Applied.Weights, w) {
				s.Weights = append(s.Weights, w)
			}
		}
	}
}

func (rd *reader) readFactors(s *claims.Selections, t Triangle, parts map[Part]named.Block) {
	steps := len(t.Ages) - 1
	read := func(age float64, value *float64, reason string) *claims.Override {
		s.Remarks = slices.DeleteFunc(slices.Clone(s.Remarks), func(r claims.Remark) bool { return r.Age == age })
		if value != nil {
			return &claims.Override{Value: *value, Reason: reason}
		}
		if reason != "" {
			s.Remarks = append(s.Remarks, claims.Remark{Age: age, Text: reason})
		}
		return nil
	}
	if rd.fits(parts[Overrides], 1, steps) {
		s.Factors = nil
		for k, age := range t.Ages[:steps] {
			if override := read(age, rd.number(parts[Overrides], k), textAt(parts[OverrideReasons], k)); override != nil {
				s.Factors = append(s.Factors, claims.FactorSelection{Age: age, Override: *override})
			}
		}
	}
	if rd.fits(parts[TailOverride], 1, 1) {
		s.Tail = read(t.Ages[steps], rd.number(parts[TailOverride], 0), textAt(parts[TailReason], 0))
	}
}

// readOrigins files each row under the labels that it has now, since a table may have been sorted.
func (rd *reader) readOrigins(t Triangle, parts map[Part]named.Block) {
	const flatLabels = 3 // segment, measure and origin
	labels := parts[Origins]
	if labels.Cells == nil {
		return
	}
	for _, part := range []Part{Methods, LossRatios, Ultimates, Reasons} {
		rd.fits(parts[part], labels.Rows, 1)
	}
	for i := range labels.Rows {
		key := t.key(textOf(labels.At(i, labels.Cols-1)))
		if labels.Cols == flatLabels {
			key.segment, key.measure = textOf(labels.At(i, 0)), claims.Measure(textOf(labels.At(i, 1)))
		}
		chosen := claims.OriginSelection{Method: strings.ToLower(textAt(parts[Methods], i)), Reason: textAt(parts[Reasons], i),
			LossRatio: rd.number(parts[LossRatios], i), Ultimate: rd.number(parts[Ultimates], i)}
		row, where := rd.origins[key], labels.Where(i*labels.Cols)
		switch isEmpty := chosen == (claims.OriginSelection{}); {
		case row == nil && !isEmpty:
			rd.note(claims.Error, where, "The row has a selection, but its label is not that of an origin. Restore the label, and save.")
		case row == nil:
		case !row.read:
			row.take(chosen, parts)
		case !isEmpty || row.OriginSelection != claims.OriginSelection{Origin: row.Origin}:
			rd.note(claims.Error, where, "%s has a selection and more than one row. Restore the labels or delete the copy, and save.", key.origin)
		}
	}
}

func (row *originRow) take(chosen claims.OriginSelection, parts map[Part]named.Block) {
	row.read = true
	if parts[Methods].Cells != nil {
		row.Method = chosen.Method
	}
	if parts[LossRatios].Cells != nil {
		row.LossRatio = chosen.LossRatio
	}
	if parts[Ultimates].Cells != nil {
		row.Ultimate = chosen.Ultimate
	}
	if parts[Reasons].Cells != nil {
		row.Reason = chosen.Reason
	}
}
