package cells

import (
	"context"
	"errors"
	"fmt"

	"github.com/runoff/runoff/workbook/internal/cells/xmlscan"
)

// refusal is why a file cannot be read and what to do about it, in an actuary's words.
type refusal string

func (r refusal) Error() string { return string(r) }

const (
	saveAsXLSX = "Open it in Excel and use Save As to make an Excel Workbook (.xlsx)."
	repair     = "If it is still being copied, wait; otherwise open it in Excel and save it again, or fetch a fresh copy."
	splitUp    = "Split it, or remove what is not claims data."

	errEmpty    refusal = "The file is empty. Save or copy it again."
	errNoSheets refusal = "The workbook has no sheet with cells. Put the data on a worksheet and save it again."
	errDamaged  refusal = "The file is damaged or incomplete. " + repair
	errUnknown  refusal = "The file is neither a workbook nor a text table. Save the data as .xlsx, .xls, .ods or .csv."
	errArchive  refusal = "The file is a compressed archive, not a workbook. Unpack it and use the file inside."
	errXLSB     refusal = "The file is a binary workbook (.xlsb), which cannot be read. " + saveAsXLSX
	errOldXLS   refusal = "The file is in the format of Excel 95 or earlier, which cannot be read. " + saveAsXLSX
	errMarkup   refusal = "The file is a web page or XML, whatever its name says. " + saveAsXLSX

	errPassword refusal = "The file is protected by a password or a sensitivity label. Open it in Excel, remove the " +
		"protection (File, Info, Protect Workbook, Encrypt with Password) and save a copy as .xlsx."

	errPasswordODS refusal = "The file is protected by a password. Open it in LibreOffice and use Save As " +
		"to make a copy as .xlsx or .ods, without Save with password."

	errRepeated refusal = "The file repeats values over more than the limit of 10 million cells. " +
		"Clear the rows and columns that were filled to the edge of a sheet."
	errUnpacked refusal = "The file unpacks to more than the limit of 4 GB. " + splitUp
	errPadded   refusal = "The file unpacks to hundreds of times its size, which no claims data does, " +
		"and may pass the limit of 4 GB unpacked. " + saveAsXLSX
	errLongText refusal = "The file holds a single text longer than the limit of 8 MB. " + saveAsXLSX
	errColumns  refusal = "A row has more than the limit of 16,384 columns. Check that each record is on a line of its own."
	errRows     refusal = "The file has more than the limit of 50 million rows. " + splitUp
)

var errWord, errPowerPoint = notWorkbook("a Word document"), notWorkbook("a PowerPoint presentation")

func notWorkbook(what string) refusal {
	return refusal("The file is " + what + ", not a workbook. Put the data in a workbook and save it as .xlsx.")
}

// explain turns any fault met in reading a file into a refusal.
func explain(err error) error {
	var r refusal
	switch {
	case err == nil, errors.As(err, &r), errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return err
	case errors.Is(err, xmlscan.ErrTooLong):
		return errLongText
	}
	return errDamaged
}

// explainSheet is explain for a fault that lies in one sheet.
func explainSheet(err error, sheet string) error {
	if err = explain(err); errors.Is(err, errDamaged) {
		return refusal(fmt.Sprintf("The file is damaged or incomplete in sheet %q. %s", sheet, repair))
	}
	return err
}
