package intake

import (
	"strconv"
	"strings"

	"github.com/runoff/runoff/workbook/internal/cells"
	"github.com/runoff/runoff/workbook/internal/spelling"
)

type cell struct {
	cells.Cell
	taken bool // it belongs to a table that has been found
}

// shown returns the cell as a message or a name would quote it. A nil cell is empty.
func (c *cell) shown() string {
	switch {
	case c == nil:
		return ""
	case c.Kind == cells.Date && spelling.FromSerial(c.Number) != 0:
		return spelling.FromSerial(c.Number).String()
	case c.Kind == cells.Number || c.Kind == cells.Date:
		return strconv.FormatFloat(c.Number, 'f', -1, 64)
	case c.Kind == cells.Bool:
		return strconv.FormatBool(c.Number != 0)
	}
	return strings.TrimSpace(c.Text)
}

func (c *cell) quoted() string {
	const longest = 60
	if text := []rune(c.shown()); len(text) > longest {
		return strconv.Quote(string(text[:longest]) + "…")
	}
	return strconv.Quote(c.shown())
}

func (c *cell) label() spelling.Label {
	switch {
	case c == nil || c.Percent:
	case c.Kind == cells.Number:
		return spelling.NumberLabel(c.Number)
	case c.Kind == cells.Date:
		return spelling.DateLabel(c.Number)
	case c.Kind == cells.Text:
		return spelling.ParseLabel(c.Text)
	}
	return spelling.Label{}
}

func (c *cell) isNumber() bool {
	return c != nil && (c.Kind == cells.Number || c.Kind == cells.Text && spelling.ParseNumeral(c.Text).Valid())
}

// isFigure is false for a zero, which may stand for the future.
func (c *cell) isFigure() bool {
	return c.isNumber() && (c.Number != 0 || strings.ContainsAny(c.Text, "123456789"))
}

// isValue is true also for a percentage typed as text.
func (c *cell) isValue() bool {
	return c.isNumber() || c.hasDigits() && strings.HasSuffix(c.shown(), "%")
}

func (c *cell) hasDigits() bool { return strings.ContainsAny(c.shown(), "0123456789") }

func (c *cell) isWords() bool {
	return c != nil && c.Kind == cells.Text && !c.isNumber() && !spelling.IsNoFigure(c.Text)
}

func (c *cell) sense() spelling.Sense {
	if !c.isWords() {
		return 0
	}
	return spelling.SenseOf(c.Text)
}
