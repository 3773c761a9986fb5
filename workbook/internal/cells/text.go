package cells

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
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
		if field != "" && (field[0] == '"' || field[0] == ' ' || field[0] == '=') {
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
	if strings.HasPrefix(text[open:end], `="`) { // how exports keep Excel from dropping leading zeros
		open++
	}
	if open == end || text[open] != '"' {
		return text[start:end], end, nil
	}
	closing, doubled := closingQuote(text, open)
	if closing == len(text) {
		return "", 0, r.strayQuote()
	}
	field, after := text[open+1:closing], r.skipSpaces(closing+1)
	if !r.endsAt(after) {
		return r.looselyQuoted(start, open, closing)
	}
	if doubled {
		field = r.undouble(field)
	}
	return field, after, nil
}

func (r *records) endsAt(i int) bool { return i == len(r.text) || r.endsField[r.text[i]] }

// looselyQuoted reads a field that goes on after the quotation mark that should have closed it.
func (r *records) looselyQuoted(start, open, closing int) (string, int, error) {
	text := r.text
	if strings.ContainsAny(text[open:closing], "\r\n") {
		return "", 0, r.strayQuote() // it would swallow the rows between
	}
	if text[closing-1] == '\\' { // the writer escapes with backslashes
		for i := closing + 1; i < len(text) && text[i] != '\r' && text[i] != '\n'; i++ {
			if text[i] == '"' && text[i-1] != '\\' {
				if r.endsAt(i + 1) {
					return strings.ReplaceAll(text[open+1:i], `\"`, `"`), i + 1, nil
				}
				break
			}
		}
	}
	end := closing
	for !r.endsAt(end) {
		end++
	}
	return text[start:end], end, nil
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
