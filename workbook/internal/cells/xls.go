package cells

import "fmt"

const (
	biff8       = 0x0600
	globalsPart = 0x0005
	sheetPart   = 0x0010

	xlsRows = 1 << 16
)

// xls reads a workbook of Excel 97 to 2003.
type xls struct {
	stored
	styles     styles
	tabs       []tab
	shared     int  // how many texts are shared; they come first in the table
	calculated bool // the program that saved the file says that it can calculate
	names      xlsNames
}

// tab is any sheet, charts and macros included.
type tab struct {
	Sheet
	offset    uint64
	worksheet bool
}

func openXLS(stream []byte) (source, error) {
	x := &xls{stored: stored{contents: Contents{Format: XLS}}}
	if err := x.readGlobals(&biff{rest: stream}); err != nil {
		return nil, err
	}
	x.styles.settle()
	x.contents.Date1904 = x.styles.date1904
	x.contents.Names = x.names.resolve(x.tabs)

	unclaimed := len(stream) // sheets that overlap would use it up
	for _, t := range x.tabs {
		if !t.worksheet {
			continue
		}
		part := stream[min(t.offset, uint64(len(stream))):]
		r := &biff{rest: part}
		patches := x.readSheet(r)
		if unclaimed -= len(part) - len(r.rest); r.damaged || unclaimed < 0 {
			return nil, explainSheet(errDamaged, t.Name)
		}
		x.addSheet(t.Sheet, patches)
		if len(patches) >= xlsRows && patches[len(patches)-1].row == xlsRows-1 {
			x.contents.Guesses = append(x.contents.Guesses, fmt.Sprintf("Sheet %q reaches row 65,536, the last that an "+
				".xls file can hold, and was taken to be complete. If rows were cut off, export it as .xlsx or .csv.", t.Name))
		}
	}
	return &x.stored, nil
}

func (x *xls) readGlobals(r *biff) error {
	switch {
	case !r.next() || r.id&0xff != recBOF&0xff:
		return errDamaged
	case r.id != recBOF || r.word() != biff8 || r.word() != globalsPart:
		return errOldXLS
	}
	for r.next() {
		switch r.id {
		case recEOF:
			return nil
		case recFilePass:
			return errPassword
		case recDate1904:
			x.styles.date1904 = r.word() != 0
		case recRecalcID:
			x.calculated = true
		case recFormat:
			id := r.word()
			x.styles.define(id, string(r.string(r.word())))
		case recXF:
			r.skip(2) // font
			x.styles.formats = append(x.styles.formats, r.word())
		case recBoundSheet:
			offset, state, kind := r.field(4), r.byte(), r.byte()
			x.tabs = append(x.tabs, tab{Sheet{string(r.string(r.byte())), state&3 != 0}, offset, kind == 0})
		case recSST:
			x.readSharedStrings(r)
		case recSupBook, recExternSheet, recName:
			x.names.read(*r)
		}
	}
	return errDamaged
}

func (x *xls) readSharedStrings(r *biff) {
	r.skip(4) // how often they are used
	for count := r.field(4); count > 0 && r.more(); count-- {
		x.shared = x.texts.add(r.string(r.word())) + 1
	}
}
