package cells

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/richardlehane/mscfb"
)

// openCompound reads the container of Office 97 to 2003, in which later versions keep encrypted files.
func openCompound(data []byte) (source, error) {
	doc, err := mscfb.New(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	streams := map[string]*mscfb.File{}
	for _, f := range doc.File {
		if len(f.Path) == 0 { // deeper streams belong to embedded objects
			streams[strings.ToLower(f.Name)] = f
		}
	}
	for _, name := range []string{"workbook", "book"} {
		if f := streams[name]; f != nil {
			stream, err := readStream(f, len(data))
			if err != nil {
				return nil, err
			}
			return openXLS(stream)
		}
	}
	switch {
	case streams["encryptedpackage"] != nil, streams["drmcontent"] != nil:
		return nil, errPassword
	case streams["worddocument"] != nil:
		return nil, errWord
	case streams["powerpoint document"] != nil:
		return nil, errPowerPoint
	case streams["__properties_version1.0"] != nil:
		return nil, refusal("The file is an e-mail, not a workbook. Save its attachment and use that.")
	}
	return nil, errUnknown
}

func readStream(f *mscfb.File, fileSize int) ([]byte, error) {
	if f.Size > int64(fileSize) {
		return nil, errDamaged
	}
	stream := make([]byte, f.Size)
	// One read takes mscfb a time that grows with the square of its length.
	for piece := range slices.Chunk(stream, 32<<10) {
		if _, err := io.ReadFull(f, piece); err != nil {
			return nil, err
		}
	}
	return stream, nil
}
