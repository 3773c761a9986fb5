package splice

import (
	"archive/zip"
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/runoff/runoff/workbook/internal/cores"
)

// packed is a part's content as it stands in a zip.
type packed struct {
	pieces [][]byte // to be written one after another
	method uint16
	crc    uint32
	size   uint64 // unpacked
}

var errDamaged = errors.New("it is damaged")

func packedIn(archive []byte, f *zip.File) (packed, error) {
	offset, err := f.DataOffset()
	if err != nil {
		return packed{}, err
	}
	if offset > int64(len(archive)) || f.CompressedSize64 > uint64(len(archive))-uint64(offset) {
		return packed{}, io.ErrUnexpectedEOF
	}
	if f.Method != zip.Store && f.Method != zip.Deflate {
		return packed{}, zip.ErrAlgorithm
	}
	return packed{[][]byte{archive[offset:][:f.CompressedSize64]}, f.Method, f.CRC32, f.UncompressedSize64}, nil
}

func (c packed) header(name string) *zip.FileHeader {
	const version, namesInUTF8 = 20, 0x800
	h := &zip.FileHeader{
		Name: name, CreatorVersion: version, ReaderVersion: version, Flags: namesInUTF8,
		Method: c.method, CRC32: c.crc, UncompressedSize64: c.size,
	}
	for _, piece := range c.pieces {
		h.CompressedSize64 += uint64(len(piece))
	}
	return h
}

// unpacked gives the content to use as a stream.
func (c packed) unpacked(use func(io.Reader) error) error {
	readers := make([]io.Reader, len(c.pieces))
	for i, piece := range c.pieces {
		readers[i] = bytes.NewReader(piece)
	}
	r := readers[0]
	if len(readers) > 1 {
		r = io.MultiReader(readers...)
	}
	if c.method != zip.Deflate {
		return use(r)
	}
	inflater := inflaters.Get().(inflater)
	defer inflaters.Put(inflater)
	if err := inflater.Reset(r, nil); err != nil {
		return err
	}
	return use(inflater)
}

// head returns the first n bytes of the content, or all of it if there are fewer.
func (c packed) head(n uint64) ([]byte, error) {
	data := make([]byte, min(n, c.size))
	return data, c.unpacked(func(r io.Reader) error {
		_, err := io.ReadFull(r, data)
		return err
	})
}

// withHead replaces the first n bytes of the content, without ever holding all of it.
func (c packed) withHead(n int, head []byte) (packed, error) {
	return pack(func(w io.Writer) error {
		return c.unpacked(func(r io.Reader) error {
			sum := crc32.NewIEEE()
			_, errSkip := io.CopyN(sum, r, int64(n))
			_, err := io.Copy(w, io.MultiReader(bytes.NewReader(head), io.TeeReader(r, sum)))
			if err = cmp.Or(errSkip, err); err == nil && sum.Sum32() != c.crc {
				return errDamaged
			}
			return err
		})
	})
}

func (c packed) unpack() ([]byte, error) {
	const most = 1 << 30
	if c.size > most {
		return nil, errors.New("it is larger than 1 GB")
	}
	data, err := c.head(c.size)
	if err == nil && crc32.ChecksumIEEE(data) != c.crc {
		return nil, errDamaged
	}
	return data, err
}

type inflater interface {
	io.Reader
	flate.Resetter
}

var inflaters = sync.Pool{New: func() any { return flate.NewReader(bytes.NewReader(nil)) }}

// StartRows begins to write the sheets that were given rows by [Package.Fill], which must not be edited any more.
// The rest of the package may be. [Package.Write] calls it if nobody has.
func (p *Package) StartRows() {
	if p.rowsDone != nil {
		return
	}
	var sheets []*part
	var frames [][]byte // each sheet's XML around its rows
	for _, each := range p.parts {
		if _, filled := p.rows[each.name]; filled {
			sheets, frames = append(sheets, each), append(frames, p.read(each.name))
			each.tree, each.data = nil, nil
		}
	}
	p.rowsDone = cores.Start(func() error {
		errs := make([]error, len(sheets))
		cores.Each(sheets, func(n int, sheet *part) { sheet.packed, errs[n] = p.rows[sheet.name].pack(frames[n]) })
		return cmp.Or(errs...)
	})
}

func (p *Package) packAll() error {
	p.StartRows()
	errs := make([]error, len(p.parts))
	cores.Each(p.parts, func(n int, each *part) {
		if each.tree == nil && each.data == nil {
			return
		}
		each.packed, errs[n] = pack(func(w io.Writer) error {
			_, err := w.Write(p.read(each.name))
			return err
		})
	})
	return cmp.Or(p.rowsDone(), cmp.Or(errs...))
}

// sealer sums up a zip's directory. The sum goes in the zip's comment, which
// a spreadsheet program drops and any other edit leaves out of date.
type sealer []byte

func (s *sealer) add(h *zip.FileHeader) {
	*s = fmt.Appendf(*s, "%s %08x %d\n", h.Name, h.CRC32, h.UncompressedSize64)
}

func (s sealer) String() string { return fmt.Sprintf("runoff %x", sha256.Sum256(s)) }

// IsSealed reports whether a file is just as Write left it.
func IsSealed(data []byte) bool {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return false
	}
	var seal sealer
	for _, f := range archive.File {
		seal.add(&f.FileHeader)
	}
	return archive.Comment == seal.String()
}
