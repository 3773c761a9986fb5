package report

import (
	"bytes"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/office"
	"github.com/runoff/runoff/workbook/internal/packagecheck"
	"github.com/runoff/runoff/workbook/internal/review"
	"github.com/runoff/runoff/workbook/internal/review/reviewtest"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

func writeStudy(t *testing.T, study engine.Study, name string) (string, *engine.Results) {
	t.Helper()
	results, err := engine.Run(t.Context(), study)
	if err != nil {
		t.Fatal(err)
	}
	written, err := Write(t.Context(), Input{Results: results, Original: "random.xlsx"})
	var data bytes.Buffer
	if err == nil {
		err = written.Save(&data)
	}
	if err != nil {
		t.Fatal(err)
	}
	return reviewtest.Save(t, filepath.Join(t.TempDir(), name+".xlsx"), data.Bytes()), results
}

// near is relative, but absolute for a difference of amounts that should be 0.
func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(b)+1e-7 }

func TestFormulasAgreeWithTheEngine(t *testing.T) {
	study := randomStudy(t, *seed, 9)
	selections, plain := study.Selections, study
	plain.Selections, plain.SegmentSelections = nil, nil
	typed, unreviewed := writeStudy(t, plain, "typed")
	study.SegmentSelections = slices.DeleteFunc(study.SegmentSelections, func(chosen claims.SegmentSelections) bool {
		lacksRoom := func(s *engine.SegmentResult) bool { return s.Name == chosen.Segment && len(s.Columns) < 2 }
		return slices.ContainsFunc(unreviewed.Segments, lacksRoom) // for two candidates to be typed
	})
	written, results := writeStudy(t, study, "written")
	flat, flatResults := writeStudy(t, randomStudy(t, *seed+1, mostInDetail+1), "flat")
	few := randomStudy(t, *seed+2, 3)
	few.Selections, few.SegmentSelections = nil, nil
	slips, untouched := writeStudy(t, few, "slips")
	reviewtest.Edit(t, slips, typeTextEverywhere)
	packagecheck.File(t, written)
	packagecheck.File(t, flat)
	var reviewable []int
	reviewtest.Edit(t, typed, func(e reviewtest.Editor) {
		for n, r := range unreviewed.Triangles {
			if r.Selected != nil {
				e.Select(n+1, r.Triangle, selections[n])
				reviewable = append(reviewable, n)
			}
		}
		for k, s := range results.Segments {
			typeUltimates(e, k+1, s, len(unreviewed.Segments[k].Columns))
		}
	})
	if len(unreviewed.Segments) != len(results.Segments) || len(reviewable) < 8 {
		t.Fatalf("only %d triangles have a reserve", len(reviewable))
	}

	fresh := office.ConvertAll(t, []string{written, typed, flat, slips}, "xlsx")
	t.Run("as written", func(t *testing.T) {
		compareFormulas(t, written, fresh[0])
		compareBooked(t, reviewtest.Open(t, fresh[0]), results, reviewable)
	})
	t.Run("after typing", func(t *testing.T) {
		book := reviewtest.Open(t, fresh[1])
		compareBooked(t, book, results, reviewable)
		checkNoErrors(t, book)
	})
	t.Run("text overrides nothing", func(t *testing.T) {
		book := reviewtest.Open(t, fresh[3])
		compareBooked(t, book, untouched, nil)
		checkNoErrors(t, book)
	})
	t.Run("flat table", func(t *testing.T) {
		compareFormulas(t, flat, fresh[2])
		var booked []int
		for n, r := range flatResults.Triangles {
			if r.Selected != nil {
				booked = append(booked, n)
			}
		}
		compareBooked(t, reviewtest.Open(t, fresh[2]), flatResults, booked)
	})
}

// typeUltimates types a segment's weighted candidates into the first headings, and the rest of its review below them.
func typeUltimates(e reviewtest.Editor, k int, s *engine.SegmentResult, columns int) {
	var headings []claims.Candidate
	for _, chosen := range s.Selections.Origins {
		i := slices.IndexFunc(s.Origins, func(p claims.Period) bool { return p.Label == chosen.Origin })
		for _, w := range chosen.Weights {
			if !slices.Contains(headings, w.Candidate) {
				e.Text(e.Nth(review.SegmentCandidates.Name(k), len(headings)), w.Candidate.String())
				headings = append(headings, w.Candidate)
			}
			e.Number(e.Nth(review.SegmentWeights.Name(k), i*columns+slices.Index(headings, w.Candidate)), w.Weight)
		}
		if chosen.Ultimate != nil {
			e.Number(e.Nth(review.SegmentUltimates.Name(k), i), *chosen.Ultimate)
		}
	}
}

// typeTextEverywhere fills the yellow cells that start empty with a word.
func typeTextEverywhere(e reviewtest.Editor) {
	startEmpty := regexp.MustCompile(`^runoff_(\d+_(overrides|tail|averages|methods|loss_ratios|ultimates)|segment_\d+_(weights|ultimates))$`)
	for _, name := range e.GetDefinedName() {
		if _, area, _ := xlref.Parse(name.RefersTo); startEmpty.MatchString(name.Name) {
			for n := range (area.Bottom - area.Top + 1) * (area.Right - area.Left + 1) {
				e.Text(e.Nth(name.Name, n), "n/a")
			}
		}
	}
}

func checkNoErrors(t *testing.T, book cells.Book) {
	t.Helper()
	for at, c := range reviewtest.Cells(t, book) {
		if c.Kind == cells.Error {
			t.Errorf("%s!%s is %s", at.Sheet, at.Name(), c.Text)
		}
	}
}

// compareFormulas holds every value that was saved against the one recalculated.
func compareFormulas(t *testing.T, written, recalculated string) {
	t.Helper()
	saved, fresh := reviewtest.Cells(t, reviewtest.Open(t, written)), reviewtest.Cells(t, reviewtest.Open(t, recalculated))
	formulas := 0
	for at := range saved {
		fresh[at] = cells.Cell{Kind: fresh[at].Kind, Number: fresh[at].Number, Text: fresh[at].Text, Formula: saved[at].Formula}
	}
	for at, got := range fresh {
		want := saved[at]
		if got.Kind != want.Kind || !near(got.Number, want.Number) || strings.TrimSpace(got.Text) != strings.TrimSpace(want.Text) {
			t.Errorf("%s!%s was saved as %v %q, but comes to %v %q", at.Sheet, at.Name(), want.Number, want.Text, got.Number, got.Text)
		} else if got.Formula {
			formulas++
		}
	}
	if formulas < 500 {
		t.Errorf("only %d formulas agree", formulas)
	}
}

func compareBooked(t *testing.T, book cells.Book, results *engine.Results, triangles []int) {
	t.Helper()
	for k, s := range results.Segments {
		if got := reviewtest.Figures(t, book, review.SegmentBooked, k+1); !slices.EqualFunc(got, s.Ultimate, near) {
			t.Errorf("%s: the Selection sheet has %v, and the engine %v", s.Name, got, s.Ultimate)
		}
	}
	for _, n := range triangles {
		r := results.Triangles[n]
		got := append(reviewtest.Figures(t, book, review.Booked, n+1), reviewtest.Figures(t, book, review.IBNR, n+1)...)
		if want := append(slices.Clone(r.Selected.Ultimate), r.Selected.Total); !slices.EqualFunc(got, want, near) {
			t.Errorf("%s: the sheet books %v, and the engine %v", r.Triangle.Name(), got, want)
		}
	}
}
