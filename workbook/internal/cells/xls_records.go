package cells

import (
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"
)

// recordID is the type of a record in BIFF8, the format of Excel 97 to 2003.
type recordID uint16

const (
	recFormula     recordID = 0x0006
	recEOF         recordID = 0x000a
	recExternSheet recordID = 0x0017
	recName        recordID = 0x0018
	recDate1904    recordID = 0x0022
	recFilePass    recordID = 0x002f
	recContinue    recordID = 0x003c
	recBoundSheet  recordID = 0x0085
	recMulRK       recordID = 0x00bd
	recRichLabel   recordID = 0x00d6
	recXF          recordID = 0x00e0
	recSST         recordID = 0x00fc
	recLabelSST    recordID = 0x00fd
	recSupBook     recordID = 0x01ae
	recRecalcID    recordID = 0x01c1
	recNumber      recordID = 0x0203
	recLabel       recordID = 0x0204
	recBoolErr     recordID = 0x0205
	recString      recordID = 0x0207
	recArray       recordID = 0x0221
	recTable       recordID = 0x0236
	recRK          recordID = 0x027e
	recFormat      recordID = 0x041e
	recShared      recordID = 0x04bc
	recBOF         recordID = 0x0809

	recordHeader = 4 // bytes of type and length
)

// biff moves through records, and through the fields of each. A long record goes on in CONTINUE records.
// Reading past an end gives zeros and sets damaged, so that callers need check only once.
type biff struct {
	id      recordID
	data    []byte // what is unread of the record, up to its next CONTINUE
	rest    []byte // the stream after data
	damaged bool

	units []uint16
	text  []byte
}

// next moves to the next record. Every part ends in an EOF record, so running out is damage.
func (r *biff) next() bool {
	for r.continues() {
		r.advance()
	}
	r.id = r.advance()
	return !r.damaged
}

func (r *biff) advance() recordID {
	if len(r.rest) >= recordHeader {
		id, end := binary.LittleEndian.Uint16(r.rest), recordHeader+int(binary.LittleEndian.Uint16(r.rest[2:]))
		if id != 0 && end <= len(r.rest) { // zeros are what an interrupted copy leaves
			r.data, r.rest = r.rest[recordHeader:end], r.rest[end:]
			return recordID(id)
		}
	}
	r.fail()
	return 0
}

func (r *biff) fail() { r.data, r.rest, r.damaged = nil, nil, true }

func (r *biff) continues() bool {
	return len(r.rest) >= recordHeader && recordID(binary.LittleEndian.Uint16(r.rest)) == recContinue
}

// more reports whether the record has unread bytes, and brings some to hand.
func (r *biff) more() bool {
	for len(r.data) == 0 && r.continues() {
		r.advance()
	}
	return len(r.data) > 0
}

// field reads an unsigned number of size bytes.
func (r *biff) field(size int) uint64 {
	var v uint64
	for i := range size {
		if len(r.data) == 0 && !r.more() {
			r.fail()
			return 0
		}
		v |= uint64(r.data[0]) << (8 * i)
		r.data = r.data[1:]
	}
	return v
}

func (r *biff) byte() int { return int(r.field(1)) }
func (r *biff) word() int { return int(r.field(2)) }

func (r *biff) skip(size uint64) {
	for size > 0 && r.more() {
		n := min(size, uint64(len(r.data)))
		r.data, size = r.data[n:], size-n
	}
	if size > 0 {
		r.fail()
	}
}

// The flags that start a string.
const (
	wideChars   = 0x01
	hasPhonetic = 0x04
	hasRuns     = 0x08
)

// string reads the flags and characters of a string as UTF-8, which is valid until the next call.
func (r *biff) string(length int) []byte {
	if length == 0 && !r.more() {
		return nil // some writers leave out the flags of an empty string
	}
	flags := r.byte()
	var trailer uint64
	if flags&hasRuns != 0 {
		trailer += 4 * r.field(2)
	}
	if flags&hasPhonetic != 0 {
		trailer += r.field(4)
	}
	for r.units = r.units[:0]; len(r.units) < length && !r.damaged; {
		if len(r.data) == 0 {
			flags = r.byte() // each CONTINUE says anew how wide its characters are
			continue
		}
		r.units = append(r.units, uint16(r.field(1+flags&wideChars)))
	}
	r.skip(trailer)
	r.text = r.text[:0]
	for _, c := range utf16.Decode(r.units) {
		r.text = utf8.AppendRune(r.text, c)
	}
	return r.text
}
