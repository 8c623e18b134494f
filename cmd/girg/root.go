package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"girg/core"
	"girg/core/job"
	"girg/internal/failure"
)

// app holds what all commands share.
type app struct {
	stdout, stderr io.Writer
	threads        *int
	quiet, json    bool
	started        bool // the call has been parsed, so an error is no longer about its syntax
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "girg",
		Short: "Generate geometric inhomogeneous and hyperbolic random graphs",
		Long: `Generate geometric inhomogeneous and hyperbolic random graphs, and work with graph files.

Data goes to standard output; progress, notes and the seed go to standard error.
A file name of - means standard input or output. Numbers may be written as 1e6.
The exit status is 2 for a wrong call and 1 for a failure.`,
		Example: `  girg generate --model hrg -n 1e6 --avg-degree 10 --seed 1 -o g.metis
  girg stats g.metis --json
  girg convert g.metis g.mtx.gz`,
		Version:       fmt.Sprintf("%s (sampler version %d, vector path %s)", core.Version, core.SamplerVersion, core.SIMD()),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	// Python's names work as they are: --avg_degree is --avg-degree.
	root.SetGlobalNormalizationFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.ReplaceAll(name, "_", "-"))
	})
	flags := root.PersistentFlags()
	flags.Var(intFlag(&a.threads), "threads", "number of threads (default GIRG_NUM_THREADS, OMP_NUM_THREADS or all cores)")
	flags.BoolVarP(&a.quiet, "quiet", "q", false, "print no progress and no notes")
	flags.BoolVar(&a.json, "json", false, "print the result as JSON")
	root.AddCommand(a.generateCommand(), a.statsCommand(), a.convertCommand(), a.fitCommand(), a.pathCommand(), a.compressCommand())
	return root
}

// action adapts the work of a command to cobra.
func (a *app) action(work func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		a.started = true
		ctx := command.Context()
		if a.threads != nil {
			if *a.threads < 1 {
				return failure.Invalidf("--threads is %d, but must be at least 1", *a.threads)
			}
			ctx = job.WithThreads(ctx, *a.threads)
		}
		return work(ctx, args)
	}
}

// arguments accepts the given numbers of them, and shows the call's form otherwise.
func arguments(allowed ...int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		for _, count := range allowed {
			if len(args) == count {
				return nil
			}
		}
		return fmt.Errorf("the call must be %q, but its arguments are %q", command.UseLine(), args)
	}
}

func (a *app) notef(format string, args ...any) {
	if !a.quiet {
		fmt.Fprintf(a.stderr, "girg: "+format+"\n", args...)
	}
}

// print writes a command's result: the record with --json, and else the text.
func (a *app) print(record any, text string) error {
	if a.json {
		return writeJSON(a.stdout, record)
	}
	_, err := io.WriteString(a.stdout, text)
	return err
}

// printBeside writes the record of a command that has written files. It never mixes it into their data.
func (a *app) printBeside(record any, paths ...string) error {
	if !a.json {
		return nil
	}
	for _, path := range paths {
		if path == standardOutput {
			return writeJSON(a.stderr, record)
		}
	}
	return writeJSON(a.stdout, record)
}

func writeJSON(w io.Writer, record any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(record)
}
