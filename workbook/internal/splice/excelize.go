package splice

import (
	"bytes"
	"errors"
	"io"
	"io/fs"

	"github.com/xuri/excelize/v2"
)

// Capture returns a workbook under construction as a package, without the cost of a zip between them.
func Capture(f *excelize.File) (*Package, error) {
	var c capture
	f.SetZipWriter(func(io.Writer) excelize.ZipWriter { return &c })
	if _, err := f.WriteToBuffer(); err != nil {
		return nil, err
	}
	p := &Package{byName: map[string]*part{}}
	for i, name := range c.names {
		p.put(&part{name: name, data: c.contents[i].Bytes()})
	}
	return p, p.findWorkbook()
}

type capture struct {
	names    []string
	contents []*bytes.Buffer
}

func (c *capture) Create(name string) (io.Writer, error) {
	c.names, c.contents = append(c.names, name), append(c.contents, new(bytes.Buffer))
	return c.contents[len(c.contents)-1], nil
}

func (c *capture) AddFS(fs.FS) error { return errors.ErrUnsupported }

func (c *capture) Close() error { return nil }
