package main

import (
	"github.com/urfave/cli/v2"

	"github.com/runoff/runoff/cmd/runoff/internal/terminal"
	"github.com/runoff/runoff/engine"
)

func methodsCommand() *cli.Command {
	return &cli.Command{
		Name:        "methods",
		Usage:       "list the reserving methods",
		UsageText:   "runoff methods",
		Description: "The standard ones run unless you choose, as in --set methods=standard,munich or --set methods=all.",
		Before:      noArguments,
		Action: func(c *cli.Context) error {
			var table terminal.Table
			for _, m := range engine.Methods() {
				group := "on request"
				if m.Standard {
					group = "standard"
				}
				table.Add(m.ID, group, m.Summary)
			}
			return table.Write(c.App.Writer)
		},
	}
}
