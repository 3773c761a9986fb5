package claims

// Selections are a reviewer's choices on one triangle. They name origins by
// label and steps by age, so that they still apply when the data changes.
type Selections struct {
	Segment   string
	Measure   Measure
	Valuation Date // of the data that was reviewed; an overriding ultimate does not outlive it

	Weights []WeightSelection
	Factors []FactorSelection
	Tail    *Override // replaces the tail factor
	Origins []OriginSelection
	Remarks []Remark

	Averages   []AverageSelection
	Experience []ExperienceSelection
	Restated   []RestatedSelections
}

// Remark is a reason given for a step whose factor is not overridden, such as why a link ratio was struck out.
type Remark struct {
	Age  float64 // at the start of the step; the last age for the tail
	Text string
}

// Override is a figure typed over a computed one.
type Override struct {
	Value  float64
	Reason string
}

// WeightSelection strikes out a link ratio, or restores one that the settings leave out.
type WeightSelection struct {
	Origin string
	Age    float64 // at the start of the step
	Used   bool
}

// FactorSelection overrides the factor of one step.
type FactorSelection struct {
	Age float64 // at the start of the step
	Override
}

// OriginSelection is what the reviewer chose for one origin.
type OriginSelection struct {
	Origin    string
	Method    string   // a method's id; empty for the one in the select setting
	LossRatio *float64 // replaces the loss-ratio setting
	Ultimate  *float64 // replaces the method's ultimate
	Reason    string
}

// IsEmpty reports whether the reviewer has chosen nothing.
func (s Selections) IsEmpty() bool {
	return len(s.Weights)+len(s.Factors)+len(s.Origins)+len(s.Remarks)+len(s.Averages)+len(s.Experience)+len(s.Restated) == 0 && s.Tail == nil
}

// Development is the way from link ratios to selected factors. Step k leads
// from age k to age k+1, so slices by step are one shorter than the ages.
type Development struct {
	Ratios   [][]float64 // by origin and step; NaN where a cell is missing or the first is 0
	Standard [][]bool    // the pairs of cells that the settings use
	Used     [][]bool    // the same after the reviewer's weights

	Simple bool // the settings take the mean of the ratios, not the ratio of the cells' sums

	// Averaged and SimpleSteps are Used and Simple, but in the steps for which the reviewer chose an average.
	Averaged    [][]bool
	SimpleSteps []bool

	Average  []float64 // by step, of the Averaged pairs; 1 where there is nothing to average or to divide by
	Selected []float64 // by step: the reviewer's override, else the borrowed factor if that is chosen, else the average

	StandardAverage []float64 // by step: the average of the Standard pairs
	TailFrom        int       // the first of those, from 1, to which a tail curve is fitted

	StandardTail float64   // from the tail setting; a curve is fitted to the averages of the Standard pairs
	TailFailed   bool      // that curve cannot be fitted, so nothing is projected until the reviewer types a tail
	Tail         float64   // the reviewer's override, else StandardTail
	ToUltimate   []float64 // by age: the product of the later selected factors and the tail
	TailPattern  []float64 // the share of the tail that comes in each step after the last age; nil without a tail
}
