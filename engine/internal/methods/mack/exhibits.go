package mack

import (
	"math"
	"slices"
	"strconv"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/development"
	"github.com/runoff/runoff/engine/internal/model"
)

// residuals returns the standardised residuals by step, then origin.
func (m *Model) residuals() [][]float64 {
	origins := len(m.t.Origins)
	byStep := model.Cells[float64](m.steps(), origins)
	for k := range byStep {
		for i := range origins {
			byStep[k][i] = m.Residual(i, k)
		}
	}
	return byStep
}

// means averages the residuals in groups. A group without any is NaN.
func means(residuals [][]float64, groups int, group func(origin, step int) int) []float64 {
	sums, counts := make([]float64, groups), make([]float64, groups)
	for k, column := range residuals {
		for i, r := range column {
			if !math.IsNaN(r) {
				g := group(i, k)
				sums[g] += r
				counts[g]++
			}
		}
	}
	for g := range sums {
		sums[g] /= counts[g]
	}
	return sums
}

func (m *Model) stepExhibit(residuals [][]float64, correlation correlationTest) claims.Exhibit {
	steps := development.StepNames(m.t)
	return claims.Exhibit{
		Topic: claims.AboutFactors, Title: "Variability and correlation by age", Caption: correlation.verdict(),
		RowHeading: "Months", Rows: steps,
		Columns: []claims.Column{
			{Name: "Sigma", Unit: claims.InNumber, Values: m.Sigmas()},
			{Name: "Error of factor", Unit: claims.InFactor, Values: roots(m.factorVariance[:m.steps()])},
			{Name: "Mean residual", Unit: claims.InNumber, Values: means(residuals, len(steps), func(_, k int) int { return k })},
			{Name: "Correlation with step before", Unit: claims.InNumber, Values: correlation.byStep},
		},
	}
}

func (m *Model) calendarExhibit(residuals [][]float64, test calendarTest) claims.Exhibit {
	calendar := m.t.Diagonals()
	periods := max(1, min(len(test.large), 1-calendar.Of(0, 1)))
	rows, large, small := make([]string, periods), slices.Clone(test.large[:periods]), slices.Clone(test.small[:periods])
	slices.Reverse(large)
	slices.Reverse(small)
	for j := range rows {
		if end := calendar.End(j + 1 - periods); end != 0 {
			rows[j] = end.String()
		} else {
			rows[j] = strconv.Itoa(j + 2) // the first diagonal has no ratio
		}
	}
	mean := means(residuals, periods, func(i, k int) int { return calendar.Of(i, k+1) + periods - 1 })
	return claims.Exhibit{
		Topic: claims.AboutFactors, Title: "Residuals by calendar period", Caption: test.verdict(),
		RowHeading: "Diagonal", Rows: rows, Chart: claims.ColumnChart,
		Columns: []claims.Column{
			{Name: "Mean residual", Unit: claims.InNumber, Values: mean, Charted: true},
			{Name: "Ratios above median", Unit: claims.InMeasure, Values: large},
			{Name: "Ratios below median", Unit: claims.InMeasure, Values: small},
		},
	}
}

func (m *Model) residualExhibit(residuals [][]float64, steps []string) claims.Exhibit {
	columns := make([]claims.Column, 0, len(steps)+1)
	for k, name := range steps {
		columns = append(columns, claims.Column{Name: name, Unit: claims.InNumber, Values: residuals[k]})
	}
	mean := means(residuals, len(m.t.Origins), func(i, _ int) int { return i })
	return claims.Exhibit{
		Topic: claims.AboutFactors, Title: "Residuals by origin and age",
		Caption:    "Each link ratio's distance from its average, in standard deviations. Look for values beyond ±2 and for runs of one sign.",
		RowHeading: "Origin", Rows: development.OriginLabels(m.t),
		Columns: append(columns, claims.Column{Name: "Mean", Unit: claims.InNumber, Values: mean}),
	}
}

func (m *Model) errorExhibit(r mackErrors, oneYear []float64, oneYearTotal float64) claims.Exhibit {
	return claims.Exhibit{
		Topic: claims.AboutReserves, Title: "Standard errors, to ultimate and over one year",
		Caption: "Process and estimation error combine into Mack's. " +
			"The one-year error is that of the change in the ultimate over the next twelve months.",
		RowHeading: "Origin", Rows: append(development.OriginLabels(m.t), "Total"),
		Columns: []claims.Column{
			{Name: "Process", Values: append(roots(r.process), math.Sqrt(r.totalProcess))},
			{Name: "Estimation", Values: append(roots(r.estimation), math.Sqrt(r.totalEstimation))},
			{Name: "To ultimate", Values: append(r.stderr(), r.totalStderr())},
			{Name: "One year", Values: append(oneYear, oneYearTotal)},
		},
	}
}

func (m *Model) runOffExhibit(errors []float64) claims.Exhibit {
	rows, left := make([]string, len(errors)), make([]float64, len(errors))
	variance := 0.0
	for year, stderr := range slices.Backward(errors) {
		variance += stderr * stderr
		rows[year], left[year] = strconv.Itoa(year+1), math.Sqrt(variance)
	}
	if m.hasTail() {
		rows[len(rows)-1] = "Tail"
	}
	return claims.Exhibit{
		Topic: claims.AboutReserves, Title: "Run-off of the standard error",
		Caption:    "The error of the change in the total ultimate in each future year. Their squares add up to that of Mack's error.",
		RowHeading: "Year", Rows: rows,
		Columns: []claims.Column{{Name: "In the year", Values: errors}, {Name: "Left at its start", Values: left}},
	}
}
