package long

import (
	"slices"
	"strings"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/intake/grid"
	"github.com/runoff/runoff/workbook/internal/intake/labels"
	"github.com/runoff/runoff/workbook/internal/intake/premium"
	"github.com/runoff/runoff/workbook/internal/intake/table"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// premiums returns a group's premium. Where the columns of figures are named, as gross and net are, each name gets the premium
// of that name.
func (t *source) premiums(g *group, values []valueColumn) (found []*table.Premium) {
	standard, has := t.Roles[labels.PremiumRole]
	if !has {
		if g.says.Has(spelling.Premium) {
			found = append(found, t.premiumIn(g, g.segment, values[0].Column))
		}
		return found
	}
	done := map[string]bool{}
	for _, c := range values {
		if done[c.name] {
			continue
		}
		done[c.name] = true
		sameName := func(p labels.Column) bool {
			return c.name != "" && labels.IsPremium(p.Sense) && spelling.Same(spelling.Name(p.Heading), c.name)
		}
		segment := strings.TrimSpace(g.segment + " " + c.name)
		if at := slices.IndexFunc(t.Columns, sameName); at >= 0 {
			found = append(found, t.premiumIn(g, segment, t.Columns[at]))
		} else if !c.Sense.Has(spelling.Qualifier) || c.name == "" || len(done) == 1 {
			found = append(found, t.premiumIn(g, segment, standard))
			if t.lossRatios != nil {
				t.readLossRatios(found[len(found)-1], g, values)
			}
		}
	}
	return found
}

// premiumIn takes each origin's premium from its latest row that has one.
func (t *source) premiumIn(g *group, segment string, c labels.Column) *table.Premium {
	v := &table.Premium{Sheet: t.sheet, Source: t.where, Segment: segment, Says: c.Sense | g.says, Named: true, Repeats: true}
	v.ByOrigin = make(map[string]float64, min(len(g.rows), len(t.axes.Origins)))
	var above table.Point
	for _, row := range g.rows {
		p := table.Point{Origin: row.origin, Figure: t.figure(row, c)}
		if p.Origin == above.Origin && p.IsKnown() && above.IsKnown() && p.Value == above.Value {
			continue
		}
		above = p
		label := t.axes.Origins[t.axes.OriginAt[p.Origin]].Label
		if before, has := v.ByOrigin[label]; has && p.State == grid.Known && p.Value == 0 {
			continue
		} else if has && p.State == grid.Known && before != p.Value && before != 0 && v.Notes == nil {
			v.Notes.Add("premium-differs", claims.Warning, segment, "The premium of %s differs between its rows. The latest was used.", label)
		}
		v.Set(label, p.Figure)
	}
	return v
}

// readLossRatios takes a column for priors if it has one figure for each origin. One that changes with age is worked out from the claims.
func (t *source) readLossRatios(v *table.Premium, g *group, values []valueColumn) {
	var origins []string
	var cells []*grid.Cell
	var rows []labelledRow
	for n, row := range g.rows {
		if n+1 == len(g.rows) || g.rows[n+1].origin != row.origin {
			origins, rows = append(origins, t.axes.Origins[t.axes.OriginAt[row.origin]].Label), append(rows, row)
			cells = append(cells, t.sheet.At(row.row, t.lossRatios.Col))
		} else if t.sheet.At(row.row, t.lossRatios.Col).Shown() != t.sheet.At(g.rows[n+1].row, t.lossRatios.Col).Shown() {
			break
		}
	}
	beside := func(n int) (figures []float64) {
		for _, c := range values {
			figures = append(figures, t.figure(rows[n], c.Column).Value)
		}
		return figures
	}
	if len(rows) == 0 || rows[len(rows)-1] != g.rows[len(g.rows)-1] || !premium.ReadLossRatios(v, t.lossRatios.Heading, origins, cells,
		beside) {
		v.Notes.Add("unused-columns", claims.Info, t.where, "The column %q was not read, since it follows from the claims.", t.lossRatios.Heading)
	}
}
