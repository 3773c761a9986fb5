package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/runoff/runoff/templates"
)

func newCommand() *cli.Command {
	return &cli.Command{
		Name:      "new",
		Usage:     "write a blank workbook to fill in",
		UsageText: "runoff new " + strings.Join(templates.Kinds(), "|") + " [FILE] [flags]",
		Description: `It never overwrites a file.

Examples:
   runoff new triangles                   writes triangles.xlsx
   runoff new listing claims-2025.xlsx`,
		Flags:  []cli.Flag{outFlag(), quietFlag()},
		Action: writeTemplate,
	}
}

func writeTemplate(c *cli.Context) error {
	kind := c.Args().First()
	content, known := templates.Blank(kind)
	switch {
	case c.NArg() == 0 || c.NArg() > 2:
		return usagef("new takes one of %s, and perhaps a file name", strings.Join(templates.Kinds(), ", "))
	case !known:
		return usagef("there is no template %q; did you mean %s?", kind, nearest(kind, templates.Kinds()))
	}
	path := cmp.Or(c.Args().Get(1), kind)
	switch extension := strings.ToLower(filepath.Ext(path)); extension {
	case ".xlsx":
	case ".xls", ".xlsm", ".xlsb", ".ods", ".csv":
		return usagef("a template is an .xlsx file, which Excel would not open as %s", extension)
	default:
		path += ".xlsx"
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(c.String("out"), path)
	}
	if err := create(path, content); err != nil {
		return err
	}
	if !c.Bool("quiet") {
		fmt.Fprintf(c.App.Writer, "Wrote %s. Its first sheet says how to fill it in.\n", path)
	}
	return nil
}

func create(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists already and is left as it is; give another name", path)
	} else if err != nil {
		return err
	}
	_, err = f.Write(content)
	if err = errors.Join(err, f.Close()); err != nil {
		_ = os.Remove(path)
	}
	return err
}
