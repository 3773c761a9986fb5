package main

import (
	"github.com/runoff/runoff/engine/claims"
	"github.com/runoff/runoff/workbook/internal/layout"
)

// monthly returns n ages, so many months apart.
func monthly(step, n int) []float64 {
	ages := make([]float64, n)
	for k := range ages {
		ages[k] = float64(step * (k + 1))
	}
	return ages
}

// triangleBlock writes a triangle's headings and returns its cells, any premium in the last column.
func triangleBlock(s *layout.Sheet, origins int, ages []float64, premium bool) layout.Range {
	headings := make([]string, len(ages))
	if premium {
		headings = append(headings, "Premium")
	}
	cells := s.Table("Origin", make([]string, origins), headings)
	cells.Row(-1).SetNumbers(ages, layout.Header|layout.Right)
	return cells
}

// triangleSheet holds one triangle under its title. Premium may be nil.
func triangleSheet(s *layout.Sheet, title string, origins []claims.Period, ages []float64, rows [][]float64, premium []float64) {
	s.Title(title)
	s.Gap()
	cells := triangleBlock(s, len(rows), ages, premium != nil)
	cells.MinWidth(8)
	for i, row := range rows {
		cells.At(i, -1).Set(layout.Text(origins[i].Label, layout.General))
		cells.Row(i).SetNumbers(row, layout.Whole)
	}
	if premium != nil {
		cells.Col(len(ages)).SetNumbers(premium, layout.Whole)
	}
}

// aboutSheet says where a sample's figures come from.
func aboutSheet(book *layout.Book, title string, paragraphs ...string) {
	s := book.Sheet("", "About")
	s.TabForReading()
	s.Title(title)
	for _, p := range paragraphs {
		s.Gap()
		s.Paragraph(p, layout.General)
	}
}
