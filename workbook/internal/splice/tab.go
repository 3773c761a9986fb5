package splice

import (
	"archive/zip"
	"bytes"
	"hash/crc32"
	"slices"

	"github.com/klauspost/compress/flate"
)

// window is how far back a deflate stream may refer.
const window = 32 << 10

// selectTab selects or deselects a sheet. Excel groups selected sheets, so that typing in one changes all.
func (p *Package) selectTab(name string, selected bool) {
	sheet := p.part(name)
	if sheet.data == nil && sheet.tree == nil {
		head, err := sheet.packed.head(window)
		edited, seen, complete := withTab(head, selected)
		if err == nil && complete {
			if bytes.Equal(edited, head) {
				return
			}
			if repacked, ok := sheet.packed.replaceHead(seen, edited[:seen+len(edited)-len(head)]); ok {
				sheet.packed = repacked
				return
			}
		}
	}
	old := p.read(name)
	if edited, _, _ := withTab(old, selected); !bytes.Equal(edited, old) {
		p.put(&part{name: name, data: edited})
	}
}

// withTab edits the start of a sheet. It returns how many bytes it had
// to look at, and whether these held everything up to the last view.
func withTab(data []byte, selected bool) (edited []byte, seen int, complete bool) {
	e := editor{data: data}
	for !complete && e.next() {
		complete = e.opens("sheetData") || e.closing && string(e.name) == "sheetViews"
		if !e.opens("sheetView") {
			continue
		}
		if afterName := e.start + 1 + len(e.fullName); selected {
			e.replace(afterName, afterName, ` tabSelected="1"`)
		}
		for a := range e.attributes() {
			if string(a.name) == "tabSelected" && (selected || isTrue(string(a.value))) {
				e.drop(a)
			}
		}
	}
	edited, _ = e.result()
	return edited, e.end, complete
}

// replaceHead replaces the first n bytes of the content without recompressing the rest.
//
// A block that starts a whole window after those bytes cannot refer to them, nor can any later one.
// So only the blocks before it are compressed anew; then the old stream goes on, from the same bit of a byte.
// It reports false for content that ends before such a block.
func (c packed) replaceHead(n int, with []byte) (packed, bool) {
	if c.method != zip.Deflate || len(c.pieces) != 1 {
		return c, false
	}
	stream := c.pieces[0]
	bit, size, ok := blockAfter(stream, n+window)
	if !ok {
		return c, false
	}
	old, err := c.head(uint64(size) + 2*window)
	if err != nil || len(old) < size {
		return c, false
	}
	content := slices.Concat(with, old[n:])
	head := content[:size-n+len(with)]

	var fresh bytes.Buffer
	w := deflaters.Get().(*flate.Writer)
	defer deflaters.Put(w)
	w.Reset(&fresh)
	_, _ = w.Write(head) // a Buffer cannot fail
	_ = w.Flush()        // ends on a whole byte, without ending the stream
	joint := emptyBlocks(bit % 8)
	joint[len(joint)-1] |= stream[bit/8] &^ (1<<(bit%8) - 1)

	change := crc32.ChecksumIEEE(old[:size]) ^ crc32.ChecksumIEEE(head)
	replaced := packed{
		pieces: [][]byte{fresh.Bytes(), joint, stream[bit/8+1:]},
		method: zip.Deflate,
		crc:    c.crc ^ shiftCRC(change, c.size-uint64(size)),
		size:   c.size - uint64(n) + uint64(len(with)),
	}
	again, err := replaced.head(uint64(len(content)))
	return replaced, err == nil && bytes.Equal(again, content)
}

// shiftCRC returns what a difference between two CRCs becomes after the same n more bytes:
// its product with x to the power 8n, modulo the CRC's polynomial.
func shiftCRC(crc uint32, n uint64) uint32 {
	const x8 = 1 << (31 - 8)
	for power := uint32(x8); n > 0; n, power = n/2, multiplyCRC(power, power) {
		if n%2 == 1 {
			crc = multiplyCRC(crc, power)
		}
	}
	return crc
}

func multiplyCRC(a, b uint32) (product uint32) {
	for ; a != 0; a, b = a<<1, b>>1^crc32.IEEE*(b&1) {
		product ^= b * (a >> 31)
	}
	return product
}
