package main

import (
	"context"

	"github.com/urfave/cli/v2"

	"github.com/runoff/runoff/cmd/runoff/internal/job"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "say what each file holds and how it is read; fit nothing, write nothing",
		UsageText: "runoff check FILE... [flags]",
		Description: `Examples:
   runoff check motor.xlsx
   runoff check claims.csv --set date-order=dmy --json`,
		// It takes run's flags, so that a line can be tried with check first.
		Flags: []cli.Flag{outFlag(), setFlag(), jsonFlag(), noWorkbookFlag(), quietFlag()},
		Action: func(c *cli.Context) error {
			return eachFile(c, func(ctx context.Context, j job.Job) job.Outcome { return j.Check(ctx) })
		},
	}
}
