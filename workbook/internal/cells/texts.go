package cells

import (
	"bytes"
	"context"
	"strings"
	"sync"
	"unicode/utf8"
)

// arena makes strings that share blocks of memory, so that a text costs no allocation of its own.
type arena struct{ block strings.Builder }

func (a *arena) keep(text []byte) string {
	text = validUTF8(text)
	if len(text) > a.block.Cap()-a.block.Len() {
		size := min(2*a.block.Cap()+256, 64<<10)
		a.block.Reset()
		a.block.Grow(max(size, len(text)))
	}
	a.block.Write(text)
	return a.block.String()[a.block.Len()-len(text):]
}

func validUTF8(text []byte) []byte {
	if utf8.Valid(text) {
		return text
	}
	return bytes.ToValidUTF8(text, []byte(string(utf8.RuneError)))
}

// stringTable is the texts that a workbook's cells refer to by number.
type stringTable struct {
	joined strings.Builder
	ends   []int
}

// add returns the number of the text.
func (t *stringTable) add(text []byte) int {
	text = validUTF8(text)
	t.joined.Grow(len(text)) // doubles, where Write would grow by a quarter
	t.joined.Write(text)
	t.ends = append(t.ends, t.joined.Len())
	return len(t.ends) - 1
}

func (t *stringTable) at(i int) (string, bool) {
	if i < 0 || i >= len(t.ends) {
		return "", false
	}
	start := 0
	if i > 0 {
		start = t.ends[i-1]
	}
	return t.joined.String()[start:t.ends[i]], true
}

// lazy is a value that is loaded when first needed. A load that fails, perhaps by being cancelled, is not kept.
type lazy[T any] struct {
	mu    sync.Mutex
	value *T
}

func (l *lazy[T]) get(ctx context.Context, load func(context.Context, *T) error) (*T, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.value == nil {
		value := new(T)
		if err := load(ctx, value); err != nil {
			return nil, explain(err)
		}
		l.value = value
	}
	return l.value, nil
}
