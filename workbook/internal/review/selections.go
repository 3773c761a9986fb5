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

var inputParts = []Part{Weights, Overrides, OverrideReasons, TailOverride, TailReason, Origins, Methods, LossRatios, Ultimates, Reasons}

// reader reads the input cells of one results workbook.
type reader struct {
	notes   []claims.Note
	origins map[rowKey]claims.OriginSelection
}

type rowKey struct {
	segment string
	measure claims.Measure
	origin  string
}

// Selections reads the input cells as the sheets' formulas do. A note of level Error means that a review would be lost.
func (r *Record) Selections(ctx context.Context, book cells.Book) ([]claims.Selections, []claims.Note, error) {
	var names []string
	for n := range r.Triangles {
		for _, part := range inputParts {
			names = append(names, part.Name(n+1))
		}
	}
	blocks, err := named.Read(ctx, book, names...)
	if err != nil {
		return nil, nil, err
	}
	rd := &reader{origins: map[rowKey]claims.OriginSelection{}}
	targets := named.TargetsOf(book)
	all := make([]claims.Selections, len(r.Triangles))
	for n, t := range r.Triangles {
		parts := map[Part]named.Block{}
		for p, part := range inputParts {
			parts[part] = blocks[n*len(inputParts)+p]
			if _, defined := targets[part.Name(n+1)]; defined && parts[part].Cells == nil && (part == Overrides || part == Origins) {
				rd.note(claims.Warning, t.name(), "Cells for the reviewer's selections were deleted, so those of the last run stand.")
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
			chosen, read := rd.origins[rowKey{t.Applied.Segment, t.Applied.Measure, origin}]
			if at := slices.IndexFunc(t.Applied.Origins, func(o claims.OriginSelection) bool { return o.Origin == origin }); at >= 0 {
				if !read {
					chosen = t.Applied.Origins[at]
				} else if blocks[n*len(inputParts)+slices.Index(inputParts, LossRatios)].Cells == nil {
					chosen.LossRatio = t.Applied.Origins[at].LossRatio
				}
			}
			if chosen.Origin = origin; chosen != (claims.OriginSelection{Origin: origin}) {
				all[n].Origins = append(all[n].Origins, chosen)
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
		key := rowKey{t.Applied.Segment, t.Applied.Measure, textOf(labels.At(i, labels.Cols-1))}
		if labels.Cols == flatLabels {
			key.segment, key.measure = textOf(labels.At(i, 0)), claims.Measure(textOf(labels.At(i, 1)))
		}
		chosen := claims.OriginSelection{Method: strings.ToLower(textAt(parts[Methods], i)), Reason: textAt(parts[Reasons], i),
			LossRatio: rd.number(parts[LossRatios], i), Ultimate: rd.number(parts[Ultimates], i)}
		if labels.Cols != flatLabels && !slices.Contains(t.Origins, key.origin) && chosen != (claims.OriginSelection{}) {
			rd.note(claims.Error, labels.Where(i), "The row has a selection, but %q is not one of the origins. Restore its label, and save.", key.origin)
		}
		rd.origins[key] = chosen
	}
}
