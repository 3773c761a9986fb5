package cells

import (
	"strings"
	"unicode/utf8"
)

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
	if strings.ContainsAny(field, ";\t|\"") || strings.Contains(field, ",") && !commasOfNumber(field) {
		return 0
	}
	weight := 1
	for _, c := range []byte(field) {
		if isDigit(c) {
			weight += 4
		}
	}
	return weight
}

// commasOfNumber is whether the commas in a field can be one decimal comma, or else thousands marks.
func commasOfNumber(field string) bool {
	const ornaments = "()+-$€£% "
	groups := strings.Split(strings.Trim(field, ornaments), ",")
	for i, group := range groups {
		_, digits := readDigits([]byte(group), 0, 0)
		switch {
		case group == "", strings.ContainsAny(group, "-/:"):
			return false
		case i == 0 && !isDigit(group[len(group)-1]), i > 0 && digits == 0:
			return false
		case i > 0 && len(groups) > 2 && digits != 2 && digits != 3: // India groups by two
			return false
		}
	}
	return true
}
