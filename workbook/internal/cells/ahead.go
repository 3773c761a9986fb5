package cells

import "io"

const (
	blockSize   = 256 << 10
	blocksAhead = 4
)

// aheadReader reads its source in a goroutine, so that inflating and scanning overlap.
type aheadReader struct {
	filled, spare chan []byte
	err           error // why the source ended; set before filled is closed
	block         []byte
	at            int
}

func readAhead(src io.Reader) *aheadReader {
	r := &aheadReader{filled: make(chan []byte, blocksAhead), spare: make(chan []byte, blocksAhead)}
	for range blocksAhead {
		r.spare <- make([]byte, blockSize)
	}
	go r.fill(src)
	return r
}

func (r *aheadReader) fill(src io.Reader) {
	defer close(r.filled)
	for block := range r.spare {
		n := 0
		for n < blockSize && r.err == nil {
			var more int
			more, r.err = src.Read(block[n:blockSize])
			n += more
		}
		r.filled <- block[:n]
		if r.err != nil {
			return
		}
	}
}

func (r *aheadReader) Read(p []byte) (int, error) {
	for r.at == len(r.block) {
		if r.block != nil {
			r.spare <- r.block
		}
		r.block, r.at = <-r.filled, 0
		if r.block == nil {
			return 0, r.err
		}
	}
	n := copy(p, r.block[r.at:])
	r.at += n
	return n, nil
}

// stop returns once the goroutine has finished.
func (r *aheadReader) stop() {
	close(r.spare)
	for range r.filled {
		continue
	}
}
