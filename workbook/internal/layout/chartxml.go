package layout

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"

	"github.com/runoff/runoff/workbook/internal/splice"
	"github.com/runoff/runoff/workbook/internal/xlref"
)

// pen is how one series is told from the others: by colour (Okabe and Ito's), and for a grey print by marker and dash.
type pen struct{ colour, marker, dash string }

var pens = []pen{
	{"0072B2", "circle", "solid"}, {"E69F00", "square", "dash"}, {"009E73", "triangle", "sysDot"}, {"1A1A1A", "diamond", "dashDot"},
	{"56B4E9", "x", "solid"}, {"D55E00", "plus", "dash"}, {"CC79A7", "star", "sysDot"}, {"8C8C8C", "dash", "dashDot"},
	{"7B3294", "circle", "dash"},
}

const (
	pointEMU      = 12700
	mostMarkers   = 30 // points in a series, past which markers run together
	mostTickMarks = 14
)

func (c Chart) pen(n int) pen {
	if !c.Ordered {
		return pens[n%len(pens)]
	}
	last := len(c.Series) - 1
	if n == last {
		return pen{"D55E00", "circle", "solid"}
	}
	shade := func(light, dark float64) int { return int(light + (dark-light)*float64(n+1)/float64(last)) }
	return pen{fmt.Sprintf("%02X%02X%02X", shade(0xC6, 0x08), shade(0xDB, 0x30), shade(0xEF, 0x6B)), "none", "solid"}
}

// chartXML writes DrawingML, whose elements must come in the schema's order.
type chartXML struct {
	bytes.Buffer
	Chart
}

func (x *chartXML) printf(format string, args ...any) { fmt.Fprintf(x, format, args...) }

func (c Chart) xml(font string) []byte {
	x := &chartXML{Chart: c}
	x.WriteString(xml.Header + `<c:chartSpace xmlns:c="http://schemas.openxmlformats.org/drawingml/2006/chart" ` +
		`xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"><c:roundedCorners val="0"/><c:chart>`)
	x.title(c.Title, `sz="1100" b="1"`, navy, "")
	x.WriteString(`<c:autoTitleDeleted val="0"/><c:plotArea><c:layout/>`)
	x.bars()
	x.lines()
	x.axes()
	x.WriteString(`</c:plotArea>`)
	if len(c.Series) > 1 {
		side := "b"
		if c.Ordered {
			side = "r"
		}
		x.printf(`<c:legend><c:legendPos val="%s"/>`, side)
		if c.Kind == Waterfall {
			x.WriteString(`<c:legendEntry><c:idx val="0"/><c:delete val="1"/></c:legendEntry>`)
		}
		x.WriteString(`<c:overlay val="0"/></c:legend>`)
	}
	x.printf(`<c:plotVisOnly val="0"/><c:dispBlanksAs val="gap"/></c:chart><c:spPr>%s%s</c:spPr>`, solid(white), stroke(silver, 0.75, "solid"))
	x.printf(`<c:txPr><a:bodyPr/><a:lstStyle/><a:p><a:pPr><a:defRPr sz="900">%s<a:latin typeface="%s"/></a:defRPr></a:pPr>`+
		`<a:endParaRPr lang="en-GB"/></a:p></c:txPr></c:chartSpace>`, solid(black), splice.Escape(font))
	return x.Bytes()
}

func (x *chartXML) title(text, font, colour, turn string) {
	if text != "" {
		x.printf(`<c:title><c:tx><c:rich><a:bodyPr%s/><a:lstStyle/><a:p><a:r><a:rPr lang="en-GB" %s>%s</a:rPr><a:t>%s</a:t></a:r></a:p>`+
			`</c:rich></c:tx><c:overlay val="0"/></c:title>`, turn, font, solid(colour), splice.Escape(xlref.Shorten(text, 255)))
	}
}

func (c Chart) isLine(s Series) bool {
	return c.Kind == Lines || c.Kind == Columns && (s.AsLine || s.AsPoints)
}

// group writes the lines, or the other series, between two pieces of XML if there are any.
func (x *chartXML) group(lines bool, start, end string, look func(Series, pen)) {
	started := false
	for n, s := range x.Series {
		if x.isLine(s) != lines {
			continue
		}
		if !started {
			x.WriteString(start)
			started = true
		}
		x.printf(`<c:ser><c:idx val="%d"/><c:order val="%[1]d"/>`, n)
		if s.NameAt.IsZero() {
			x.printf(`<c:tx><c:v>%s</c:v></c:tx>`, splice.Escape(xlref.Shorten(s.Name, 255)))
		} else {
			x.reference("tx", "str", s.NameAt)
		}
		look(s, x.pen(n))
		x.data(s, x.pen(n))
		if lines {
			x.WriteString(`<c:smooth val="0"/>`)
		}
		x.WriteString(`</c:ser>`)
	}
	if started {
		x.WriteString(end)
	}
}

