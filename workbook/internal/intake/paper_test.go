package intake

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/runoff/runoff/workbook/internal/cells"
)

// paper is a sheet as someone types it. A figure becomes a number and 2024-12-31 a date,
// unless an apostrophe comes first; =5 is a formula saved as 5, and = one without a value.
type paper [][]string

// text makes a row of each line, with | between the cells.
func text(lines ...string) (p paper) {
	for _, line := range lines {
		p = append(p, strings.Split(line, "|"))
	}
	return p
}

func words(s string) []string { return strings.Split(s, "|") }

func series(format string, first, step, n int) (labels []string) {
	for i := range n {
		labels = append(labels, fmt.Sprintf(format, first+i*step))
	}
	return labels
}

func figureText(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

func wide(corner string, origins, ages []string, rows [][]float64) paper {
	p := paper{append([]string{corner}, ages...)}
	for i, row := range rows {
		line := make([]string, len(ages)+1)
		line[0] = origins[i]
		for k, v := range row {
			line[k+1] = figureText(v)
		}
		p = append(p, line)
	}
	return p
}

func stack(parts ...paper) paper { return slices.Concat(parts...) }

func beside(parts ...paper) paper {
	for i, p := range parts {
		parts[i] = p.turned()
	}
	return stack(parts...).turned()
}

func (p paper) turned() (t paper) {
	for i, row := range p {
		for k, c := range row {
			if k == len(t) {
				t = append(t, make([]string, len(p)))
			}
			t[k][i] = c
		}
	}
	return t
}

func (p paper) under(titles ...string) paper { return stack(text(titles...), p) }

func (p paper) with(row, col int, c string) paper {
	p = p.turned().turned()
	p[row][col] = c
	return p
}

// spelt rewrites the cells that are not labels.
func (p paper) spelt(spell func(string) string) paper {
	p = p.turned().turned()
	for _, row := range p[1:] {
		for k := 1; k < len(row); k++ {
			row[k] = spell(row[k])
		}
	}
	return p
}

func (p paper) filled(future string) paper {
	return p.spelt(func(c string) string {
		if c == "" {
			return future
		}
		return c
	})
}

func (p paper) insert(at int, lines ...string) paper { return stack(p[:at], text(lines...), p[at:]) }

func (p paper) upsideDown() paper {
	p = slices.Clone(p)
	slices.Reverse(p[1:])
	return p
}

func (p paper) csv(delimiter string) []byte {
	var b strings.Builder
	for _, row := range p {
		for k, c := range row {
			if c = strings.TrimLeft(c, "'="); strings.ContainsAny(c, delimiter+"\"\n") {
				c = `"` + strings.ReplaceAll(c, `"`, `""`) + `"`
			}
			if k > 0 {
				b.WriteString(delimiter)
			}
			b.WriteString(c)
		}
		b.WriteString("\n")
	}
	return []byte(b.String())
}

func typedCell(entry string) (c cells.Cell) {
	if entry == "=" {
		return cells.Cell{Kind: cells.Unsaved, Formula: true}
	}
	entry, c.Formula = strings.CutPrefix(entry, "=")
	number, percent := strings.CutSuffix(entry, "%")
	if v, err := strconv.ParseFloat(number, 64); err == nil && strings.Trim(number, "-.0123456789") == "" {
		c.Kind, c.Number, c.Percent = cells.Number, v, percent
	} else if day, err := time.Parse(time.DateOnly, entry); err == nil {
		c.Kind, c.Number = cells.Date, float64(day.Unix()/86400+25569)
	} else if c.Kind, c.Text = cells.Text, strings.TrimPrefix(entry, "'"); entry[0] == '#' {
		c.Kind = cells.Error
	}
	return c
}

type tab struct {
	name   string
	paper  paper
	hidden bool
}

// tabs is a workbook that was never a file.
type tabs []tab

func one(p paper) tabs { return tabs{{name: "Sheet1", paper: p}} }

func (b tabs) Contents() cells.Contents {
	contents := cells.Contents{Format: cells.XLSX}
	for _, t := range b {
		contents.Sheets = append(contents.Sheets, cells.Sheet{Name: t.name, Hidden: t.hidden})
	}
	return contents
}

func (b tabs) Scan(_ context.Context, sheet int, visit func(cells.Row) error) error {
	for i, line := range b[sheet].paper {
		row := cells.Row{Index: i}
		for k, entry := range line {
			if entry != "" && entry != "'" {
				c := typedCell(entry)
				c.Col = int32(k)
				row.Cells = append(row.Cells, c)
			}
		}
		if row.Cells == nil {
			continue
		}
		if err := visit(row); err != nil {
			return err
		}
	}
	return nil
}
