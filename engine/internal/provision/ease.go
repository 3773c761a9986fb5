package provision

import (
	"slices"

	"gonum.org/v1/gonum/interp"
)

// Eased returns the age at which a pattern's straight lines reach the share that has really developed at
// the given age, for origins of so many months. Straight lines alone would show a surprise in every
// quarter of a yearly step, since development quickens while an origin's claims still occur and slows afterwards.
//
// The share is read from a smooth, monotone curve (Fritsch and Butland) through the
// development of the claims that have occurred, by their average age.
func (p Path) Eased(age float64, months int) float64 {
	k, onPoint := slices.BinarySearch(p.Ages, age)
	if !p.IsValid() || onPoint || k == 0 || k == len(p.Ages) || p.Values[k] == p.Values[k-1] {
		return age
	}
	length := float64(months)
	occurred := func(age float64) float64 { return min(1, age/length) }
	average := func(age float64) float64 { return age - min(age, length)/2 }
	ages, shares := make([]float64, len(p.Ages)), make([]float64, len(p.Ages))
	for n, a := range p.Ages {
		if ages[n] = average(a); a > 0 {
			shares[n] = p.Values[n] / occurred(a)
		}
	}
	var curve interp.FritschButland
	_ = curve.Fit(ages, shares) // it never fails
	way := (occurred(age)*curve.Predict(average(age)) - p.Values[k-1]) / (p.Values[k] - p.Values[k-1])
	return p.Ages[k-1] + min(1, max(0, way))*(p.Ages[k]-p.Ages[k-1])
}
