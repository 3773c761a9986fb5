// Package workbook reads users' files and writes results back into them.
// It is the only code that knows about files and Excel.
package workbook

import (
	"errors"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/intake"
	"github.com/runoff/runoff/workbook/internal/intake/layers"
	"github.com/runoff/runoff/workbook/internal/intake/table"
	"github.com/runoff/runoff/workbook/internal/report"
	"github.com/runoff/runoff/workbook/internal/review"
)

// Options say how to read a file and where its results belong.
type Options struct {
	Settings engine.Settings // beat the workbook's own
	Defaults engine.Settings // hold where the workbook is silent

	// OutDir is the folder for the results; by default the input's own.
	OutDir string
	// KeepExtension names the results of motor.csv motor.csv.results.xlsx, for inputs that share a name.
	KeepExtension bool
	// Folder, if set, is searched for the prior valuation, and results beside the input lend their review.
	Folder *ResultsFolder
	// Booked is the triangle that a pack books, by segment or line in lower case, or under "" for all.
	// It beats the workbook's own book setting.
	Booked map[string]claims.Measure

	// WillWrite says that [Write] is to follow, so that a spare core can start on the copy of the user's sheets.
	WillWrite bool

	// Progress, if set, is told how far into a long sheet the reading is. It may be called by several goroutines.
	Progress func(share float64)
}

// Book is a file that has been read.
type Book struct {
	Study       engine.Study   // with the selections of any earlier results
	Rows        *RowCount      // nil without a listing
	Amounts     Reconciliation // of the listings
	Tables      []Table        // all that were found, workings too
	SHA256      string         // of the user's original file
	ResultsPath string         // where Write puts the results
	IsResults   bool           // the file read is itself a results workbook
	Superseded  string         // where Write has kept a copy of the earlier results, if it has

	original    string // the name of the user's file
	setAside    []intake.SetAsideRow
	amounts     table.Reconciliation
	largeClaims []*layers.LargeClaims
	record      review.Record // what the new results will remember of the input
	lapsed      bool          // some of the earlier results' selections did not reach the study
	offered     int           // the entries that did
	ahead       *workAhead    // nil unless it has been started, and not yet used
	asSaved     bool          // it is results that are only being worked out again, so no other file is consulted

	tables     review.Tables // of the earlier results, with their answers
	inherited  review.Tables // of the results that the review starts from
	newAnswers bool

	folder  *ResultsFolder
	beside  *file // reviewed results beside a drop folder's input
	input   *file
	earlier *file // what stands at ResultsPath, which may be the input; nil if nothing does
	foreign error // why that must not be replaced, if it belongs to another input
}

// RowCount accounts for every row of a file's listings: Read = Used + SetAside + Outside.
type RowCount struct {
	Read, Used, SetAside, Outside int
}

// ErrOpen is wrapped by the error for results that someone has open or has just changed.
// Trying again later may succeed.
var ErrOpen = errors.New("the results are in use")

// ErrOtherInput is wrapped by the error for results whose place is taken by those of another input.
var ErrOtherInput = errors.New("the results belong to another input")

// ErrNoClaims is wrapped by the refusal of a pack or a pack template, which belong to [WritePack].
var ErrNoClaims = errors.New("the file holds no claims")

// HasDetail reports whether each triangle will have sheets of its own. A large portfolio has flat tables, which show no exhibits.
func (b *Book) HasDetail() bool { return report.HasDetail(len(b.Study.Triangles)) }
