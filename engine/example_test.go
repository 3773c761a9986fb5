package engine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
)

// A study can be built in memory, without any file.
func ExampleRun() {
	end := claims.NewDate(2025, 12, 31)
	study := engine.Study{Triangles: []*claims.Triangle{{
		Segment:    "Motor",
		Measure:    claims.Paid,
		Origins:    claims.Calendar{Months: 12}.Periods(claims.NewDate(2023, 1, 1), end),
		Ages:       []float64{12, 24, 36},
		Valuation:  end,
		Cumulative: [][]float64{{100, 150, 180}, {100, 200}, {200}},
	}}}
	if err := study.Settings.Set("tail", "1.05"); err != nil {
		log.Fatal(err)
	}
	results, err := engine.Run(context.Background(), study)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", results.Triangles[0].Method(engine.ChainLadder).IBNR)
	// Output: [9 52 241]
}

// A listing is counted into triangles, which keep it for the claim-level models.
func ExampleRun_listing() {
	listing := &claims.Listing{
		From:      claims.NewDate(2024, 1, 1),
		Valuation: claims.NewDate(2025, 12, 31),
		Occurred:  []claims.Date{claims.NewDate(2024, 3, 9), claims.NewDate(2024, 11, 2), claims.NewDate(2025, 5, 17)},
		Reported:  []claims.Date{claims.NewDate(2024, 3, 20), claims.NewDate(2025, 2, 3), claims.NewDate(2025, 6, 1)},
	}
	triangles, err := listing.Triangles(claims.Calendar{Months: 12})
	if err != nil {
		log.Fatal(err)
	}
	results, err := engine.Run(context.Background(), engine.Study{Triangles: triangles})
	if err != nil {
		log.Fatal(err)
	}
	count := results.Triangles[0]
	fmt.Println(count.Triangle.Cumulative, count.Selected.Total)
	// Output: [[1 2] [1]] 1
}
