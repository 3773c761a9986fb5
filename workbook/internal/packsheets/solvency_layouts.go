package packsheets

import (
	"fmt"

	"github.com/runoff/runoff/engine/pack"
)

const solvencyVersion = "Codes follow EIOPA's taxonomy 2.4.0, and were not compared with the 2023 regulations."

// Codes rise in steps of ten from one row or column to the next.
type (
	rowCode    int
	columnCode int
)

func (c rowCode) after(rows int) string    { return fmt.Sprintf("R%04d", int(c)+10*rows) }
func (c columnCode) after(cols int) string { return fmt.Sprintf("C%04d", int(c)+10*cols) }

// claimsForm is a version of S.19: blocks of origin years by development year.
type claimsForm struct {
	code, version string
	years         int
	blocks        []claimsBlock
}

// claimsBlock has a Prior row, a row for each year and a total.
// A column for each development year and one for all later years come before its side columns.
type claimsBlock struct {
	kind             *blockKind
	share            pack.Share
	prior, firstYear rowCode
	first, side      columnCode
}

type blockKind struct {
	title  string
	figure pack.Figure
	side   []sideColumn
}

// sideColumn holds a figure at the valuation date.
type sideColumn struct {
	heading     string
	year, prior pack.Figure
}

var (
	paidBlock = &blockKind{"claims paid, not cumulative", pack.PaidInYear, []sideColumn{
		{"In current year", pack.PaidInYear, pack.PaidInYear}, {"Sum of years", pack.Paid, pack.PaidInYear}}}
	bestEstimateBlock = &blockKind{"undiscounted best estimate claims provisions, with expenses", pack.BestEstimate, []sideColumn{
		{"Year end, discounted", pack.DiscountedBestEstimate, pack.DiscountedBestEstimate}}}
	caseBlock = &blockKind{"claims reported but not settled", pack.Case, []sideColumn{{"Year end", pack.Case, pack.Case}}}

	shareNames = map[pack.Share]string{pack.Gross: "Gross", pack.Ceded: "Reinsurers' share of", pack.Net: "Net"}
)

var claimsByLine = claimsForm{code: "S.19.01.01", version: solvencyVersion, years: 15, blocks: []claimsBlock{
	{paidBlock, pack.Gross, 100, 110, 10, 170},
	{bestEstimateBlock, pack.Gross, 100, 110, 200, 360},
	{caseBlock, pack.Gross, 100, 110, 400, 560},
	{paidBlock, pack.Ceded, 300, 310, 600, 760},
	{bestEstimateBlock, pack.Ceded, 300, 310, 800, 960},
	{caseBlock, pack.Ceded, 300, 310, 1000, 1160},
	{paidBlock, pack.Net, 500, 510, 1200, 1360},
	{bestEstimateBlock, pack.Net, 500, 510, 1400, 1560},
	{caseBlock, pack.Net, 500, 510, 1600, 1760},
}}

var publicClaims = claimsForm{code: "S.19.01.21", years: 10,
	version: solvencyVersion + " R0160, C0200 to C0300 and C0360 are inferred from S.19.01.01.",
	blocks: []claimsBlock{
		{paidBlock, pack.Gross, 100, 160, 10, 170},
		{bestEstimateBlock, pack.Gross, 100, 160, 200, 360},
	}}

// lineOfBusiness is a column of S.17.01.02. Accepted proportional reinsurance, numbered 13
// to 24, shares the column of the direct business that it follows.
type lineOfBusiness struct {
	name    string
	numbers []int
	column  string
}

var linesOfBusiness = []lineOfBusiness{
	{"Medical expense", []int{1, 13}, "C0020"},
	{"Income protection", []int{2, 14}, "C0030"},
	{"Workers' compensation", []int{3, 15}, "C0040"},
	{"Motor liability", []int{4, 16}, "C0050"},
	{"Other motor", []int{5, 17}, "C0060"},
	{"Marine, aviation and transport", []int{6, 18}, "C0070"},
	{"Fire and property", []int{7, 19}, "C0080"},
	{"General liability", []int{8, 20}, "C0090"},
	{"Credit and suretyship", []int{9, 21}, "C0100"},
	{"Legal expenses", []int{10, 22}, "C0110"},
	{"Assistance", []int{11, 23}, "C0120"},
	{"Miscellaneous", []int{12, 24}, "C0130"},
	{"Non-proportional health", []int{25}, "C0140"},
	{"Non-proportional casualty", []int{26}, "C0150"},
	{"Non-proportional marine", []int{27}, "C0160"},
	{"Non-proportional property", []int{28}, "C0170"},
}

// noLine holds the segments without a line-of-business, so that the totals stay whole.
var noLine = lineOfBusiness{name: "No line given", numbers: []int{0}}

var allLines = lineOfBusiness{name: "Total", column: "C0180"}

var provisionRows = []struct {
	code, label string
	share       pack.Share
}{
	{"R0160", "Gross claims provision", pack.Gross},
	{"R0240", "Recoverable from reinsurance", pack.Ceded},
	{"R0250", "Net claims provision", pack.Net},
}
