package xmlscan

import (
	"bytes"
	"strconv"
	"unicode/utf8"
)

type attribute struct{ name, value []byte }

var (
	space    = [256]bool{' ': true, '\t': true, '\r': true, '\n': true}
	endsName = [256]bool{' ': true, '\t': true, '\r': true, '\n': true, '/': true, '>': true, '<': true, '=': true}
)

// token reads what b starts with and returns its length, which is 0 if b holds only part of it.
func (s *Scanner) token(b []byte) (Token, int) {
	switch {
	case len(b) < 2:
		return Done, 0
	case b[0] != '<':
		n := bytes.IndexByte(b, '<')
		if n < 0 {
			return Done, 0
		}
		s.text = s.resolve(b[:n])
		return Text, n
	case b[1] == '/':
		return s.endTag(b)
	case b[1] == '?':
		return Done, through(b, "<?", "?>")
	case b[1] == '!':
		return s.special(b)
	}
	return s.startTag(b)
}

// special reads a comment or a CDATA section. No spreadsheet has a document type.
func (s *Scanner) special(b []byte) (Token, int) {
	const cdata, cdataEnd = "<![CDATA[", "]]>"
	switch {
	case bytes.HasPrefix(b, []byte("<!--")):
		return Done, through(b, "<!--", "-->")
	case bytes.HasPrefix(b, []byte(cdata)):
		if n := through(b, cdata, cdataEnd); n > 0 {
			s.text = b[len(cdata) : n-len(cdataEnd)]
			return Text, n
		}
	case len(b) >= len(cdata):
		s.Fail(ErrSyntax)
	}
	return Done, 0
}

// through is the length of b up to the end of closing, or 0.
func through(b []byte, opening, closing string) int {
	i := bytes.Index(b[len(opening):], []byte(closing))
	if i < 0 {
		return 0
	}
	return len(opening) + i + len(closing)
}

func (s *Scanner) endTag(b []byte) (Token, int) {
	end := skipName(b, 2)
	i := skipSpace(b, end)
	if i == len(b) {
		return Done, 0
	}
	if b[i] != '>' || s.Depth() == 0 || !bytes.Equal(b[2:end], s.open[s.starts[s.Depth()-1]:]) {
		s.Fail(ErrSyntax)
		return Done, 0
	}
	s.pop()
	return End, i + 1
}

func (s *Scanner) startTag(b []byte) (Token, int) {
	i := skipName(b, 1)
	s.name, s.attrs = b[1:i], s.attrs[:0]
	for {
		if i = skipSpace(b, i); i == len(b) {
			return Done, 0
		}
		if b[i] == '>' || b[i] == '/' {
			break
		}
		i = s.attribute(b, i)
	}
	empty := b[i] == '/'
	if empty {
		if i++; i == len(b) {
			return Done, 0
		}
	}
	if b[i] != '>' || len(s.name) == 0 || len(s.name) > maxName || s.Depth() == maxDepth {
		s.Fail(ErrSyntax)
		return Done, 0
	}
	s.empty = empty
	s.starts = append(s.starts, len(s.open))
	s.open = append(s.open, s.name...)
	return Start, i + 1
}

// attribute reads the one at b[start:] and returns where it ends, or len(b) if it does not.
func (s *Scanner) attribute(b []byte, start int) int {
	end := skipName(b, start)
	equals := skipSpace(b, end)
	quote := skipSpace(b, equals+1)
	if quote >= len(b) {
		return len(b)
	}
	if end == start || b[equals] != '=' || b[quote] != '"' && b[quote] != '\'' || len(s.attrs) == maxAttrs {
		s.Fail(ErrSyntax)
		return len(b)
	}
	value := b[quote+1:]
	n := bytes.IndexByte(value, b[quote])
	if n < 0 {
		return len(b)
	}
	if name := b[start:end]; !bytes.HasPrefix(name, []byte("xmlns")) {
		s.attrs = append(s.attrs, attribute{local(name), value[:n]})
	}
	return quote + n + 2
}

func skipName(b []byte, i int) int {
	for i < len(b) && !endsName[b[i]] {
		i++
	}
	return i
}

func skipSpace(b []byte, i int) int {
	for i < len(b) && space[b[i]] {
		i++
	}
	return i
}

// resolve replaces references by their characters, and line ends by line feeds.
func (s *Scanner) resolve(b []byte) []byte {
	i := 0
	for i < len(b) && b[i] != '&' && b[i] != '\r' {
		i++
	}
	if i == len(b) {
		return b
	}
	out := s.scratch[:0]
	out = append(out, b[:i]...)
	for ; i < len(b); i++ {
		switch {
		case b[i] == '&':
			name, _, closed := bytes.Cut(b[i+1:], []byte(";"))
			r, known := reference(name)
			if !closed || !known {
				s.Fail(ErrSyntax)
				return nil
			}
			out = utf8.AppendRune(out, r)
			i += len(name) + 1
		case b[i] != '\r':
			out = append(out, b[i])
		case i+1 == len(b) || b[i+1] != '\n':
			out = append(out, '\n')
		}
	}
	s.scratch = out
	return out
}

var entities = map[string]rune{"amp": '&', "lt": '<', "gt": '>', "quot": '"', "apos": '\''}

func reference(name []byte) (rune, bool) {
	digits, numeric := bytes.CutPrefix(name, []byte("#"))
	if !numeric {
		r, known := entities[string(name)]
		return r, known
	}
	base := 10
	if hex, ok := bytes.CutPrefix(digits, []byte("x")); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(string(digits), base, 21)
	return rune(code), err == nil
}
