package xlref

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
)

// MaxName is the length of the longest sheet name, as [Length] counts it.
const MaxName = 31

// Quote returns a sheet's name as a formula writes it.
func Quote(sheet string) string { return "'" + strings.ReplaceAll(sheet, "'", "''") + "'" }

// Unquote undoes [Quote], and leaves a bare name alone.
func Unquote(sheet string) string {
	if !strings.HasPrefix(sheet, "'") {
		return sheet
	}
	return strings.ReplaceAll(strings.TrimSuffix(sheet[1:], "'"), "''", "'")
}

// Fold makes names equal that Excel takes for the same.
func Fold(name string) string {
	return strings.Map(func(r rune) rune { return unicode.ToLower(unicode.ToUpper(r)) }, name)
}

// Length counts UTF-16 units, as Excel does.
func Length(text string) int { return len(utf16.Encode([]rune(text))) }

// Shorten cuts a name to a [Length].
func Shorten(text string, limit int) string {
	for at, r := range text {
		if limit -= utf16.RuneLen(r); limit < 0 {
			return strings.TrimRight(text[:at], "' ,")
		}
	}
	return text
}

// FreeName returns a valid sheet name like wanted+ending that is not taken. It shortens and numbers only the first part.
func FreeName(wanted, ending string, taken func(name string) bool) string {
	const reserved = "History" // Excel keeps it for tracked changes
	wanted = strings.Trim(strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`[]:*?/\`, r) {
			return '_'
		}
		return r
	}, wanted), "'")
	for n, end := 2, ending; ; n, end = n+1, fmt.Sprintf(" (%d)%s", n, ending) {
		name := Shorten(wanted, MaxName-Length(end)) + end
		if name != "" && !strings.EqualFold(name, reserved) && !taken(name) {
			return name
		}
	}
}

// Among returns [FreeName]'s test for a list of names.
func Among(names []string) func(string) bool {
	return func(name string) bool {
		return slices.ContainsFunc(names, func(other string) bool { return Fold(other) == Fold(name) })
	}
}
