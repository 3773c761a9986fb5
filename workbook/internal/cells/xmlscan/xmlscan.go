// Package xmlscan reads XML as a stream, in bounded memory and without allocating.
// It ignores namespaces, and reports a document that is cut short or wrongly nested.
package xmlscan

import (
	"bytes"
	"errors"
	"io"
	"iter"
)

const (
	// MaxToken bounds a tag, a comment or a text. Excel's longest text is a few dozen times shorter.
	MaxToken = 8 << 20

	maxDepth = 256
	maxName  = 1024
	maxAttrs = 1024
)

// The faults of a document. The reader's own errors are passed on as they are.
var (
	ErrSyntax  = errors.New("malformed XML")
	ErrTooLong = errors.New("XML token too long")
)

// Token is what a Scanner stands on.
type Token uint8

// The tokens. An empty element is a Start and an End.
const (
	Done Token = iota // the input has ended, or an error has occurred
	Start
	End
	Text
)

// Scanner moves through a document. The bytes that it returns are valid until it moves again.
type Scanner struct {
	src    io.Reader
	buf    []byte
	unread []byte // the end of buf
	eof    bool
	err    error

	open    []byte // the names of the open elements, joined
	starts  []int  // where each of them starts
	empty   bool   // the current element closes itself
	name    []byte
	attrs   []attribute
	text    []byte
	scratch []byte
}

// New returns a Scanner of UTF-8 that reads size bytes at a time.
func New(src io.Reader, size int) *Scanner {
	return &Scanner{src: src, buf: make([]byte, max(size, 16))}
}

// Fail stops the scan with err, unless that is nil or the scan has already failed.
func (s *Scanner) Fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

// Failed reports whether an error has stopped the scan.
func (s *Scanner) Failed() bool { return s.err != nil }

// Finish reads the rest of the input and returns the first error.
func (s *Scanner) Finish() error {
	for s.Next() != Done {
		continue
	}
	return s.err
}

// Depth is the number of open elements.
func (s *Scanner) Depth() int { return len(s.starts) }

// Name is the name of the element that has just started, without its prefix.
func (s *Scanner) Name() []byte { return local(s.name) }

// Text is the current Text token, with its references resolved.
func (s *Scanner) Text() []byte { return s.text }

// Attr is the value of the attribute with this name, whatever its prefix, or nil.
// It is valid until the next call.
func (s *Scanner) Attr(name string) []byte {
	for _, a := range s.attrs {
		if string(a.name) == name {
			return s.resolve(a.value)
		}
	}
	return nil
}

// Attrs yields the names, without prefixes, and the values of the current element's attributes.
func (s *Scanner) Attrs() iter.Seq2[[]byte, []byte] {
	return func(yield func(name, value []byte) bool) {
		for _, a := range s.attrs {
			if !yield(a.name, s.resolve(a.value)) {
				return
			}
		}
	}
}

// Children stops at each child of the current element and yields its name.
// Whatever the caller leaves unread of a child is skipped.
func (s *Scanner) Children() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for depth := s.Depth(); s.Child(depth) && yield(s.Name()); {
			continue
		}
	}
}

// Child moves to the next child of the element that is open at depth, or else to that element's end.
func (s *Scanner) Child(depth int) bool {
	for {
		switch token := s.Next(); {
		case token == Done || s.Depth() < depth:
			return false
		case token == Start && s.Depth() == depth+1:
			return true
		}
	}
}

// Skip moves to the end of the current element.
func (s *Scanner) Skip() {
	for depth := s.Depth(); s.Child(depth); {
		continue
	}
}

// AppendText moves to the end of the current element, appending all the text in it to dst.
func (s *Scanner) AppendText(dst []byte) []byte {
	for depth := s.Depth(); ; {
		switch token := s.Next(); {
		case token == Done || s.Depth() < depth:
			return dst
		case token == Text && len(dst)+len(s.text) > MaxToken:
			s.Fail(ErrTooLong)
		case token == Text:
			dst = append(dst, s.text...)
		}
	}
}

// Peek returns the input that is at hand, for a caller with a faster way to read common elements.
func (s *Scanner) Peek() []byte {
	if s.empty || s.err != nil {
		return nil
	}
	return s.unread
}

// Discard skips n of the bytes that Peek returned, which must be whole elements.
func (s *Scanner) Discard(n int) { s.unread = s.unread[n:] }

// Next moves to the next token.
func (s *Scanner) Next() Token {
	if s.empty && s.err == nil {
		s.empty = false
		s.pop()
		return End
	}
	for s.err == nil {
		token, n := s.token(s.unread)
		s.unread = s.unread[n:]
		switch {
		case s.err != nil:
		case token != Done:
			return token
		case n > 0: // a comment or a declaration
		case !s.eof:
			s.fill()
		case s.Depth() > 0 || len(bytes.TrimSpace(s.unread)) > 0:
			s.Fail(ErrSyntax)
		default:
			return Done
		}
	}
	return Done
}

// fill reads on, keeping the incomplete token.
func (s *Scanner) fill() {
	if len(s.unread) >= MaxToken {
		s.Fail(ErrTooLong)
		return
	}
	if len(s.unread) == len(s.buf) {
		s.buf = make([]byte, min(2*len(s.buf), MaxToken))
	}
	n := copy(s.buf, s.unread)
	for n < len(s.buf) && !s.eof && s.err == nil {
		more, err := s.src.Read(s.buf[n:])
		n += more
		if s.eof = errors.Is(err, io.EOF); !s.eof {
			s.Fail(err)
		}
	}
	s.unread = s.buf[:n]
}

func (s *Scanner) pop() {
	last := len(s.starts) - 1
	s.open, s.starts = s.open[:s.starts[last]], s.starts[:last]
}

func local(name []byte) []byte {
	for i, c := range name {
		if c == ':' {
			return name[i+1:]
		}
	}
	return name
}
