package intake

import (
	"cmp"
	"math"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// joinVolumes gives each triangle its own premium, or else its segment's, matched by origin.
func (r *reader) joinVolumes(entries []entry) {
	bySegment, onSheet := map[string]*volume{}, map[*sheet][]string{}
	for _, e := range entries {
		key := spelling.Key(e.Segment)
		bySegment[key] = better(bySegment[key], e.volume)
		if !slices.Contains(onSheet[e.sheet], key) && len(onSheet[e.sheet]) < 2 {
			onSheet[e.sheet] = append(onSheet[e.sheet], key)
		}
	}
	for _, v := range r.volumes {
		key := spelling.Key(v.segment)
		switch _, matches := bySegment[key]; {
		case matches:
		case len(onSheet[v.sheet]) == 1 && !v.named:
			key = onSheet[v.sheet][0]
		case len(bySegment) == 1 && len(r.volumes) == 1:
			key = spelling.Key(entries[0].Segment)
		default:
			r.add(claims.Warning, v.source, "The premium of %q was not used, since no triangle has that segment.", v.segment)
			continue
		}
		bySegment[key] = better(bySegment[key], v)
	}
	for _, e := range entries {
		if v := cmp.Or(e.volume, bySegment[spelling.Key(e.Segment)]); v != nil {
			r.notes = append(r.notes, v.notes...)
			r.joinVolume(e.Triangle, v)
		}
	}
}

func (r *reader) joinVolume(t *claims.Triangle, v *volume) {
	var lacking []string
	for _, origin := range t.Origins {
		premium, has := v.byOrigin[origin.Label]
		if !has {
			premium, lacking = math.NaN(), append(lacking, origin.Label)
		}
		t.Premium = append(t.Premium, premium)
	}
	if len(lacking) == len(t.Origins) {
		t.Premium = nil
	}
	if lacking != nil && len(v.byOrigin) > 0 {
		r.add(claims.Warning, v.source, "There is no premium for %s of %s.", few(lacking), t.Segment)
	} else if t.Premium != nil && v.source != t.Source {
		r.add(claims.Info, v.source, "Read as the premium of %s.", t.Segment)
	}
}

// better prefers premium to exposure and earned to written, and else the first.
func better(a, b *volume) *volume {
	if a == nil || b != nil && b.rank() > a.rank() {
		return b
	}
	return a
}

func (v *volume) rank() int {
	return 2*btoi(!v.says.Has(spelling.Exposure)) + btoi(v.says.Has(spelling.Earned))
}
