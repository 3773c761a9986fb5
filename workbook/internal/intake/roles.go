package intake

import "github.com/runoff/runoff/workbook/internal/spelling"

// role is what a column holds. The setting column-ROLE names its heading.
type role string

const (
	idRole         role = "id"
	accidentRole   role = "accident"
	reportRole     role = "report"
	delayRole      role = "delay"
	settlementRole role = "settlement"
	paymentRole    role = "payment"
	paidRole       role = "paid"
	incurredRole   role = "incurred"
	countRole      role = "count"
	segmentRole    role = "segment"
	originRole     role = "origin"
	ageRole        role = "age"
	valuationRole  role = "valuation"
	premiumRole    role = "premium"
)

// A pattern fits a heading that has one of each group of senses, and nothing else but what it allows.
type pattern struct {
	groups []spelling.Sense
	allows spelling.Sense
}

func needs(groups ...spelling.Sense) pattern { return pattern{groups: groups} }

func (p pattern) and(allows spelling.Sense) pattern { return pattern{p.groups, allows} }

func (p pattern) fits(sense spelling.Sense) bool {
	allowed := p.allows | spelling.Claim | spelling.Claims
	for _, group := range p.groups {
		if !sense.Has(group) {
			return false
		}
		allowed |= group
	}
	return sense.Only(allowed)
}

const (
	day      = spelling.Day
	when     = spelling.Day | spelling.Unit
	reported = spelling.Report | spelling.Reported
	paid     = spelling.Paid | spelling.Payment
	money    = spelling.Amount | spelling.Total | spelling.Qualifier | spelling.Basis
	other    = spelling.Unknown
)

// patterns lists each role's headings, the surest first.
var patterns = map[role][]pattern{
	idRole: {needs(spelling.Number, spelling.Claim), needs(spelling.Number, spelling.Accident), needs(spelling.Number), needs(spelling.Claim)},
	accidentRole: {needs(spelling.Accident, day), needs(spelling.Origin|spelling.Incurred, day), needs(spelling.Claim, day),
		needs(spelling.Accident, day).and(other), needs(spelling.Accident), needs(spelling.Accident, spelling.Month)},
	reportRole: {needs(reported, day), needs(reported, day).and(other), needs(reported), needs(reported, spelling.Month)},
	delayRole: {needs(spelling.Delay|spelling.Age, reported).and(spelling.Days | spelling.Month | spelling.Year),
		needs(spelling.Delay).and(spelling.Days | spelling.Month | spelling.Year), needs(spelling.Age, spelling.Days), needs(reported, spelling.Days)},
	settlementRole: {needs(spelling.Settlement, day), needs(spelling.Settlement, day).and(other), needs(spelling.Settlement), needs(spelling.Settlement, spelling.Month)},
	paymentRole:    {needs(paid, day), needs(paid, day).and(other)},
	paidRole: {needs(paid, spelling.Total).and(money), needs(paid).and(money), needs(spelling.Settlement, spelling.Amount).and(money),
		needs(spelling.Amount).and(money), needs(paid).and(money | other)},
	incurredRole: {needs(spelling.Incurred, spelling.Total).and(money), needs(spelling.Incurred).and(money), needs(spelling.Incurred).and(money | other)},
	countRole:    {needs(spelling.Count).and(reported)},
	segmentRole:  {needs(spelling.Segment), needs(spelling.Segment).and(spelling.Number | spelling.Kind | other)},
	originRole: {needs(spelling.Accident|spelling.Origin, spelling.Unit), needs(spelling.Claim|spelling.Claims, spelling.Unit),
		needs(spelling.Accident | spelling.Origin).and(day), needs(reported, spelling.Unit), needs(spelling.Unit)},
	ageRole:       {needs(spelling.Age | spelling.Delay).and(when | reported), needs(spelling.Month)},
	valuationRole: {needs(spelling.Valuation).and(when), needs(paid|reported, spelling.Unit)},
	premiumRole:   {needs(spelling.Premium, spelling.Earned).and(money | other), needs(spelling.Premium).and(money | other)},
}
