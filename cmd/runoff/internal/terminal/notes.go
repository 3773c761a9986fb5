package terminal

import (
	"fmt"
	"io"

	"github.com/runoff/runoff/cmd/runoff/internal/job"
	"github.com/runoff/runoff/engine/claims"
)

// mostNotes bounds the guesses, and the warnings, printed with results, which hold them all.
const mostNotes = 20

// Notes prints the guesses made in reading a file, its warnings and its errors.
// The conventions that methods note are left to the Notes sheet.
func Notes(w io.Writer, o job.Outcome, quiet bool) {
	all := o.Notes()
	list := func(label string, notes []claims.Note, shorten bool) {
		for n, note := range notes {
			if shorten && n == mostNotes {
				fmt.Fprintf(w, "%s: %s: %d more are in the Notes sheet and in --json.\n", Plain(o.Path), label, len(notes)-n)
				break
			}
			fmt.Fprintf(w, "%s: %s: %s\n", Plain(o.Path), label, Plain(note.String()))
		}
	}
	read := all
	if o.Results != nil {
		read = o.Book.Study.Notes
	}
	if !quiet {
		list("note", job.NotesOf(claims.Info, read), o.Results != nil)
	}
	list("warning", job.NotesOf(claims.Warning, all), o.Results != nil)
	list("error", job.NotesOf(claims.Error, all), false)
}
