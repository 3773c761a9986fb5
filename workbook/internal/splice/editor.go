package splice

import (
	"bytes"
	"encoding/xml"
	"html"
	"iter"
	"strings"
)

// editor steps through the tags of XML and changes it in place, so that whatever
// it is not told to change stays byte for byte. Changes go from left to right.
type editor struct {
	data []byte

	start, end int    // of the current tag
	fullName   []byte // with any prefix
	name       []byte // without
	closing    bool   // as in </a>
	empty      bool   // as in <a/>

	out    []byte
	copied int // data before this is in out
}

// next moves to the next tag, passing over text, comments and instructions.
func (e *editor) next() bool {
	for {
		at := bytes.IndexByte(e.data[e.end:], '<')
		if at < 0 {
			return false
		}
		e.start = e.end + at
		rest := e.data[e.start:]
		if len(rest) < 3 || rest[1] != '!' && rest[1] != '?' {
			return e.readTag(rest)
		}
		closer := ">"
		if bytes.HasPrefix(rest, []byte("<!--")) {
			closer = "-->"
		} else if bytes.HasPrefix(rest, []byte("<![CDATA[")) {
			closer = "]]>"
		}
		if at = bytes.Index(rest, []byte(closer)); at < 0 {
			return false
		}
		e.end = e.start + at + len(closer)
	}
}

func (e *editor) readTag(rest []byte) bool {
	from := 1
	if e.closing = len(rest) > 1 && rest[1] == '/'; e.closing {
		from++
	}
	at, local := from, from
	for ; at < len(rest) && rest[at] > ' ' && rest[at] != '>' && rest[at] != '/'; at++ {
		if rest[at] == ':' {
			local = at + 1
		}
	}
	e.fullName, e.name = rest[from:at], rest[local:at]
	for quote := byte(0); at < len(rest); at++ {
		switch c := rest[at]; {
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			e.empty, e.end = rest[at-1] == '/', e.start+at+1
			return true
		}
	}
	return false
}

// opens reports whether the tag starts an element of this name.
func (e *editor) opens(name string) bool { return !e.closing && string(e.name) == name }

// prefix returns the tag's namespace prefix with its colon, or "".
func (e *editor) prefix() string { return string(e.fullName[:len(e.fullName)-len(e.name)]) }

// span is an attribute of the current tag.
type span struct {
	name, value []byte
	start, end  int // from the space before the name to after the closing quote
}

func (e *editor) attributes() iter.Seq[span] {
	return func(yield func(span) bool) {
		for at := e.start + 1 + len(e.fullName); ; {
			rest := e.data[at:e.end]
			equals := bytes.IndexByte(rest, '=')
			if equals < 0 {
				return
			}
			open := equals + 1
			for open < len(rest)-1 && rest[open] <= ' ' {
				open++
			}
			length := bytes.IndexByte(rest[open+1:], rest[open])
			if length < 0 {
				return
			}
			a := span{bytes.TrimSpace(rest[:equals]), rest[open+1:][:length], at, at + open + length + 2}
			if at = a.end; !yield(a) {
				return
			}
		}
	}
}

func (e *editor) replace(from, to int, with string) {
	if e.out == nil {
		e.out = make([]byte, 0, len(e.data)+len(e.data)/16)
	}
	e.out = append(append(e.out, e.data[e.copied:from]...), with...)
	e.copied = to
}

// set gives an attribute a value, which must already be escaped.
func (e *editor) set(a span, value string) {
	if string(a.value) != value {
		e.replace(a.end-1-len(a.value), a.end-1, value)
	}
}

func (e *editor) drop(a span) { e.replace(a.start, a.end, "") }

// content moves to the end of the current element and returns where its content lies.
// The element must not hold another of its own name.
func (e *editor) content() (from, to int) {
	from = e.end
	if e.empty {
		return from, from
	}
	for name := e.fullName; e.next(); {
		if e.closing && bytes.Equal(e.fullName, name) {
			return from, e.start
		}
	}
	return from, from
}

// result returns the XML, and whether it has changed.
func (e *editor) result() ([]byte, bool) {
	if e.out == nil {
		return e.data, false
	}
	return append(e.out, e.data[e.copied:]...), true
}

// Escape makes text fit for an XML element, or for an attribute in double quotes.
func Escape(text string) string {
	if isPlain(text) && !strings.Contains(text, `"`) {
		return text
	}
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder cannot fail
	return b.String()
}

func unescape(text string) string {
	if inner, ok := strings.CutPrefix(text, "<![CDATA["); ok {
		return strings.TrimSuffix(inner, "]]>")
	}
	return html.UnescapeString(text)
}
