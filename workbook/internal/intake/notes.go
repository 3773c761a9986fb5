package intake

import (
	"fmt"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine/claims"
)

// notes gathers what the user should be told.
type notes []claims.Note

func (n *notes) add(level claims.Level, where, format string, args ...any) {
	*n = append(*n, claims.Notef(level, where, format, args...))
}

func (n notes) failed() bool {
	return slices.ContainsFunc(n, func(note claims.Note) bool { return note.Level == claims.Error })
}

// distinct drops repeats, and the errors past maxErrors.
func (n notes) distinct() []claims.Note {
	var kept notes
	seen, errs := map[claims.Note]bool{}, 0
	for _, note := range n {
		if seen[note] {
			continue
		}
		seen[note] = true
		if note.Level == claims.Error {
			if errs++; errs > maxErrors {
				continue
			}
		}
		kept = append(kept, note)
	}
	if errs > maxErrors {
		kept.add(claims.Error, "", "There are %d more problems.", errs-maxErrors)
	}
	return kept
}

// folded says once a guess that was made in many places.
func folded(all []claims.Note) (kept []claims.Note) {
	const many, listed = 4, 40
	places := map[string][]string{}
	for _, n := range all {
		if n.Level == claims.Info {
			places[n.Text] = append(places[n.Text], n.Where)
		}
	}
	for _, n := range all {
		if others := places[n.Text]; len(others) >= many {
			if others[0] != n.Where {
				continue
			}
			sheet, _, _ := strings.Cut(n.Where, "!")
			n.Text += " The same holds for " + strings.ReplaceAll(firstOf(others[1:], listed), sheet+"!", "") + "."
		}
		kept = append(kept, n)
	}
	return kept
}

func few(items []string) string { return firstOf(items, 6) }

// firstOf lists the first items, and counts the rest.
func firstOf(items []string, most int) string {
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}
