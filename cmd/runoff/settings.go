package main

import (
	"cmp"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/runoff/runoff/cmd/runoff/internal/terminal"
	"github.com/runoff/runoff/engine"
)

func settingsCommand() *cli.Command {
	return &cli.Command{
		Name:        "settings",
		Usage:       "list the settings and their defaults",
		UsageText:   "runoff settings",
		Description: "--set KEY=VALUE beats a workbook's Settings sheet, which beats the default.",
		Before:      noArguments,
		Action: func(c *cli.Context) error {
			var table terminal.Table
			for _, k := range engine.SettingKeys() {
				help := k.Help
				if k.Choices != nil {
					help += " (" + strings.Join(k.Choices, ", ") + ")"
				}
				table.Add(k.Key, cmp.Or(k.Default, "-"), help)
			}
			return table.Write(c.App.Writer)
		},
	}
}
