package splice

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/runoff/runoff/workbook/internal/xlref"
)

// Comment is a note on a cell, or a whole thread of comments.
type Comment struct {
	Row, Col     int
	Author, Text string
}

// Comments returns those of a sheet, as plain text.
func (p *Package) Comments(sheet string) (all []Comment) {
	part := p.sheetPart(sheet)
	if part == "" || p.related(part, "comments") == "" {
		return nil
	}
	list, threads := p.peek(p.related(part, "comments")), p.threads(part)
	authors := list.child("authors").children
	for _, n := range list.child("commentList").children {
		_, at, ok := xlref.Parse(n.get("ref"))
		c := Comment{Row: at.Top, Col: at.Left, Text: threads[n.get("ref")]}
		if id := n.number("authorId"); c.Text == "" && 0 <= id && id < len(authors) {
			c.Author = unescape(authors[id].text)
		}
		if c.Text = cmp.Or(c.Text, plainText(n)); ok {
			all = append(all, c)
		}
	}
	return all
}

// threads returns each cell's threaded comments. The note that Excel keeps beside them only says that it cannot show them.
func (p *Package) threads(sheetPart string) map[string]string {
	part, people := p.related(sheetPart, "threadedComment"), p.related(p.workbook, "person")
	if part == "" || people == "" {
		return nil
	}
	names, threads := map[string]string{}, map[string]string{}
	for _, n := range p.peek(people).children {
		names[n.get("id")] = n.get("displayName")
	}
	for _, n := range p.peek(part).children {
		line := names[n.get("personId")] + ": " + unescape(n.child("text").text)
		threads[n.get("ref")] = strings.TrimPrefix(threads[n.get("ref")]+"\n"+line, "\n")
	}
	return threads
}

func plainText(n *node) string {
	if n.name == "t" {
		return unescape(n.text)
	}
	var text strings.Builder
	for _, child := range n.children {
		text.WriteString(plainText(child))
	}
	return text.String()
}

// afterLegacyDrawing are the elements of a sheet that must follow the drawing of its comments.
var afterLegacyDrawing = []string{
	"legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls", "webPublishItems", "tableParts", "extLst",
}

// AddComments gives a sheet comments, at most one to a cell. It reports false for a sheet that has comments or controls already.
func (p *Package) AddComments(sheet string, comments []Comment) bool {
	const id = "runoffComments"
	name := p.sheetPart(sheet)
	if name == "" || p.related(name, "vmlDrawing") != "" {
		return false
	}
	depth, placed := 0, false
	p.edit(name, func(e *editor) {
		if e.closing {
			depth--
		}
		if !placed && (depth == 0 && e.closing || depth == 1 && !e.closing && slices.Contains(afterLegacyDrawing, string(e.name))) {
			e.replace(e.start, e.start, fmt.Sprintf(`<legacyDrawing xmlns="%s" xmlns:r="%s" r:id="%s"/>`, mainNamespace, relationshipNamespace, id))
			placed = true
		}
		if !e.closing && !e.empty {
			depth++
		}
	})
	if p.part(relationshipsOf(name)) == nil {
		p.put(&part{name: relationshipsOf(name), tree: element("Relationships", "xmlns", packaging+"relationships")})
	}
	list := p.create(&part{name: "xl/comments1.xml", data: commentList(comments)}, typePrefix+"comments+xml")
	drawing := p.create(&part{name: "xl/drawings/vmlDrawing1.vml", data: commentBoxes(comments, 1000+p.sheetIndex(sheet))}, vmlType)
	p.tree(relationshipsOf(name)).add(
		element("Relationship", "Id", id, "Type", relationshipNamespace+"/vmlDrawing", "Target", relative(name, drawing)),
		element("Relationship", "Id", id+"List", "Type", relationshipNamespace+"/comments", "Target", relative(name, list)))
	return true
}

const vmlType = "application/vnd.openxmlformats-officedocument.vmlDrawing"

func commentList(comments []Comment) []byte {
	var authors []string
	var list bytes.Buffer
	for _, c := range comments {
		if !slices.Contains(authors, Escape(c.Author)) {
			authors = append(authors, Escape(c.Author))
		}
		fmt.Fprintf(&list, `<comment ref="%s" authorId="%d"><text><t xml:space="preserve">%s</t></text></comment>`,
			xlref.Cell(c.Row, c.Col), slices.Index(authors, Escape(c.Author)), Escape(c.Text))
	}
	return fmt.Appendf(nil, `%s<comments xmlns="%s"><authors><author>%s</author></authors><commentList>%s</commentList></comments>`,
		xmlHeader, mainNamespace, strings.Join(authors, "</author><author>"), &list)
}

// commentBoxes draws the boxes, without which Excel shows no comment. Their ids come in blocks of 1,024 that no two sheets may share.
func commentBoxes(comments []Comment, block int) []byte {
	const office = "urn:schemas-microsoft-com:"
	vml := fmt.Appendf(nil, `<xml xmlns:v="%svml" xmlns:o="%[1]soffice:office" xmlns:x="%[1]soffice:excel">`+
		`<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="%d"/></o:shapelayout>`+
		`<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe">`+
		`<v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>`, office, block)
	for n, c := range comments {
		lines := 3 + len(c.Text)/40 + strings.Count(c.Text, "\n")
		vml = fmt.Appendf(vml, `<v:shape id="_x0000_s%d" type="#_x0000_t202" fillcolor="#ffffe1" o:insetmode="auto" `+
			`style="position:absolute;width:180pt;height:%dpt;visibility:hidden"><v:textbox/>`+
			`<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/><x:Anchor>%d, 15, %d, 2, %d, 15, %d, 2</x:Anchor>`+
			`<x:AutoFill>False</x:AutoFill><x:Row>%[4]d</x:Row><x:Column>%[7]d</x:Column></x:ClientData></v:shape>`,
			1024*block+n+1, 15*lines, c.Col+1, c.Row, c.Col+4, c.Row+lines, c.Col)
	}
	return append(vml, "</xml>"...)
}
