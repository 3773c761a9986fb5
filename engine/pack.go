package engine

import (
	"context"
	"slices"

	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/engine/internal/rollforward"
	"github.com/runoff/runoff/engine/pack"
)

// BuildPack books the selected reserves of some files' results, values them and rolls the prior
// pack forward. The settings beat those of the results. The error is the context's, or a [*claims.Refusal].
//
// Its study and its pack are internal to runoff. Other programs call workbook.WritePack.
func BuildPack(ctx context.Context, results []*Results, settings Settings, study pack.Study) (*pack.Pack, error) {
	b := &packBuilder{results: results, settings: settings, study: study, pack: &pack.Pack{}}
	for _, step := range []func(context.Context){
		b.gather, b.settle, b.readPrior, b.book, b.adjustForRisk, b.mergeHistory, b.placeYears, b.rollForward, b.record,
	} {
		step(ctx)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if b.refused {
			return nil, &claims.Refusal{Notes: slices.Concat(study.Notes, b.pack.Notes)}
		}
	}
	b.pack.Notes = append(b.pack.Notes, study.Notes...) // a cover has room for few, and the pack's own are new to the reviewer
	return b.pack, nil
}

// packBuilder is a pack on its way. Each step reports all that is wrong before the next is tried.
type packBuilder struct {
	results  []*Results
	settings Settings
	study    pack.Study

	pack     *pack.Pack
	segments []*packSegment
	calendar claims.Calendar // of financial years
	prior    *rollforward.Record
	refused  bool
}

func (b *packBuilder) note(level claims.Level, where, format string, args ...any) {
	b.pack.Notes = append(b.pack.Notes, claims.Notef(level, where, format, args...))
	b.refused = b.refused || level == claims.Error
}
