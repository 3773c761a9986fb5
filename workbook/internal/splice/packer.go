package splice

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"hash/crc32"
	"io"
	"runtime"
	"sync"

	"github.com/klauspost/compress/flate"
)

// blockSize is how much of a part is compressed on its own. Flushed blocks, end to end, are one stream.
const blockSize = 256 << 10

type deflater struct {
	*flate.Writer
	out bytes.Buffer
}

var deflaters = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, flate.BestSpeed) // only a wrong level fails
	return &deflater{Writer: w}
}}

// deflate compresses a piece of a stream. One that is not the last ends on a whole byte, so that another can follow.
func deflate(data []byte, last bool) ([]byte, error) {
	d := deflaters.Get().(*deflater)
	defer deflaters.Put(d)
	d.out.Reset()
	d.Reset(&d.out)
	finish := d.Flush
	if last {
		finish = d.Close
	}
	_, err := d.Write(data)
	err = errors.Join(err, finish())
	return bytes.Clone(d.out.Bytes()), err
}

// packer compresses what is written to it, a large part's blocks on all cores while more is being written.
type packer struct {
	packed
	block   []byte
	running []*block // oldest first
	err     error
}

type block struct {
	plain, deflated []byte
	err             error
	done            sync.WaitGroup
}

func pack(fill func(io.Writer) error) (packed, error) {
	p := packer{packed: packed{method: zip.Deflate}}
	err := fill(&p)
	last, errLast := deflate(p.block, true)
	for len(p.running) > 0 {
		p.collect()
	}
	p.pieces = append(p.pieces, last)
	return p.packed, cmp.Or(err, errLast, p.err)
}

func (p *packer) Write(data []byte) (int, error) {
	p.crc, p.size = crc32.Update(p.crc, crc32.IEEETable, data), p.size+uint64(len(data))
	rest := data
	for len(p.block)+len(rest) > blockSize {
		n := blockSize - len(p.block)
		b := &block{plain: append(p.block, rest[:n]...)}
		b.done.Go(func() { b.deflated, b.err = deflate(b.plain, false) })
		if p.running, rest = append(p.running, b), rest[n:]; len(p.running) > runtime.GOMAXPROCS(0) {
			p.block = p.collect()
		} else {
			p.block = make([]byte, 0, blockSize)
		}
	}
	p.block = append(p.block, rest...)
	return len(data), nil
}

// collect waits for the oldest block, and returns its room.
func (p *packer) collect() []byte {
	b := p.running[0]
	b.done.Wait()
	p.running, p.pieces = p.running[1:], append(p.pieces, b.deflated)
	p.err = cmp.Or(p.err, b.err)
	return b.plain[:0]
}