const bothAxes = `<c:axId val="1"/><c:axId val="2"/>`

func (x *chartXML) waterfall() {
	fills := []string{"<a:noFill/>", solid(navy), solid(heatOrange), solid(heatBlue)}
	x.group(false, `<c:barChart><c:barDir val="col"/><c:grouping val="stacked"/><c:varyColors val="0"/>`,
		`<c:gapWidth val="40"/><c:overlap val="100"/>`+bothAxes+`</c:barChart>`, func(Series, pen) {
			x.printf(`<c:spPr>%s</c:spPr><c:invertIfNegative val="0"/>`, fills[0])
			fills = append(fills[1:], fills[0])
		})
}

func (x *chartXML) bars() {
	if x.Kind == Waterfall {
		x.waterfall()
		return
	}
	direction := "col"
	if x.Kind == Bars {
		direction = "bar"
	}
	x.group(false, `<c:barChart><c:barDir val="`+direction+`"/><c:grouping val="clustered"/><c:varyColors val="0"/>`,
		`<c:gapWidth val="60"/>`+bothAxes+`</c:barChart>`, func(s Series, p pen) {
			if p == pens[0] { // light enough for lines and whiskers to show on it
				p.colour = heatBlue
			}
			x.printf(`<c:spPr>%s</c:spPr><c:invertIfNegative val="0"/>`, solid(p.colour))
			if s.Lead {
				x.printf(`<c:dPt><c:idx val="0"/><c:invertIfNegative val="0"/><c:bubble3D val="0"/>`)
				x.printf(`<c:spPr>%s</c:spPr></c:dPt>`, solid(pens[1].colour))
			}
		})
}

func (x *chartXML) lines() {
	x.group(true, `<c:lineChart><c:grouping val="standard"/><c:varyColors val="0"/>`,
		`<c:marker val="1"/>`+bothAxes+`</c:lineChart>`, func(s Series, p pen) {
			line, size := stroke(p.colour, 1.75, p.dash), 5
			if s.AsPoints {
				line, size = `<a:ln w="12700"><a:noFill/></a:ln>`, 7
			} else if x.Categories.count() > mostMarkers && s.Values.count() > 1 {
				p.marker = "none"
			}
			x.printf(`<c:spPr>%s</c:spPr><c:marker><c:symbol val="%s"/><c:size val="%d"/><c:spPr>%s%s</c:spPr></c:marker>`,
				line, p.marker, size, solid(p.colour), stroke(p.colour, 0.75, "solid"))
		})
}

func (x *chartXML) data(s Series, p pen) {
	if s.Trend {
		x.printf(`<c:trendline><c:spPr>%s</c:spPr><c:trendlineType val="linear"/>`+
			`<c:dispRSqr val="0"/><c:dispEq val="0"/></c:trendline>`, stroke(p.colour, 1, "sysDot"))
	}
	if !s.Below.IsZero() {
		x.WriteString(`<c:errBars>`)
		if x.isLine(s) {
			x.WriteString(`<c:errDir val="y"/>`)
		}
		x.WriteString(`<c:errBarType val="both"/><c:errValType val="cust"/><c:noEndCap val="0"/>`)
		x.reference("plus", "num", s.Above)
		x.reference("minus", "num", s.Below)
		x.printf(`<c:spPr>%s</c:spPr></c:errBars>`, stroke(black, 1.25, "solid"))
	}
	x.reference("cat", "str", x.Categories)
	x.reference("val", "num", s.Values)
}

func (r Range) count() int { return r.rows * r.cols }

// reference names cells and saves their values, for viewers that do not read the sheet.
func (x *chartXML) reference(element, kind string, r Range) {
	x.printf(`<c:%s><c:%sRef><c:f>%s</c:f><c:%[2]sCache><c:ptCount val="%[4]d"/>`, element, kind, splice.Escape(r.FullAddress()), r.count())
	for n := range r.count() {
		switch c := r.sheet.peek(r.place(n)); {
		case c.kind == isNumber:
			x.printf(`<c:pt idx="%d"><c:v>%s</c:v></c:pt>`, n, strconv.FormatFloat(c.number, 'G', 15, 64))
		case c.kind == isText && kind == "str":
			x.printf(`<c:pt idx="%d"><c:v>%s</c:v></c:pt>`, n, splice.Escape(c.text))
		}
	}
	x.printf(`</c:%sCache></c:%[1]sRef></c:%s>`, kind, element)
}

