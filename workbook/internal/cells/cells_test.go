package cells

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"testing"
)

// dump writes every cell of a file as a line, such as "Paid 3,2 number 12.5".
func dump(ctx context.Context, data []byte) (lines []string, err error) {
	book, err := Open("file", data)
	if err != nil {
		return nil, err
	}
	for index, sheet := range book.Contents().Sheets {
		err := book.Scan(ctx, index, func(row Row) error {
			for _, c := range row.Cells {
				lines = append(lines, line(sheet.Name, row.Index, c))
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return lines, nil
}

func line(sheet string, row int, c Cell) string {
	kind := map[Kind]string{Number: "number", Date: "date", Text: "text", Bool: "bool", Error: "error", Unsaved: "unsaved"}[c.Kind]
	if c.Percent {
		kind = "percent"
	}
	if c.Formula {
		kind = "=" + kind
	}
	return fmt.Sprintf("%s %d,%d %s %s", sheet, row, c.Col, kind, cmp.Or(c.Text, strconv.FormatFloat(c.Number, 'f', -1, 64)))
}

func expect(t *testing.T, data []byte, want ...string) {
	t.Helper()
	got, err := dump(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	for i := range max(len(got), len(want)) {
		if i >= len(got) || i >= len(want) || got[i] != want[i] {
			t.Fatalf("from cell %d on, got %q, want %q", i, got[i:min(i+3, len(got))], want[i:min(i+3, len(want))])
		}
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func check(tb testing.TB, errs ...error) {
	tb.Helper()
	if err := errors.Join(errs...); err != nil {
		tb.Fatal(err)
	}
}

// zipped stores names and contents in turn, uncompressed so that tests can change them.
func zipped(parts ...string) []byte {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for part := range slices.Chunk(parts, 2) {
		must(io.WriteString(must(z.CreateHeader(&zip.FileHeader{Name: part[0], Method: zip.Store})), part[1]))
	}
	must(0, z.Close())
	return b.Bytes()
}

// handmade is a workbook with one sheet, S. Its style 1 is a date.
func handmade(about, rows, shared string) []byte {
	return zipped("[Content_Types].xml", "<Types/>",
		"xl/workbook.xml", `<workbook>`+about+`<sheets><sheet name="S" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Type="x/worksheet" Target="s.xml"/></Relationships>`,
		"xl/styles.xml", `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
		"xl/sharedStrings.xml", "<sst>"+shared+"</sst>", "xl/s.xml", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
}

// handmadeODS is a spreadsheet with one sheet, S.
func handmadeODS(rows string) []byte {
	return zipped(odsContent, `<document-content><body><spreadsheet><table name="S">`+rows+`</table></spreadsheet></body></document-content>`)
}
