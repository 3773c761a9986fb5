package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/runoff/runoff/engine"
)

// Flags keep what they parse, so each command gets its own.

func setFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "set", Usage: "give a setting as `KEY=VALUE`; may be repeated (see runoff settings)"}
}

func outFlag() cli.Flag {
	return &cli.StringFlag{Name: "out", Usage: "write into `DIR`"}
}

func jsonFlag() cli.Flag { return switchFlag("json", "print JSON, one line at a time") }

func quietFlag() cli.Flag { return switchFlag("quiet", "print only warnings and errors") }

func noWorkbookFlag() cli.Flag { return switchFlag("no-workbook", "write no file") }

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// givenSettings returns the settings of --set.
func givenSettings(c *cli.Context) (engine.Settings, error) {
	var settings engine.Settings
	for _, pair := range c.StringSlice("set") {
		key, value, ok := strings.Cut(pair, "=")
		if !ok {
			return settings, usagef("--set takes KEY=VALUE, not %q", pair)
		}
		if err := settings.Set(key, value); err != nil {
			return settings, usageError(err.Error())
		}
	}
	return settings, nil
}

func isSetting(key string) bool {
	return slices.ContainsFunc(engine.SettingKeys(), func(k engine.SettingKey) bool { return k.Key == key })
}

func noArguments(c *cli.Context) error {
	if c.Args().Present() {
		return usagef("%s takes no arguments", c.Command.Name)
	}
	return nil
}
