package review

import (
	"cmp"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/edits"
	"github.com/runoff/runoff/workbook/internal/named"
)

// Format is the version of the record and of the defined names. Raise it only with a migration in Load.
const Format = 2

// Record is what a results workbook remembers, as JSON on a hidden sheet. Its keys are a stored format.
type Record struct {
	Format  int    `json:"Format"`
	Version string `json:"Version"` // of runoff

	Original string `json:"Original"` // the name of the user's file
	Folder   string `json:"Folder"`   // its folder, with slashes: as seen from the results', or in full on another drive
	SHA256   string `json:"SHA256"`
	Stem     string `json:"Stem,omitempty"` // that triangles without a segment are named after, if not the original's
	Rerun    bool   `json:"Rerun"`          // the data was last read from the results themselves, where it may have been edited
	Edited   bool   `json:"Edited"`         // and it was found to have changed

	Given       []Setting `json:"Given"`       // above the Settings sheet
	Defaults    []Setting `json:"Defaults"`    // below it
	StartedFrom string    `json:"StartedFrom"` // the selections setting, once it has been applied

	// How the original's cells were read, for those that are now on Data sheets.
	Delimiter   rune `json:"Delimiter"`
	Date1904    bool `json:"Date1904"`
	DataOmitted bool `json:"DataOmitted"` // they do not fit on a sheet

	Own       []OwnSheet `json:"Own"`
	Sheets    []string   `json:"Sheets"` // the result sheets' names as written
	Triangles []Subject  `json:"Triangles"`

	// The rest came with format 2.
	Size     int       `json:"Size,omitempty"`    // of the original, in bytes
	Touched  bool      `json:"Touched,omitempty"` // someone has saved these results, or those that they replaced
	Segments []Subject `json:"Segments,omitempty"`
	Dormant  []Subject `json:"Dormant,omitempty"` // entries that match nothing, and those of another valuation

	Tables    Tables `json:"Tables,omitempty"`
	Ledger    Ledger `json:"Ledger,omitzero"`
	KeepGrain bool   `json:"KeepGrain,omitempty"` // the grain setting was not applied, for the sake of a review of format 1

	Itself     []Valuation `json:"Itself,omitempty"`     // as last run, if the data is omitted
	Beside     string      `json:"Beside,omitempty"`     // the SHA-256 of reviewed results that were found beside the original
	Valuations []Valuation `json:"Valuations,omitempty"` // other than this one
	Later      Later       `json:"Later,omitzero"`
	Lapses     []Lapse     `json:"Lapses,omitempty"`
	Consulted  []string    `json:"Consulted,omitzero"` // the SHA-256 of the folder's results that were read; nil if it was not searched

	Written    map[string]edits.Snapshot `json:"Written,omitempty"`    // the result sheets, by their names as written
	OwnWritten map[string]edits.Snapshot `json:"OwnWritten,omitempty"` // the original's sheets but for long ones, by their names there
}

// OwnSheet is a sheet of the user's file.
type OwnSheet struct {
	Name    string `json:"Name"`
	Written string `json:"Written"`
}

// Valuation is a segment as it was selected at one date.
type Valuation struct {
	Segment string          `json:"Segment"`
	Date    claims.Date     `json:"Date"`
	Source  string          `json:"Source"`            // the name of the results that it came from
	SHA256  string          `json:"SHA256,omitempty"`  // of those
	Partial bool            `json:"Partial,omitempty"` // it was made from a file that was still being copied
	Record  json.RawMessage `json:"Record"`            // the engine's
}

// Prior returns the valuation for the engine.
func (v Valuation) Prior() claims.Prior {
	return claims.Prior{Segment: v.Segment, Valuation: v.Date, Source: v.Source, Record: v.Record}
}

// Later is a valuation that the data has gone back from: by a slip, or because that valuation was one.
type Later struct {
	Date      claims.Date `json:"Date"`
	SHA256    string      `json:"SHA256"`              // of the original then
	Overtaken bool        `json:"Overtaken,omitempty"` // the review has gone on since, at the earlier date
}

// Lapse is the warning of an override that lapsed. It is given at every run of its valuation.
type Lapse struct {
	Date  claims.Date `json:"Date"`
	Where string      `json:"Where"`
	Text  string      `json:"Text"`
}

