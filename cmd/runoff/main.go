// Runoff reserves insurance claims: workbooks of triangles or claim listings go in, and come
// back with filled triangles, IBNR tables and error measures. See runoff --help.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/inconshreveable/mousetrap"
)

func main() {
	tuneCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends it at once
	status := execute(ctx, os.Args[1:], os.Stdout, os.Stderr)
	if mousetrap.StartedByExplorer() { // the window would close before it is read
		fmt.Fprint(os.Stderr, "\nPress Enter to close.")
		_, _ = fmt.Scanln()
	}
	os.Exit(status)
}
