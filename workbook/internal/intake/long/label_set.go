package long

import (
	"maps"
	"math"

	"github.com/runoff/runoff/workbook/internal/intake/grid"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// labelSet numbers the distinct labels of a column.
type labelSet struct {
	labels  []spelling.Label
	byLabel map[spelling.Label]int

	// Cells that have been seen need not be read again.
	byNumber map[uint64]int
	byText   map[string]int
}

func newLabelSet() *labelSet {
	return &labelSet{byLabel: map[spelling.Label]int{}, byNumber: map[uint64]int{}, byText: map[string]int{}}
}

// index returns -1 for a cell that is no label, or not like the first.
func (s *labelSet) index(c *grid.Cell) int {
	switch {
	case c == nil:
		return -1
	case c.Text == "":
		return indexOnce(s, s.byNumber, math.Float64bits(c.Number), c)
	}
	return indexOnce(s, s.byText, c.Text, c)
}

func indexOnce[K comparable](s *labelSet, known map[K]int, key K, c *grid.Cell) int {
	if at, seen := known[key]; seen {
		return at
	}
	at := s.add(c.Label())
	if at >= 0 {
		known[key] = at
	}
	return at
}

func (s *labelSet) add(l spelling.Label) int {
	if !s.admits(l) {
		return -1
	}
	at, seen := s.byLabel[l]
	if !seen {
		at, s.byLabel[l], s.labels = len(s.labels), len(s.labels), append(s.labels, l)
	}
	return at
}

func (s *labelSet) admits(l spelling.Label) bool {
	return l.Form != 0 && (len(s.labels) == 0 || spelling.Alike(s.labels[0], l))
}

// keep forgets all but the first labels.
func (s *labelSet) keep(n int) {
	if n < len(s.labels) {
		s.labels = s.labels[:n]
		maps.DeleteFunc(s.byLabel, func(_ spelling.Label, at int) bool { return at >= n })
		maps.DeleteFunc(s.byNumber, func(_ uint64, at int) bool { return at >= n })
		maps.DeleteFunc(s.byText, func(_ string, at int) bool { return at >= n })
	}
}
