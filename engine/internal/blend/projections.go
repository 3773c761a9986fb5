package blend

import (
	"math"

	"github.com/runoff/runoff/engine/claims"
)

// kind is one of the projections that are blended.
type kind int

const (
	chainLadder kind = iota
	capeCod
	seasonal
	catchUp
	recentChainLadder
	recentCapeCod
	recentSeasonal
	fromReported
	runOff
	kinds
)

var names = [kinds]string{
	chainLadder: "Chain ladder", capeCod: "Cape Cod", seasonal: "Seasonal", catchUp: "Catch-up",
	recentChainLadder: "Recent chain ladder", recentCapeCod: "Recent Cape Cod", recentSeasonal: "Recent seasonal",
	fromReported: "From reported", runOff: "Case run-off",
}

// byKind holds a figure for each projection.
type byKind [kinds]float64

// projection writes an origin's movement into each age after its latest, as far as moves reaches.
type projection func(origin int, moves []float64)

// outlook is every projection of a book.
type outlook struct {
	book
	shares      []float64
	level       level
	projections [kinds]projection // nil for one that the data does not allow
}

func (b book) project() *outlook {
	t, cycle := b.own, b.originsPerYear()
	o := &outlook{book: b}
	o.shares, o.level = b.develop(t)
	o.projections[chainLadder] = along(t, o.shares, o.level.chainLadder)
	o.projections[capeCod] = along(t, o.shares, o.level.capeCod)
	if cycle > 1 { // only short origins give enough back-tests to judge more projections
		shares := pattern(t, patternMemory) // by the origin, not by the year
		recent := b.levelOf(experienceOf(t, shares), 1)
		o.projections[catchUp] = along(t, o.shares, o.level.catchUp)
		o.projections[recentChainLadder] = along(t, shares, recent.chainLadder)
		o.projections[recentCapeCod] = along(t, shares, recent.capeCod)
		if len(t.Origins) > cycle {
			o.projections[seasonal] = along(t, o.shares, b.levelOf(o.level.experience, cycle).capeCod)
			o.projections[recentSeasonal] = along(t, shares, b.levelOf(recent.experience, cycle).capeCod)
		}
	}
	if b.settled != nil {
		o.projectPair()
	}
	return o
}

// memory is the weight of an origin's movements against the next one's.
func (b book) memory() float64 { return math.Pow(patternMemory, 1/float64(b.originsPerYear())) }

// develop fits a pattern and a level to one of the book's triangles.
func (b book) develop(t *claims.Triangle) ([]float64, level) {
	shares := pattern(t, b.memory())
	return shares, b.levelOf(experienceOf(t, shares), 1)
}

// along spreads each origin's size over the ages by a pattern.
func along(t *claims.Triangle, shares []float64, size func(origin int) float64) projection {
	return func(i int, moves []float64) {
		whole := size(i)
		for k := t.LatestIndex(i) + 1; k < len(moves); k++ {
			moves[k] = whole * (shares[k] - shares[k-1])
		}
	}
}
