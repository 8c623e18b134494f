// Command girg generates geometric random graphs, and measures, converts, fits and compresses graph files.
// docs/command-line.md is its manual.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"girg/core/fault"
)

const (
	exitFailure   = 1
	exitWrongCall = 2
)

// signalled is the cause of a context that a signal has ended.
type signalled struct{ signal syscall.Signal }

func (s signalled) Error() string { return s.signal.String() }

func main() {
	signal.Ignore(syscall.SIGPIPE) // a write then fails with EPIPE, on any descriptor
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		received := <-signals
		signal.Stop(signals) // a second one ends the process at once
		cancel(signalled{received.(syscall.Signal)})
	}()
	status := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	if cause, ok := errors.AsType[signalled](context.Cause(ctx)); ok {
		// A shell stops its script only if the child has died of the signal.
		_ = syscall.Kill(os.Getpid(), cause.signal)
		time.Sleep(time.Second)
		status = 128 + int(cause.signal)
	}
	os.Exit(status)
}

// run carries out a call and returns its exit status.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	a := &app{stdout: stdout, stderr: stderr}
	root := a.rootCommand()
	root.SetArgs(args)
	if len(args) == 0 {
		root.SetOut(stderr)
		_ = root.Help()
		return exitWrongCall
	}
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil, errors.Is(err, syscall.EPIPE):
		return 0
	case ctx.Err() != nil:
		return exitFailure
	case a.started && !errors.Is(err, fault.ErrInvalid):
		fmt.Fprintf(stderr, "girg: %v\n", err)
		return exitFailure
	}
	fmt.Fprintf(stderr, "girg: %v\nSee '%s --help'.\n", err, command.CommandPath())
	return exitWrongCall
}