func (x *chartXML) axes() {
	const upright, caption = ` rot="-5400000" vert="horz"`, `sz="900" b="0"`
	order, categorySide, valueSide, categoryTurn, valueTurn, crossing := "minMax", "b", "l", "", upright, "autoZero"
	skip := int(math.Ceil(float64(x.Categories.count()) / mostTickMarks))
	if x.Kind == Bars { // the first category on top, and the values still below
		order, categorySide, valueSide, categoryTurn, valueTurn, crossing, skip = "maxMin", "l", "b", upright, "", "max", 1
	}
	x.printf(`<c:catAx><c:axId val="1"/><c:scaling><c:orientation val="%s"/></c:scaling>`, order)
	x.printf(`<c:delete val="0"/><c:axPos val="%s"/>`, categorySide)
	x.title(x.CategoryTitle, caption, slate, categoryTurn)
	x.printf(`<c:numFmt formatCode="General" sourceLinked="0"/><c:majorTickMark val="none"/><c:minorTickMark val="none"/>`+
		`<c:tickLblPos val="low"/><c:spPr>%s</c:spPr><c:crossAx val="2"/><c:crosses val="autoZero"/><c:auto val="0"/>`+
		`<c:lblAlgn val="ctr"/><c:lblOffset val="100"/><c:tickLblSkip val="%d"/><c:noMultiLvlLbl val="0"/></c:catAx>`,
		stroke(slate, 0.75, "solid"), skip)

	bounds, unit := x.scale()
	x.printf(`<c:valAx><c:axId val="2"/><c:scaling><c:orientation val="minMax"/>%s</c:scaling><c:delete val="0"/><c:axPos val="%s"/>`+
		`<c:majorGridlines><c:spPr>%s</c:spPr></c:majorGridlines>`, bounds, valueSide, stroke(silver, 0.5, "solid"))
	x.title(x.ValueTitle, caption, slate, valueTurn)
	x.printf(`<c:numFmt formatCode="%s" sourceLinked="0"/><c:majorTickMark val="none"/><c:minorTickMark val="none"/>`+
		`<c:tickLblPos val="nextTo"/><c:spPr><a:ln><a:noFill/></a:ln></c:spPr><c:crossAx val="1"/><c:crosses val="%s"/>`+
		`<c:crossBetween val="between"/>%s</c:valAx>`,
		splice.Escape(formatCodes[x.Format.format()]), crossing, unit)
}

// scale starts bars at zero, and leaves room for whiskers, which LibreOffice would cut off.
func (x *chartXML) scale() (bounds, unit string) {
	if x.Kind == Waterfall {
		return fmt.Sprintf(`<c:min val="%g"/>`, x.Floor), ""
	}
	low, high, whiskers := 0.0, 0.0, false
	for _, s := range x.Series {
		for n := range s.Values.count() {
			v := s.Values.numberAt(n)
			low, high, whiskers = min(low, v-s.Below.numberAt(n)), max(high, v+s.Above.numberAt(n)), whiskers || s.Above.numberAt(n) > 0
		}
	}
	if x.Kind == Lines || low < 0 {
		return "", ""
	}
	if !whiskers || high <= 0 {
		return `<c:min val="0"/>`, ""
	}
	const headroom, ticks = 1.1, 4 // for a selection to grow into
	step := math.Pow10(int(math.Floor(math.Log10(headroom * high / ticks))))
	for _, times := range []float64{1, 2, 5, 10} {
		if times*step*ticks >= headroom*high {
			step *= times
			break
		}
	}
	top := step * math.Ceil(headroom*high/step)
	return fmt.Sprintf(`<c:max val="%g"/><c:min val="0"/>`, top), fmt.Sprintf(`<c:majorUnit val="%g"/>`, step)
}

func (r Range) numberAt(n int) float64 {
	if r.IsZero() {
		return 0
	}
	return r.sheet.peek(r.place(n)).number
}

func solid(colour string) string {
	return `<a:solidFill><a:srgbClr val="` + colour + `"/></a:solidFill>`
}

func stroke(colour string, points float64, dash string) string {
	return fmt.Sprintf(`<a:ln w="%d">%s<a:prstDash val="%s"/></a:ln>`, int(points*pointEMU), solid(colour), dash)
}
