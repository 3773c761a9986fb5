// Package intake finds the triangles, listings and settings among a file's cells.
//
// Cells become tables first: a listing as its rows stream past, long tables and blocks from the cells kept.
// Tables then become drafts of triangles, which are named, given a basis and joined into segments.
package intake

import (
	"context"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
)

// Options say how to read a book.
type Options struct {
	Settings engine.Settings // beat the book's Settings sheet
	Defaults engine.Settings // hold where both are silent
	Skip     []string        // sheets that hold no data, such as earlier results
	Name     string          // names the segment where no title or sheet does
}

// Data is what a book holds.
type Data struct {
	Triangles []*claims.Triangle // in reading order
	Settings  engine.Settings    // Options.Settings over the Settings sheet over Options.Defaults
	Notes     []claims.Note
	Rows      *RowCount // nil without a listing
	SetAside  []SetAsideRow
}

// RowCount accounts for every row of a book's listings: Read = Used + SetAside + Outside.
type RowCount struct {
	Read, Used, SetAside, Outside int
}

// SetAsideRow is a listing's row that cannot be used.
type SetAsideRow struct {
	Sheet  string
	Row    int // from 1
	Reason string
}

const (
	maxTriangles = 20_000
	maxErrors    = 50
)

// reader holds what has been found so far.
type reader struct {
	notes
	book     cells.Book
	contents cells.Contents
	name     string
	settings engine.Settings
	readings map[string]engine.Reading
	headings headings

	drafts   []*draft
	listings []*listing
	volumes  []*volume
	unread   []string // sentences on the tables that were not recognised
}

// Read returns the book's data, or a [*claims.Refusal] that lists everything wrong with it.
func Read(ctx context.Context, book cells.Book, o Options) (*Data, error) {
	r := &reader{book: book, contents: book.Contents(), name: o.Name, readings: map[string]engine.Reading{}}
	for _, guess := range r.contents.Guesses {
		r.add(claims.Info, "", "%s", guess)
	}
	own, settingsSheet, err := r.readSettings(ctx, o.Skip)
	r.settings = o.Settings.Over(own).Over(o.Defaults)
	r.headings = newHeadings(r.settings)
	for _, s := range append(r.settings.All(), engine.Setting{}) {
		r.readings[strings.ToLower(s.Segment)] = r.settings.Reading(s.Segment)
	}
	if err == nil {
		err = r.readSheets(ctx, append(slices.Clone(o.Skip), settingsSheet))
	}
	data := &Data{Settings: r.settings}
	if err == nil {
		r.assemble(data)
	}
	if err := r.verdict(ctx, err); err != nil {
		return nil, err
	}
	data.Notes = folded(r.distinct())
	return data, nil
}

// verdict returns the error that ends a reading, if any.
func (r *reader) verdict(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		r.add(claims.Error, "", "%v", err)
	}
	if r.failed() {
		return &claims.Refusal{Notes: r.distinct()}
	}
	return nil
}

func (r *reader) reading(segment string) engine.Reading {
	if own, has := r.readings[strings.ToLower(segment)]; has {
		return own
	}
	return r.readings[""]
}

func (r *reader) readSheets(ctx context.Context, skip []string) error {
	only, window, err := r.scope()
	if err != nil {
		return err
	}
	for index, about := range r.contents.Sheets {
		if slices.Contains(skip, about.Name) || only != "" && !strings.EqualFold(only, about.Name) {
			continue
		}
		s := &sheet{index: index, name: about.Name, title: sheetTitle(about.Name), hidden: about.Hidden && only == "", window: window}
		before := len(r.drafts) + len(r.listings) + len(r.volumes)
		if err := r.scan(ctx, s); err != nil {
			return err
		}
		r.findLongTables(s)
		r.findBlocks(s)
		r.findVolumes(s)
		r.noteStaircases(s)
		if len(r.drafts)+len(r.listings)+len(r.volumes) == before {
			r.noteUnread(s)
		}
	}
	return nil
}
