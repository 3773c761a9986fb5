// Package job takes one file from its cells to its results workbook.
package job

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook"
)

// Job is the work on one file.
type Job struct {
	Path        string
	Options     workbook.Options
	NoWorkbook  bool
	NoBacktests bool                // they change no selected figure
	Progress    func(share float64) // may be nil
	Ready       func(Outcome) error // may be nil; its error keeps the results from being written
}

// Outcome is how far a job got.
type Outcome struct {
	Path     string
	Book     *workbook.Book  // nil if the file was refused
	Results  *engine.Results // nil if nothing was fitted
	Workbook string          // the file written, if any
	Err      error
}

const (
	codeSuperseded claims.Code = "superseded"
	codeFailure    claims.Code = "failure"
)

// Rough shares of a job's time, for the progress bar.
const readShare, fitShare = 0.25, 0.6

const manyTriangles = 500

// Check only reads the file.
func (j Job) Check(ctx context.Context) Outcome {
	j.Options.Progress = j.report
	return j.do(func(o *Outcome) (err error) {
		o.Book, err = workbook.Read(ctx, j.Path, j.Options)
		return err
	})
}

// Run reads the file, fits the methods and writes the results.
func (j Job) Run(ctx context.Context) Outcome {
	j.Options.Progress = func(share float64) { j.report(readShare * share) }
	j.Options.WillWrite = !j.NoWorkbook
	return j.do(func(o *Outcome) (err error) {
		if o.Book, err = workbook.Read(ctx, j.Path, j.Options); err != nil {
			return err
		}
		study := o.Book.Study
		if len(study.Triangles) > manyTriangles {
			go runtime.GC() // the file's cells can go, and collecting them costs least before the results fill the heap
		}
		if j.NoBacktests {
			_ = study.Settings.Set("holdout", "0")
		}
		study.NoExhibits = j.NoWorkbook || !o.Book.HasDetail()
		study.Progress = func(done, total int) { j.report(readShare + fitShare*float64(done)/float64(total)) }
		j.report(readShare)
		if o.Results, err = engine.Run(ctx, study); err != nil || j.NoWorkbook {
			return err
		}
		if j.Ready != nil {
			if err = j.Ready(*o); err != nil {
				return err
			}
		}
		if err = workbook.Write(ctx, o.Book, o.Results); err == nil {
			o.Workbook = o.Book.ResultsPath
		}
		if kept := o.Book.Superseded; kept != "" {
			note := codeSuperseded.Notef(claims.Info, "", "The earlier results are kept as %s.", kept)
			o.Book.Study.Notes, o.Results.Notes = append(o.Book.Study.Notes, note), append(o.Results.Notes, note)
		}
		return err
	})
}

func (j Job) do(work func(*Outcome) error) (o Outcome) {
	defer j.report(1)
	defer Recover(&o.Err)
	o.Path = j.Path
	o.Err = work(&o)
	return o
}

// Recover keeps a panic on one file from ending the work on the others. It must be deferred.
func Recover(err *error) {
	if p := recover(); p != nil {
		*err = fmt.Errorf("A fault in runoff stopped it (%v). Please report this.", p)
	}
}

func (j Job) report(share float64) {
	if j.Progress != nil {
		j.Progress(share)
	}
}

// Notes returns all that there is to say of the file, its errors included.
func (o Outcome) Notes() []claims.Note {
	var refusal *claims.Refusal
	var notes []claims.Note
	switch {
	case o.Results != nil:
		notes = o.Results.Notes
	case o.Book != nil:
		notes = o.Book.Study.Notes
	}
	switch {
	case o.Err == nil:
		return notes
	case !errors.As(o.Err, &refusal):
		return append(slices.Clip(notes), claims.Note{Level: claims.Error, Text: o.Err.Error(), Code: codeFailure})
	case o.Results != nil:
		return slices.Concat(notes, refusal.Notes)
	}
	return refusal.Notes
}

// Tables returns what was made of the file's tables, even if it was refused.
func (o Outcome) Tables() []workbook.Table {
	if o.Book != nil {
		return o.Book.Tables
	}
	return workbook.TablesOf(o.Err)
}

// NotesOf returns the notes of one level.
func NotesOf(level claims.Level, notes []claims.Note) []claims.Note {
	return slices.DeleteFunc(slices.Clone(notes), func(n claims.Note) bool { return n.Level != level })
}
