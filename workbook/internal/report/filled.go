package report

import (
	"math"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// filledBudget is the number of cells that a workbook's Filled sheets share, beyond the
// live chain ladder. It keeps the largest triangles to a file that Excel opens promptly.
const filledBudget = 1_000_000

func (s *subject) writeFilled(budget int) {
	sheet := s.sheets.filled
	if sheet == nil {
		return
	}
	s.pinAges(sheet)
	sheet.Caption("Shaded cells are projected. The chain ladder follows your selections; the methods in italics do not.")
	room := budget / (2 * len(s.origins) * len(s.t.Ages)) // in methods
	others := s.methodsWhere(func(m *engine.MethodResult) bool { return m.ID != engine.ChainLadder })
	if len(others) > room { // the booked ones have the first claim
		slices.SortStableFunc(others, func(a, b *engine.MethodResult) int { return s.timesBooked(b.ID) - s.timesBooked(a.ID) })
		sheet.Caption("Left out to keep the workbook small: " + strings.Join(idsOf(others[room:]), ", ") +
			". Their reserves are on the IBNR sheet; run fewer methods or triangles to see them here.")
		others = others[:room]
	}
	if s.Development != nil {
		s.writeChainLadder(sheet)
	}
	for _, m := range others {
		s.writeFilledBy(sheet, m)
	}
}

func (s *subject) timesBooked(id string) (origins int) {
	for _, booked := range s.Selected.Methods {
		if booked == id {
			origins++
		}
	}
	return origins
}

// filledTables returns a cumulative triangle that ends in the ultimate, and an incremental one that ends in what comes later.
func (s *subject) filledTables(sheet *layout.Sheet, method string) (cumulative, incremental layout.Range) {
	sheet.Heading(method + ", cumulative")
	cumulative = sheet.Table("Origin / months", s.origins, with(s.ageLabels(), "Ultimate"))
	sheet.Heading(method + ", incremental")
	return cumulative, sheet.Table("Origin / months", s.origins, with(s.ageLabels(), "Later"))
}

func (s *subject) writeChainLadder(sheet *layout.Sheet) {
	cumulative, incremental := s.filledTables(sheet, "Chain ladder")
	s.filled = cumulative
	f, ages := s.factors, len(s.t.Ages)
	factors := append(slices.Clone(s.Development.Selected), s.Development.Tail)
	for i := range s.origins {
		latest, before := s.t.LatestIndex(i), 0.0
		for k := range ages + 1 {
			cell, value, style := cumulative.At(i, k), s.known(i, k), s.observed
			if k > latest {
				value, style = before*factors[k-1], s.amount|layout.Projected
				cell.SetFormula(layout.Number(value, style), "{0}*{1}", cell.At(0, -1), f.selected.At(0, k-1).Fixed())
			} else if !math.IsNaN(value) {
				cell.SetFormula(layout.Number(value, style), "{0}", f.data.At(i, k))
			}
			switch movement := layout.Number(value-before, style); {
			case math.IsNaN(value - before):
			case k == 0:
				incremental.At(i, k).SetFormula(movement, "{0}", cell)
			default:
				incremental.At(i, k).SetFormula(movement, "{0}-{1}", cell, cell.At(0, -1))
			}
			before = value
		}
	}
	cumulative.Col(ages).Add(layout.Bold)
}

func (s *subject) writeFilledBy(sheet *layout.Sheet, m *engine.MethodResult) {
	cumulative, incremental := s.filledTables(sheet, m.Name)
	ages := len(s.t.Ages)
	for i, row := range m.Estimate.Filled {
		latest, before := s.t.LatestIndex(i), 0.0
		for k := range ages + 1 {
			value, style := m.Ultimate[i], s.observed
			if k < ages {
				value = row[k]
			}
			if k > latest {
				style = s.amount | layout.Projected | layout.Static
			}
			cumulative.At(i, k).Set(layout.Number(value, style))
			incremental.At(i, k).Set(layout.Number(value-before, style))
			before = value
		}
	}
	cumulative.Col(ages).Add(layout.Bold)
}
