package splice

// This file finds and makes the boundaries between the blocks of a deflate stream (RFC 1951).

// blockAfter finds the first block that starts after at least least bytes of content.
// It returns the block's position in the stream in bits, and the size of the content before it.
func blockAfter(stream []byte, least int) (bit, size int, ok bool) {
	r := bitReader{stream: stream}
	for size < least {
		if last := r.bits(1); last == 1 {
			return 0, 0, false
		}
		switch r.bits(2) {
		case 0:
			r.at = (r.at + 7) &^ 7
			stored := r.bits(16)
			r.at, size = r.at+16+8*stored, size+stored
		case 1:
			size += r.skipBlock(fixedCodes())
		case 2:
			size += r.skipBlock(r.dynamicCodes())
		default:
			r.failed = true
		}
		if r.failed || r.at >= 8*len(stream) {
			return 0, 0, false
		}
	}
	return r.at, size, true
}

type bitReader struct {
	stream []byte
	at     int // in bits
	failed bool
}

func (r *bitReader) bits(n int) (value int) {
	if r.at+n > 8*len(r.stream) {
		r.failed = true
		return 0
	}
	for i := range n {
		value |= int(r.stream[r.at/8]>>(r.at%8)&1) << i
		r.at++
	}
	return value
}

// code lists the symbols of a Huffman code by their length in bits.
type code [16][]int

func newCode(lengths []int) *code {
	var c code
	for symbol, length := range lengths {
		c[length] = append(c[length], symbol)
	}
	return &c
}

// symbol uses that the codes of one length are consecutive and follow all shorter ones.
func (r *bitReader) symbol(c *code) int {
	rank := 0
	for _, symbols := range c[1:] {
		if rank = rank<<1 | r.bits(1); rank < len(symbols) {
			return symbols[rank]
		}
		rank -= len(symbols)
	}
	r.failed = true
	return 0
}

const endOfBlock = 256

// skipBlock passes over a block's symbols and returns the size of its content.
func (r *bitReader) skipBlock(literals, distances *code) (size int) {
	for !r.failed {
		switch s := r.symbol(literals); {
		case s < endOfBlock:
			size++
			continue
		case s == endOfBlock:
			return size
		case s < 265:
			size += s - 254
		case s == 285:
			size += 258
		default:
			extra := (s - 261) / 4
			size += 3 + (4+(s-261)%4)<<extra + r.bits(extra)
		}
		r.bits(max(0, r.symbol(distances)/2-1))
	}
	return size
}

func fixedCodes() (literals, distances *code) {
	var lengths []int
	for _, run := range [][2]int{{144, 8}, {112, 9}, {24, 7}, {8, 8}, {32, 5}} {
		lengths = repeat(lengths, run[1], run[0])
	}
	return newCode(lengths[:288]), newCode(lengths[288:])
}

var codeLengthOrder = []int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}

func (r *bitReader) dynamicCodes() (literals, distances *code) {
	nLiterals := r.bits(5) + 257
	nDistances := r.bits(5) + 1
	lengths := make([]int, len(codeLengthOrder))
	for _, symbol := range codeLengthOrder[:r.bits(4)+4] {
		lengths[symbol] = r.bits(3)
	}
	lengthCode := newCode(lengths)
	for lengths = nil; len(lengths) < nLiterals+nDistances; {
		switch s := r.symbol(lengthCode); {
		case s < 16:
			lengths = append(lengths, s)
		case s == 16 && len(lengths) > 0:
			lengths = repeat(lengths, lengths[len(lengths)-1], 3+r.bits(2))
		case s == 17:
			lengths = repeat(lengths, 0, 3+r.bits(3))
		default:
			lengths = repeat(lengths, 0, 11+r.bits(7))
		}
	}
	return newCode(lengths[:nLiterals]), newCode(lengths[nLiterals:])
}

func repeat(list []int, value, times int) []int {
	for range times {
		list = append(list, value)
	}
	return list
}

// emptyBlocks returns blocks without content that end so many bits into their last byte.
func emptyBlocks(bits int) []byte {
	w := bitWriter{stream: []byte{0}}
	if bits%2 == 1 {
		w.oddBlock()
	}
	for w.at%8 != bits {
		w.put(0b010, 3) // not the last block; fixed codes
		w.put(0, 7)     // its end
	}
	return w.stream
}

type bitWriter struct {
	stream []byte // with room for the next bit
	at     int
}

func (w *bitWriter) put(value, n int) {
	for i := range n {
		w.stream[w.at/8] |= byte(value>>i&1) << (w.at % 8)
		if w.at++; w.at%8 == 0 {
			w.stream = append(w.stream, 0)
		}
	}
}

// oddBlock writes an empty block of 95 bits. Its codes are complete, as strict readers demand:
// one bit each for the byte 0 and the end of the block, and likewise for two distances.
func (w *bitWriter) oddBlock() {
	w.put(0b100, 3) // not the last block; dynamic codes
	w.put(0, 5)     // 257 literals
	w.put(1, 5)     // 2 distances
	w.put(15, 4)    // 19 code lengths, of which 1 and 18 take a bit each
	for _, symbol := range codeLengthOrder {
		length := 0
		if symbol == 1 || symbol == 18 {
			length = 1
		}
		w.put(length, 3)
	}
	w.put(0, 1) // the byte 0
	for _, unused := range []int{138, 117} {
		w.put(1, 1)
		w.put(unused-11, 7)
	}
	w.put(0, 3) // the end of the block and the distances
	w.put(1, 1) // the block ends
}
