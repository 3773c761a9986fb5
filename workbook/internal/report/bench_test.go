package report

import (
	"fmt"
	"io"
	"math"
	"testing"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
)

func BenchmarkWrite(b *testing.B) {
	for _, size := range []struct {
		name               string
		triangles, origins int
	}{{"one", 1, 10}, {"monthly", 1, 120}, {"fifty", 50, 10}, {"flat", 800, 10}} {
		var study engine.Study
		for n := range size.triangles {
			rows := make([][]float64, size.origins)
			for i := range rows {
				for k := range size.origins - i {
					rows[i] = append(rows[i], float64(1000+7*i+n)*math.Log(float64(k+2+i%3)))
				}
			}
			t := &claims.Triangle{Segment: fmt.Sprint("Line ", n), Measure: claims.Paid, Valuation: claims.NewDate(2025, 12, 31), Cumulative: rows}
			t.Origins = claims.Calendar{Months: 1}.Periods(claims.NewDate(2026, 1, 1).AddMonths(-size.origins), t.Valuation)
			for k := range rows {
				t.Ages, t.Premium = append(t.Ages, float64(k+1)), append(t.Premium, 8000)
			}
			study.Triangles = append(study.Triangles, t)
		}
		if err := study.Settings.Add(engine.Setting{Key: "methods", Value: "chain-ladder,additive,cape-cod"}); err != nil {
			b.Fatal(err)
		}
		results, err := engine.Run(b.Context(), study)
		if err != nil {
			b.Fatal(err)
		}
		b.Run(size.name, func(b *testing.B) {
			for b.Loop() {
				written, err := Write(b.Context(), Input{Results: results})
				if err == nil {
					err = written.Save(io.Discard)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
