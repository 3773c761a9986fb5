package report

import (
	"math"

	"github.com/runoff/runoff/workbook/internal/layout"
	"github.com/runoff/runoff/workbook/internal/review"
)

// mostChartedOrigins keeps the development chart's lines and legend apart.
const mostChartedOrigins = 12

// ratioRows is the number of origins down to the last that has a link ratio, and at least one.
func (s *subject) ratioRows() int {
	last := 1
	for k := range s.steps() {
		first, rows, _ := s.pairsOf(k)
		last = max(last, first+rows)
	}
	return last
}

func (s *subject) placeLinkRatios(sheet *layout.Sheet) {
	sheet.Heading("Link ratios")
	sheet.Caption("Within each step, blue is low and orange is high. A ratio whose weight is 0 is struck through.")
	rows, benchmarks := s.ratioRows(), s.benchmarks()
	labels := with(s.origins[:rows])
	for _, b := range benchmarks {
		labels = append(labels, b.label)
	}
	t := sheet.Table("Origin / months", labels, s.stepLabels())
	s.factors.ratios = t.Part(0, 0, rows, s.steps())
	for n, b := range benchmarks {
		t.Row(rows+n).SetNumbers(b.factors, layout.Factor|layout.Static)
	}
	t.Row(rows - 1).WithLabel().Add(layout.Ruled)

	sheet.Heading("Weights")
	sheet.Caption("Type 0 to strike a link ratio out of the average, or 1 to bring it back.")
	s.factors.weights = sheet.Table("Origin / months", s.origins, s.stepLabels())
}

func (s *subject) fillLinkRatios() {
	f, d := s.factors, s.Development
	for i := range f.ratios.Rows() {
		for k := range s.steps() {
			if !s.hasPair(i, k) {
				continue
			}
			if ratio := d.Ratios[i][k]; !math.IsNaN(ratio) { // an empty text would be charted as 0
				f.ratios.At(i, k).SetFormula(layout.Number(ratio, layout.Factor), `IF({0}=0,"",{1}/{0})`, f.data.At(i, k), f.data.At(i, k+1))
			}
			weight := 0.0
			if d.Used[i][k] {
				weight = 1
			}
			f.weights.At(i, k).Set(layout.Number(weight, layout.Digits|layout.Input))
		}
	}
	f.ratios.StrikeWhen("{0}=0", f.weights.At(0, 0))
	for k := range s.steps() {
		if first, rows, _ := s.pairsOf(k); s.ratiosDiffer(k) {
			f.ratios.Part(first, k, rows, 1).Heat()
		}
	}
	f.weights.When(layout.Warning|layout.Bold, "AND(ISNUMBER({0}),{0}=0)", f.weights.At(0, 0))
	f.weights.OnlyWholeNumbers(0, 1, "Type 1 to use the link ratio, or 0 to strike it out.")
	s.name(review.Weights, f.weights)
}

// ratiosDiffer reports whether a step has enough to colour: among equal ratios every one would be the highest.
func (s *subject) ratiosDiffer(step int) bool {
	count, low, high := 0, math.Inf(1), math.Inf(-1)
	for _, row := range s.Development.Ratios {
		if ratio := row[step]; !math.IsNaN(ratio) {
			count, low, high = count+1, min(low, ratio), max(high, ratio)
		}
	}
	return count >= 3 && high-low >= 0.0001
}

func (s *subject) developmentChart() layout.Chart {
	data := s.factors.data
	c := layout.Chart{Kind: layout.Lines, Title: "Development by origin", Categories: data.Row(-1), Ordered: true,
		CategoryTitle: "Age in months", ValueTitle: "Cumulative " + string(s.t.Measure), Format: s.observed}
	every := (len(s.origins) + mostChartedOrigins - 1) / mostChartedOrigins
	for i := (len(s.origins) - 1) % every; i < len(s.origins); i += every {
		c.Series = append(c.Series, layout.Series{Name: s.origins[i], Values: data.Row(i)})
	}
	return c
}

func (s *subject) linkRatioChart(step int) layout.Chart {
	if step >= s.steps() {
		return layout.Chart{}
	}
	first, rows, _ := s.pairsOf(step)
	ratios := s.factors.ratios.Part(first, 0, rows, 1)
	return layout.Chart{Kind: layout.Lines, Title: "Link ratios from " + s.stepLabels()[step] + " months, with their trend",
		Categories: ratios.Col(-1), CategoryTitle: "Origin", ValueTitle: "Link ratio", Format: layout.Cents,
		Series: []layout.Series{{Name: "Link ratio", Values: ratios.Col(step), Trend: rows > 2}}}
}
