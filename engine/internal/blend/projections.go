package blend

import (
	"math"

	"github.com/runoff/runoff/engine/claims"
)

// kind is one of the projections that are blended.
type kind int

const (
	chainLadder kind = iota
	recentChainLadder
	capeCod
	seasonalCapeCod
	catchUp
	fromReported
	runOff
	kinds
)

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
	if cycle > 1 {
		shares := pattern(t, P["fast"])
		recent := level{experience: experienceOf(t, shares), usual: o.level.usual}
		o.projections[recentChainLadder] = along(t, shares, recent.chainLadder)
		seasonal := o.level
		if len(t.Origins) > 2*cycle-int(P["searly"]) {
			seasonal = levelOf(o.level.experience, b.volume, b.levelMemory(), cycle, b.trendDoubt())
			o.projections[seasonalCapeCod] = along(t, o.shares, seasonal.capeCod)
		}
	}
	o.projections[catchUp] = along(t, o.shares, func(i int) float64 {
		size, toCome := o.level.capeCod(i), 1-o.level.developed[i]
		if toCome <= 0 {
			return size
		}
		return clamp((size-o.level.latest[i])/toCome, size*(1-P["catch"]), size*(1+P["catch"]))
	})
	if b.settled != nil {
		o.projectPair()
	}
	return o
}

func (b book) memory() float64 { return math.Pow(P["mem"], 1/float64(b.originsPerYear())) }

func (b book) levelMemory() float64 {
	if b.originsPerYear() > 1 {
		return P["lmemM"]
	}
	if b.premium {
		return P["lmem"]
	}
	return P["lmemN"]
}

func (b book) trendDoubt() float64 {
	if b.premium {
		return P["tdoubt"]
	}
	return P["tdoubtN"]
}

// develop fits a pattern and a level to one of the book's triangles.
func (b book) develop(t *claims.Triangle) ([]float64, level) {
	shares := pattern(t, b.memory())
	return shares, levelOf(experienceOf(t, shares), b.volume, b.levelMemory(), 1, b.trendDoubt())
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
