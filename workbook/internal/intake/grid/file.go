package grid

import (
	"strings"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// File is what holds for all of a file's sheets. It does not change while they are read.
type File struct {
	cells.Contents
	Name      string         // names the segment where no title or sheet does
	Says      spelling.Sense // in its name
	Settings  engine.Settings
	KeepGrain bool // see intake.Options
	readings  map[string]engine.Reading
}

// NewFile works out each segment's reading settings once.
func NewFile(contents cells.Contents, name string, settings engine.Settings) *File {
	f := &File{Contents: contents, Name: name, Says: spelling.SenseOf(name), Settings: settings, readings: map[string]engine.Reading{}}
	for _, s := range append(settings.All(), engine.Setting{}) {
		f.readings[strings.ToLower(s.Segment)] = settings.Reading(s.Segment)
	}
	return f
}

// Reading returns a segment's reading settings, or with no segment the file's.
func (f *File) Reading(segment string) engine.Reading {
	if own, has := f.readings[strings.ToLower(segment)]; has {
		return own
	}
	return f.readings[""]
}
