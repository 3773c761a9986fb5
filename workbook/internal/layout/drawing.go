package layout

import (
	"bytes"
	"encoding/xml"
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/runoff/runoff/workbook/internal/splice"
)

// addCharts has excelize tie a drawing to the sheet, and then writes that drawing and its charts itself:
// excelize knows no whiskers, trend lines or saved points, and searches the whole workbook for each row that a chart covers.
func (s *Sheet) addCharts(m measures) error {
	const relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	if len(s.charts) == 0 {
		return nil
	}
	b, f := s.book, s.book.file
	cheapest := &excelize.Chart{Type: excelize.Pie, Dimension: excelize.ChartDimension{Width: 1, Height: 1}}
	if err := f.AddChart(s.name, "A1", cheapest); err != nil {
		return err
	}
	drawing := bytes.NewBufferString(xml.Header + `<xdr:wsDr xmlns:xdr="` + drawingML + `spreadsheetDrawing" xmlns:a="` + drawingML +
		`main" xmlns:c="` + drawingML + `chart" xmlns:r="` + relationships + `">`)
	links := bytes.NewBufferString(xml.Header + `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`)
	for n, c := range s.charts {
		if err := s.anchor(drawing, c, n+1, m); err != nil {
			return err
		}
		b.charts++ // excelize numbers parts by their count
		part := fmt.Sprintf("charts/chart%d.xml", b.charts)
		f.Pkg.Store("xl/"+part, c.xml(b.styles.family))
		fmt.Fprintf(links, `<Relationship Id="rId%d" Target="../%s" Type="%s/chart"/>`, n+1, part, relationships)
		if types := &f.ContentTypes.Overrides; n > 0 {
			entry := (*types)[0]
			entry.PartName, entry.ContentType = "/xl/"+part, excelize.ContentTypeDrawingML
			*types = append(*types, entry)
		}
	}
	b.drawings++
	part, linksPart := fmt.Sprintf("xl/drawings/drawing%d.xml", b.drawings), fmt.Sprintf("xl/drawings/_rels/drawing%d.xml.rels", b.drawings)
	f.Drawings.Delete(part)
	f.Relationships.Delete(linksPart)
	f.Pkg.Store(part, append(drawing.Bytes(), "</xdr:wsDr>"...))
	f.Pkg.Store(linksPart, append(links.Bytes(), "</Relationships>"...))
	return nil
}

const drawingML = "http://schemas.openxmlformats.org/drawingml/2006/"

// anchor ties a chart's corners to cells, so that it folds away with its rows.
func (s *Sheet) anchor(drawing *bytes.Buffer, c placedChart, number int, m measures) error {
	const digitEMU, marginPoints = 7 * 9525, 3 // a digit is 7 pixels wide
	corner := func(element string, digits float64, row int, points float64) (col int) {
		for col = c.at.left; digits >= m.width(col); col++ {
			digits -= m.width(col)
		}
		fmt.Fprintf(drawing, `<xdr:%s><xdr:col>%d</xdr:col><xdr:colOff>%d</xdr:colOff>`, element, col, int(digits*digitEMU))
		fmt.Fprintf(drawing, `<xdr:row>%d</xdr:row><xdr:rowOff>%d</xdr:rowOff></xdr:%s>`, row, int(points*pointEMU), element)
		return col
	}
	drawing.WriteString(`<xdr:twoCellAnchor>`)
	left := corner("from", c.offset, c.at.top, marginPoints)
	right := corner("to", c.offset+c.width()-0.01, c.at.top+c.rows()-1, m.line-marginPoints)
	fmt.Fprintf(drawing, `<xdr:graphicFrame macro=""><xdr:nvGraphicFramePr><xdr:cNvPr id="%d" name="Chart %d" descr="%s"/>`+
		`<xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr><xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm>`+
		`<a:graphic><a:graphicData uri="%schart"><c:chart r:id="rId%[2]d"/></a:graphicData></a:graphic></xdr:graphicFrame>`+
		`<xdr:clientData/></xdr:twoCellAnchor>`, number+1, number, splice.Escape(c.Title), drawingML)
	if over := s.covered(c, left, right-left+1); !over.IsZero() {
		return fmt.Errorf("the chart %q covers %s", c.Title, over.Address())
	}
	return nil
}

// covered returns a cell with a value under a chart, if there is one.
func (s *Sheet) covered(c placedChart, left, cols int) Range {
	for row := c.at.top; row < c.at.top+c.rows(); row++ {
		for col := left; col < left+cols; col++ {
			if s.peek(row, col).kind > blank {
				return s.At(row, col)
			}
		}
	}
	return Range{}
}