// Setting is an [engine.Setting] as the record stores it.
type Setting struct {
	Key     string `json:"Key"`
	Value   string `json:"Value"`
	Segment string `json:"Segment"`
}

// Stored returns settings for the record.
func Stored(settings engine.Settings) (all []Setting) {
	for _, s := range settings.All() {
		all = append(all, Setting{Key: s.Key, Value: s.Value, Segment: s.Segment})
	}
	return all
}

// Settings undoes [Stored].
func Settings(stored []Setting) (settings engine.Settings, err error) {
	for _, s := range stored {
		err = errors.Join(err, settings.Add(engine.Setting{Key: s.Key, Value: s.Value, Segment: s.Segment}))
	}
	return settings, err
}

// HasDataOf reports whether the triangles are those that were recorded.
func (r *Record) HasDataOf(triangles []*claims.Triangle) bool {
	return slices.EqualFunc(r.Triangles, triangles, func(was Subject, t *claims.Triangle) bool { return was.HasDataOf(Describe(t)) })
}

// Valuation returns the latest date of its triangles, or 0.
func (r Record) Valuation() (latest claims.Date) {
	for _, t := range r.Triangles {
		latest = max(latest, t.Valuation)
	}
	return latest
}

// IsOlder reports whether another version wrote the results, so that a figure may since have been corrected.
func (r Record) IsOlder() bool { return r.Format < Format || r.Version != engine.Version() }

// OriginalFolder returns where the original was, given the folder of the results.
func (r Record) OriginalFolder(results string) string {
	if folder := filepath.FromSlash(r.Folder); filepath.IsAbs(folder) {
		return folder
	}
	return filepath.Join(results, filepath.FromSlash(r.Folder))
}

// SegmentStem returns the file name that triangles without a segment are named after.
func (r Record) SegmentStem() string {
	return cmp.Or(r.Stem, strings.TrimSuffix(r.Original, filepath.Ext(r.Original)))
}

const recordHeading = "runoff keeps here what it needs to read this workbook again. Do not change this sheet."

// Lines returns the record as the texts of a column. Base64 keeps spreadsheet programs from tidying it.
func (r Record) Lines() ([]string, error) {
	const length = 6000 // bytes, which come to 8,000 characters: well within a cell
	r.Format = Format
	data, err := json.Marshal(r)
	lines := []string{recordHeading}
	line := []byte(":")
	for piece := range slices.Chunk(data, length) {
		line = base64.StdEncoding.AppendEncode(line[:1], piece)
		lines = append(lines, string(line))
	}
	return lines, err
}

// ErrDamaged is Load's error for results whose record is gone or changed.
var ErrDamaged = errors.New("the hidden sheet on which runoff keeps its record has been changed or deleted")

const newerFormat = "it was written by a newer version of runoff (%s), in format %d, and this one reads up to format %d: upgrade runoff"

// Load returns nil for a book that is no results workbook.
func Load(ctx context.Context, book cells.Book) (*Record, error) {
	if !named.Has(book, RecordName) && !named.Has(book, OwnName(1)) {
		return nil, nil
	}
	sheet := named.TargetsOf(book).Sheet(RecordName)
	index := slices.IndexFunc(book.Contents().Sheets, func(s cells.Sheet) bool { return s.Name == sheet })
	if index < 0 {
		return nil, ErrDamaged
	}
	var text strings.Builder
	err := book.Scan(ctx, index, func(row cells.Row) error {
		if line, found := strings.CutPrefix(row.Cells[0].Text, ":"); found {
			text.WriteString(line)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	data, err := base64.StdEncoding.DecodeString(text.String())
	var r Record
	err = errors.Join(err, json.Unmarshal(data, &r))
	if r.Format > Format {
		return nil, fmt.Errorf(newerFormat, r.Version, r.Format, Format)
	}
	for n := range r.Triangles {
		r.Triangles[n].migrate()
	}
	if err != nil || r.Format < 1 || slices.ContainsFunc(slices.Concat(r.Triangles, r.Segments, r.Dormant), Subject.damaged) {
		return nil, ErrDamaged
	}
	return &r, nil
}
