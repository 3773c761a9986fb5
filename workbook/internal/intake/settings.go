package intake

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/engine"
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

// ReadSettings returns a book's Settings sheet alone, or a [*claims.Refusal].
func ReadSettings(ctx context.Context, book cells.Book) (engine.Settings, error) {
	r := &reader{book: book, contents: book.Contents()}
	settings, _, err := r.readSettings(ctx, nil)
	return settings, r.verdict(ctx, err)
}

// readSettings returns the settings and the name of their sheet, if there is one.
func (r *reader) readSettings(ctx context.Context, skip []string) (settings engine.Settings, name string, err error) {
	index := slices.IndexFunc(r.contents.Sheets, func(s cells.Sheet) bool {
		return spelling.Same(s.Name, "Settings") && !slices.Contains(skip, s.Name)
	})
	if index < 0 {
		return settings, "", nil
	}
	s := &sheet{name: r.contents.Sheets[index].Name, window: everywhere}
	if err := r.book.Scan(ctx, index, s.keep); err != nil {
		return settings, "", err
	}
	var problems notes
	ours, segments := false, true
	for _, row := range s.order {
		key := s.row(row)[0]
		value, segment := s.at(row, int(key.Col)+1), s.at(row, int(key.Col)+2)
		if slices.Contains([]string{"setting", "settings", "key"}, spelling.Key(key.Text)) && value != nil {
			ours, segments = true, segment == nil || spelling.SenseOf(segment.Text).Has(spelling.Segment)
			continue
		}
		if value == nil {
			continue
		}
		ours = ours || slices.ContainsFunc(engine.SettingKeys(), func(k engine.SettingKey) bool { return spelling.Same(k.Key, key.Text) })
		given := engine.Setting{Key: key.shown(), Value: value.shown()}
		if segments {
			given.Segment = segment.shown()
		}
		if value.Kind == cells.Unsaved {
			problems.add(claims.Error, s.cellName(row, int(value.Col)), unsavedFormula)
		} else if err := settings.Add(given); err != nil {
			problems.add(claims.Error, s.cellName(row, int(key.Col)), "%s.", sentence(err))
		}
	}
	if !ours && len(problems) > 0 {
		r.add(claims.Warning, s.name, "The sheet has none of runoff's settings, so it sets nothing. `runoff settings` lists them.")
		return settings, "", nil
	}
	r.notes = append(r.notes, problems...)
	return settings, s.name, nil
}

func sentence(err error) string {
	text := strings.TrimSuffix(err.Error(), ".")
	if first, _, _ := strings.Cut(text, " "); first == "there" || first == "the" {
		return "T" + text[1:]
	}
	return text
}

// scope returns the only sheet to read, if any, and the part of a sheet.
func (r *reader) scope() (only string, window area, err error) {
	reading := r.reading("")
	only, window = reading.Sheet, everywhere
	if reference := reading.Range; reference != "" {
		if at := strings.LastIndex(reference, "!"); at >= 0 {
			only, reference = strings.ReplaceAll(strings.Trim(reference[:at], "'"), "''", "'"), reference[at+1:]
		}
		from, to, _ := strings.Cut(strings.ReplaceAll(reference, "$", ""), ":")
		left, top, err1 := excelize.CellNameToCoordinates(from)
		right, bottom, err2 := excelize.CellNameToCoordinates(to)
		if err1 != nil || err2 != nil {
			return "", window, fmt.Errorf("range cannot be %q: give a block like B4:L15", reading.Range)
		}
		window = area{min(top, bottom) - 1, min(left, right) - 1, max(top, bottom) - 1, max(left, right) - 1}
	}
	var names []string
	for _, s := range r.contents.Sheets {
		names = append(names, strconv.Quote(s.Name))
	}
	if only != "" && !slices.ContainsFunc(r.contents.Sheets, func(s cells.Sheet) bool { return strings.EqualFold(s.Name, only) }) {
		return "", window, fmt.Errorf("sheet cannot be %q: the file has %s", only, few(names))
	}
	return only, window, nil
}
