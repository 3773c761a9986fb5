package splice

import (
	"math"
	"strconv"
	"strings"
)

// digitWidths are those of the usual default fonts, as a share of their size.
var digitWidths = map[string]float64{
	"calibri": 0.507, "carlito": 0.507, "aptos narrow": 0.507, "arial": 0.556, "helvetica": 0.556, "liberation sans": 0.556,
	"times new roman": 0.5, "tahoma": 0.546, "verdana": 0.636, "courier new": 0.6,
}

// narrowDigit stands for any other font, so that its columns err on the wide side.
const narrowDigit = 0.45

// stretch returns what keeps a column as wide in one style sheet's workbook as in another's.
// Widths count digits of the default font, and one that is too narrow shows #### for a figure.
func stretch(from, to *node) float64 {
	was, is := digitPixels(from), digitPixels(to)
	return max(was/is, math.Round(was)/math.Round(is)) // Excel rounds to whole pixels, and LibreOffice does not
}

func digitPixels(styles *node) float64 {
	const pixelsAPoint = 96.0 / 72
	font := styles.child("fonts").child("font")
	size, err := strconv.ParseFloat(font.child("sz").get("val"), 64)
	if err != nil || !(size >= 1 && size <= 409) {
		size = 11
	}
	share, known := digitWidths[strings.ToLower(font.child("name").get("val"))]
	if !known {
		share = narrowDigit
	}
	return size * pixelsAPoint * share
}

func stretched(width []byte, by float64) string {
	const widest = 255
	w, err := strconv.ParseFloat(string(width), 64)
	if err != nil || by == 1 {
		return string(width)
	}
	return strconv.FormatFloat(min(widest, w*by), 'f', 2, 64)
}
