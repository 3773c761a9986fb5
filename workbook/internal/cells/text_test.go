package cells

import (
	"encoding/binary"
	"testing"
	"unicode/utf16"
)

func inUTF16(text string, order binary.AppendByteOrder) (data []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

var texts = map[string][]byte{
	"commas":                []byte("Année,12\n2020,\"1,5\"\n"),
	"semicolons":            []byte("Année;12\r\n2020;1,5\r\n"),
	"tabs and old Mac ends": []byte("Année\t12\r2020\t1,5"),
	"a mark":                []byte(utf8Mark + "Année;12\n2020;1,5\n\x1a"),
	"a named delimiter":     []byte("sep=|\nAnnée|12\n2020|1,5\n"),
	"quotes":                []byte(`"Année", "12"` + "\n" + `="2020","1,5",""`),
	"Windows-1252":          []byte("Ann\xe9e;12\n2020;1,5\n"),
	"UTF-16":                inUTF16("\ufeffAnnée\t12\n2020\t1,5\n", binary.LittleEndian),
	"UTF-16 without a mark": inUTF16("Année\t12\n2020\t1,5\n", binary.BigEndian),
}

func TestTextInEveryDialect(t *testing.T) {
	for name, data := range texts {
		t.Run(name, func(t *testing.T) {
			expect(t, data, "file 0,0 text Année", "file 0,1 text 12", "file 1,0 text 2020", "file 1,1 text 1,5")
		})
	}
}

func TestQuotedFields(t *testing.T) {
	expect(t, []byte("\"a \"\"b\"\"\nc\",5\" pipe\n\n,1"), "file 0,0 text a \"b\"\nc", `file 0,1 text 5" pipe`, "file 2,1 text 1")
}
