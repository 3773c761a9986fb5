package spelling

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const longestPhrase = 3 // words

var senses = sync.OnceValue(func() map[string]Sense {
	all := map[string]Sense{}
	for _, entry := range vocabulary {
		for word := range strings.FieldsSeq(entry.words) {
			all[word] |= entry.sense
		}
	}
	for sense, words := range ledgerWords {
		for word := range strings.FieldsSeq(words) {
			if all[word] == 0 || all[word].Has(Unknown) {
				all[word] |= sense | Unknown
			}
		}
	}
	return all
})

// Has reports whether s has any of the given senses.
func (s Sense) Has(some Sense) bool { return s&some != 0 }

// NamesRecoveries is false for claims that are "net of salvage" or "gross of salvage".
func (s Sense) NamesRecoveries() bool { return s.Has(Recovery) && !s.Has(Qualifier) }

// Only reports whether s says nothing but the given senses.
func (s Sense) Only(allowed Sense) bool { return s&^(allowed|Filler|Currency) == 0 }

// Months returns the length of the period that s names, or 0. It is 0 for weeks too.
func (s Sense) Months() int {
	switch s & Unit {
	case Month:
		return 1
	case Quarter:
		return 3
	case Half:
		return 6
	case Year:
		return 12
	}
	return 0
}

// word is a run of letters or of digits.
type word struct {
	plain      string // in lower case, without accents
	start, end int    // in the text
	digits     bool
	sense      Sense
}

// split also breaks between a small letter and a capital, as in AccidentDate.
func split(text string) []word {
	var words []word
	start, last := -1, ' '
	finish := func(end int) {
		if start >= 0 {
			words = append(words, word{plain: fold(text[start:end]), start: start, end: end, digits: isDigit(text[start])})
		}
		start = -1
	}
	for i, r := range text {
		digit := '0' <= r && r <= '9'
		if !digit && (!unicode.IsLetter(r) && !unicode.IsMark(r) || r == 'º') {
			finish(i)
			continue
		}
		if start >= 0 && (digit != isDigit(text[start]) || unicode.IsUpper(r) && unicode.IsLower(last)) {
			finish(i)
		}
		if start < 0 {
			start = i
		}
		last = r
	}
	finish(len(text))
	return words
}

func fold(text string) string {
	text = strings.ToLower(text)
	if utf8.RuneCountInString(text) == len(text) {
		return text
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsMark(r) {
			return -1
		}
		return r
	}, norm.NFKD.String(strings.NewReplacer("ß", "ss", "schäden", "schaeden").Replace(text)))
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// read splits a text and gives each word its sense. Digits have none.
func read(text string) []word {
	words := split(text)
	for i := 0; i < len(words); {
		sense, n := phraseAt(words[i:])
		for ; n > 0; i, n = i+1, n-1 {
			words[i].sense = sense
		}
	}
	for i, w := range words {
		switch {
		case w.sense == Without:
			mute(text, words[i:])
		case i+1 < len(words) && words[i+1].sense == Cumulative && slices.Contains(negations, w.plain):
			words[i].sense, words[i+1].sense = Incremental, Incremental
		case w.sense == Number && i+1 < len(words) && words[i+1].digits: // "table no. 3" counts nothing
			words[i].sense = Filler
		}
	}
	return words
}

// mute takes the sense from what a phrase such as "excluding case reserves" leaves out. "excluding theft" is part of a name.
func mute(text string, phrase []word) {
	phrase[0].sense = Filler
	for i := 1; i < len(phrase) && !strings.ContainsAny(text[phrase[i-1].end:phrase[i].start], ",;:()-"); i++ {
		if phrase[i].sense.Has(Unknown) {
			phrase[0].sense = Unknown
			return
		}
		phrase[i].sense = Filler
	}
}

// IsRemark reports whether a line is a note on a table rather than its title.
func IsRemark(line string) bool {
	words := read(line)
	return strings.HasPrefix(line, "*") || len(words) > 1 && words[0].sense == Remark && !words[1].digits
}

func phraseAt(words []word) (Sense, int) {
	if words[0].digits {
		return 0, 1
	}
	for n := min(longestPhrase, len(words)); n > 1; n-- {
		phrase := append(make([]byte, 0, 64), words[0].plain...)
		for _, w := range words[1:n] {
			phrase = append(append(phrase, '_'), w.plain...)
		}
		if sense, known := senses()[string(phrase)]; known {
			return sense, n
		}
	}
	return compound(words[0].plain), 1
}

// compound reads a word, which may be several written as one, such as Schadenjahr or lossdate.
func compound(plain string) Sense {
	const shortestPart, longestWord = 3, 32
	if sense, known := senses()[plain]; known {
		return sense
	}
	if len(plain) > longestWord {
		return Unknown
	}
	for cut := len(plain) - 2; cut >= shortestPart; cut-- {
		head, known := senses()[plain[:cut]]
		if !known {
			continue
		}
		for _, rest := range []string{plain[cut:], strings.TrimPrefix(plain[cut:], "s")} {
			if tail := compound(rest); tail != Unknown && (len(rest) >= shortestPart || len(rest) == 2 && tail.Has(Number|Day|Year)) {
				return head | tail
			}
		}
	}
	return Unknown
}

// SenseOf returns all that a text says.
func SenseOf(text string) Sense {
	var sense, besideInsured Sense
	for _, w := range read(text) {
		if sense |= w.sense; !w.sense.Has(Insured) {
			besideInsured |= w.sense
		}
	}
	if sense.Has(Insured) && besideInsured.Only(Count|Number|Earned|Unit|Amount) { // "Member months", unlike "Fleet policies"
		return sense&(Earned|Members|Month|Filler) | Premium | Exposure
	}
	sense &^= Insured | Members
	if strings.Contains(text, "%") {
		sense |= Ratio
	}
	if strings.Contains(text, "#") {
		sense |= Number
	}
	if sense.Has(Number) && sense.Has(Claims) { // "number of claims", unlike "claim number"
		sense = sense&^Number | Count
	}
	return sense
}

// Same reports whether two texts have the same words, whatever their case, accents and punctuation.
func Same(a, b string) bool { return Key(a) == Key(b) }

// Key returns a text's letters and digits alone, so that spellings of one name can be matched.
func Key(text string) string {
	var key strings.Builder
	for _, w := range split(text) {
		key.WriteString(w.plain)
	}
	return key.String()
}

// monthNamed returns the month from 1, or 0.
func monthNamed(plain string) int {
	if len(plain) < 3 {
		return 0
	}
	return monthsByName()[plain]
}

var monthsByName = sync.OnceValue(func() map[string]int {
	months := map[string]int{}
	for m, names := range monthNames {
		for name := range strings.FieldsSeq(names) {
			for n := 3; n <= len(name); n++ {
				months[name[:n]] = m + 1
			}
		}
	}
	delete(months, "jui") // juin or juillet
	return months
})
