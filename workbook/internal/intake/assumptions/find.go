// Package assumptions finds the small tables that bring in outside knowledge: rate changes, an inflation index,
// a benchmark pattern and seasonal factors. It also gives them to the triangles that they are meant for.
package assumptions

import (
	"regexp"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/intake/grid"
	"github.com/runoff/runoff/workbook/internal/intake/labels"
	"github.com/runoff/runoff/workbook/internal/intake/table"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// form is one kind of table. Headings and titles are matched by their [spelling.Key].
type form struct {
	kind    table.Kind
	key     *regexp.Regexp   // heads the dates, periods or ages
	figures []*regexp.Regexp // it needs one of these columns
	title   *regexp.Regexp   // with such a title it may have other columns too
	read    func(*rows) table.Assumed
	needs   string // the headings, for a message
}

func heading(pattern string) *regexp.Regexp {
	return regexp.MustCompile(`^(?:` + pattern + `)(?:in)?(?:percent|pct)?$`)
}

var forms = []form{{
	kind: table.RateChanges, key: heading(`(effective|change|start)?date(ofchange)?|effective(from)?|from|year`),
	figures: []*regexp.Regexp{heading(`(premium)?rate(level)?changes?`), heading(`(claims?|loss|benefit|law)(cost|level)?changes?`)},
	title:   regexp.MustCompile(`rate(level)?(change|history)|onlevel`), read: readRateChanges, needs: "Date and Rate change",
}, {
	kind: table.Index, key: heading(`(calendar|payment)?(period|year|quarter|month)|date`),
	figures: []*regexp.Regexp{heading(`(claims?)?(inflation|price|cost|wage)?index|cpi`)},
	title:   regexp.MustCompile(`inflation|cpi`), read: readIndex, needs: "Calendar period and Index",
}, {
	kind: table.Pattern, key: heading(`(age|maturity|development|dev|lag)(age|period|lag)?(in)?((month|quarter|year)s?)?|months`),
	figures: []*regexp.Regexp{
		heading(`(cumulative)?(share|percent|percentage|pct|proportion)?(developed|ofultimate)`),
		heading(`(factor|ldf|age)?toultimate(factor)?|cdf|cumulative(development)?factor`),
	},
	title: regexp.MustCompile(`benchmark|industry|market`), read: readPattern, needs: "Age and Share developed",
}, {
	kind: table.Season, key: heading(`(calendar|incurred|service)?(month|quarter)`),
	figures: []*regexp.Regexp{heading(`seasonal(ity)?(factor|index)?s?`)},
	title:   regexp.MustCompile(`seasonal`), read: readSeason, needs: "Month and Seasonal factor",
}}

var (
	segmentHeading = heading(`segment|line(ofbusiness)?|lob|class`)
	measureHeading = heading(`measure|triangle`)
	remarkHeading  = heading(`(comment|note|remark|reason|source|description)s?`)
)

// absent is the column of a heading that a table lacks.
const absent = -1

// header is where a table's columns are.
type header struct {
	*form
	row, left, right      int
	key, segment, measure int
	figures               []int
	foreign               bool // it has a column that the form does not know
}

// Find reads a sheet's tables of assumptions, and takes their cells.
func Find(s *grid.Sheet) (found table.Found) {
	for _, row := range s.Order {
		for _, run := range runsOfWords(s, row) {
			for n := range forms {
				h := headerOf(&forms[n], row, run)
				if h == nil {
					continue
				}
				lines := labels.LinesAbove(s, row, h.left, h.right)
				titled := h.title.MatchString(spelling.Key(strings.Join(append(slices.Clip(lines), s.Name), "")))
				if h.key != absent && (titled || !h.foreign) {
					found.Add(h.table(s, lines))
					break
				}
				if h.kind == table.RateChanges || titled && h.key != absent { // an actuary's own workings have the other headings too
					found.Notes.Add("assumptions-unread", claims.Warning, s.CellName(row, slices.Max(h.figures)),
						"The %s were not read. They need a table of their own, headed %s.", h.kind, h.needs)
				}
			}
		}
	}
	return found
}

// runsOfWords returns a row's runs of two or more free cells of text that stand side by side.
func runsOfWords(s *grid.Sheet, row int) (runs [][]grid.Cell) {
	if !s.Window.Holds(row, s.Window.Left) || s.Texts(row) < 2 {
		return nil
	}
	cells := s.Span(row, s.Window.Left, s.Window.Right)
	for from, to := 0, 0; from < len(cells); from = max(to, from+1) {
		for to = from; to < len(cells) && int(cells[to].Col-cells[from].Col) == to-from && !cells[to].Taken && cells[to].IsWords(); {
			to++
		}
		if to-from > 1 {
			runs = append(runs, cells[from:to])
		}
	}
	return runs
}

// headerOf returns nil unless a run of headings has one of the form's columns of figures.
func headerOf(f *form, row int, run []grid.Cell) *header {
	h := &header{form: f, row: row, left: int(run[0].Col), right: int(run[len(run)-1].Col), key: absent, segment: absent, measure: absent,
		figures: slices.Repeat([]int{absent}, len(f.figures))}
	for _, c := range run {
		key := spelling.Key(c.Text)
		at := slices.IndexFunc(f.figures, func(r *regexp.Regexp) bool { return r.MatchString(key) })
		switch col := int(c.Col); {
		case at >= 0 && h.figures[at] == absent:
			h.figures[at] = col
		case h.key == absent && f.key.MatchString(key):
			h.key = col
		case segmentHeading.MatchString(key):
			h.segment = col
		case measureHeading.MatchString(key) && f.kind == table.Pattern:
			h.measure = col
		case !remarkHeading.MatchString(key):
			h.foreign = true
		}
	}
	if slices.Max(h.figures) == absent {
		return nil
	}
	return h
}

// table reads the rows under the headings, up to an empty one. Headings without rows, as in a template, give none.
func (h *header) table(s *grid.Sheet, lines []string) table.Found {
	area := grid.Area{Top: h.row, Left: h.left, Bottom: h.row, Right: h.right}
	isUsed := func(row int) bool {
		return slices.ContainsFunc(append([]int{h.key}, h.figures...), func(col int) bool { return s.Free(row, col) != nil })
	}
	for isUsed(area.Bottom+1) || isUsed(area.Bottom+2) && s.Free(area.Bottom+2, slices.Max(h.figures)).IsValue() {
		area.Bottom++
	}
	s.Take(area)
	t := table.At(h.kind, s, area)
	t.Title = labels.ReadTitle(lines...)

	var marks spelling.Marks
	var groups []*rows
	hasFigure := func(row int) bool {
		return slices.ContainsFunc(h.figures, func(col int) bool { return s.At(row, col) != nil })
	}
	last := area.Bottom
	for !hasFigure(last) { // periods may be listed ahead of their figures
		last--
	}
	for row := area.Top + 1; row <= last; row++ {
		for _, col := range h.figures {
			countMarks(&marks, s.At(row, col))
		}
		if !hasFigure(row) && (h.kind == table.RateChanges || s.At(row, h.key) == nil) {
			continue
		}
		segment, measure := s.At(row, h.segment).Shown(), h.measureAt(t, row)
		at := slices.IndexFunc(groups, func(g *rows) bool { return spelling.Same(g.segment, segment) && g.measure == measure })
		if at < 0 {
			at, groups = len(groups), append(groups, &rows{header: h, Table: t, segment: segment, measure: measure})
		}
		groups[at].rows = append(groups[at].rows, row)
	}
	if groups == nil {
		return table.Found{}
	}
	mark := grid.DecimalMark{Comma: marks.Comma > marks.Point || spelling.Same(s.File.Settings.Value("decimal-mark", ""), "comma")}
	for _, g := range groups {
		g.mark = mark
		given := h.read(g)
		given.Segment, given.Measure = g.segment, g.measure
		t.Assumed = append(t.Assumed, given)
	}
	return table.Found{Tables: []*table.Table{t}}
}

// measureAt takes a pattern's measure from its column, else from its title or its sheet's name.
func (h *header) measureAt(t *table.Table, row int) claims.Measure {
	c := t.Sheet.At(row, h.measure)
	switch {
	case h.kind != table.Pattern:
		return ""
	case c == nil && t.Title.Measure != "":
		return t.Title.Measure
	case c == nil:
		return labels.SheetTitle(t.Sheet.Name).Measure
	}
	measure := labels.MeasureOf(c.Sense())
	if measure == "" {
		t.Notes.Add(badCell, claims.Error, t.Sheet.CellName(row, h.measure), "%s is not a measure. Type paid, incurred or count.", c.Quoted())
	}
	return measure
}
