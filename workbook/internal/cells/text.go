package cells

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"unicode/utf8"
)

// delimited is a text file with a record to a line.
type delimited struct {
	contents Contents
	text     string
}

func (d *delimited) Contents() Contents { return d.contents }

func openText(name string, data []byte) (source, error) {
	if uint64(len(data)) > maxUnpacked {
		return nil, errUnpacked
	}
	text, guess, err := decodeText(data)
	if err != nil {
		return nil, err
	}
	if err := checkText(text); err != nil {
		return nil, err
	}
	if len(text) > maxRows && strings.Count(text, "\n") > maxRows+1 {
		return nil, errRows
	}
	delimiter, text := findDelimiter(text)
	name = filepath.Base(name)
	sheet := Sheet{Name: strings.TrimSuffix(name, filepath.Ext(name))}
	d := &delimited{Contents{Format: CSV, Sheets: []Sheet{sheet}, Delimiter: rune(delimiter)}, text}
	if guess != "" {
		d.contents.Guesses = []string{guess}
	}
	return d, nil
}

func (d *delimited) scan(_ context.Context, _ int, visit func(Row) error) error {
	r := newRecords(d.text, byte(d.contents.Delimiter))
	for r.more() {
		if err := r.next(); err != nil {
			return err
		}
		if len(r.row.Cells) > 0 {
			if err := visit(r.row); err != nil {
				return err
			}
		}
	}
	return nil
}

// records splits a text into rows.
type records struct {
	text      string
	at        int
	endsField [256]bool
	row       Row
	texts     arena
	unquoted  []byte
}

func newRecords(text string, delimiter byte) *records {
	r := &records{text: text, row: Row{Index: -1}}
	r.endsField[delimiter], r.endsField['\r'], r.endsField['\n'] = true, true, true
	return r
}

func (r *records) more() bool { return r.at < len(r.text) }

// next reads a record into r.row.
func (r *records) next() error {
	text, start, cells := r.text, r.at, r.row.Cells[:0]
	r.row.Index++
	for col := 0; ; col++ {
		end := start
		for end < len(text) && !r.endsField[text[end]] {
			end++
		}
		field := text[start:end]
		if field != "" && (field[0] == '"' || field[0] == ' ') {
			var err error
			if field, end, err = r.unquote(start, end); err != nil {
				return err
			}
		}
		if field != "" {
			if col >= maxColumns {
				return errColumns
			}
			cells = append(cells, Cell{Text: field, Col: int32(col), Kind: Text})
		}
		if start = end + 1; end == len(text) || text[end] == '\n' || text[end] == '\r' {
			break
		}
	}
	if start < len(text) && text[start-1] == '\r' && text[start] == '\n' {
		start++
	}
	r.at, r.row.Cells = start, cells
	return nil
}

// unquote reads again a field that would be text[start:end] without quotation marks, and returns where it ends.
func (r *records) unquote(start, end int) (string, int, error) {
	text := r.text
	open := r.skipSpaces(start)
	if open == end || text[open] != '"' {
		return text[start:end], end, nil
	}
	closing, doubled := closingQuote(text, open)
	if closing == len(text) {
		return "", 0, r.strayQuote()
	}
	field, after := text[open+1:closing], r.skipSpaces(closing+1)
	if after < len(text) && !r.endsField[text[after]] {
		if strings.ContainsAny(field, "\r\n") {
			return "", 0, r.strayQuote() // it would swallow the rows between
		}
		for after < len(text) && !r.endsField[text[after]] {
			after++
		}
		return text[start:after], after, nil
	}
	if doubled {
		field = r.undouble(field)
	}
	return field, after, nil
}

func (r *records) skipSpaces(i int) int {
	for i < len(r.text) && r.text[i] == ' ' && !r.endsField[' '] {
		i++
	}
	return i
}

// closingQuote finds the partner of text[open], or the end of text, and says whether doubled marks lie between.
func closingQuote(text string, open int) (at int, doubled bool) {
	for at = open + 1; ; at += 2 {
		n := strings.IndexByte(text[at:], '"')
		if n < 0 {
			return len(text), doubled
		}
		if at += n; at+1 == len(text) || text[at+1] != '"' {
			return at, doubled
		}
		doubled = true
	}
}

func (r *records) undouble(field string) string {
	r.unquoted = r.unquoted[:0]
	for i := 0; i < len(field); i++ {
		if r.unquoted = append(r.unquoted, field[i]); field[i] == '"' {
			i++
		}
	}
	return r.texts.keep(r.unquoted)
}

func (r *records) strayQuote() error {
	return refusal(fmt.Sprintf("A quotation mark in row %d is never closed. "+
		"Remove it or, if the file was cut short, export it again.", r.row.Index+1))
}

// findDelimiter returns the delimiter, and the text without the sep= line that may name it.
func findDelimiter(text string) (byte, string) {
	if end := strings.IndexAny(text[:min(len(text), sampleSize)], "\r\n"); end > 0 {
		named, ok := strings.CutPrefix(strings.ToLower(strings.TrimPrefix(text[:end], `"`)), "sep=")
		if ok && named != "" && named[0] < utf8.RuneSelf && named[0] != '"' && strings.Trim(named[1:], named[:1]+`" `) == "" {
			return named[0], strings.TrimPrefix(strings.TrimPrefix(text[end:], "\r"), "\n")
		}
	}
	best, most := byte(','), 0
	for _, delimiter := range []byte("\t;,|") {
		if score := tidiness(text[:min(len(text), sampleSize)], delimiter); score > most {
			best, most = delimiter, score
		}
	}
	return best, text
}

// tidiness is how much of a sample a delimiter splits into single values. Counting delimiters
// would not do: triangles are ragged, and titles and decimal commas add to the count.
func tidiness(sample string, delimiter byte) int {
	score := 0
	for r := newRecords(sample, delimiter); r.more() && r.next() == nil; {
		if len(r.row.Cells) < 2 {
			continue
		}
		for _, c := range r.row.Cells {
			score += valueWeight(strings.TrimSpace(c.Text))
		}
	}
	return score
}

// valueWeight is 0 for a field that looks like several, and more the more digits a single value has.
func valueWeight(field string) int {
	weight := 1
	for i, c := range []byte(field) {
		switch {
		case isDigit(c):
			weight += 4
		case c == ';', c == '\t', c == '|', c == '"':
			return 0
		case c == ',' && (i == 0 || i+1 == len(field) || !isDigit(field[i-1]) || !isDigit(field[i+1])):
			return 0
		}
	}
	return weight
}
