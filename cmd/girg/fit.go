package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"girg/core"
	"girg/core/fit"
	"girg/core/model"
)

type fitOptions struct {
	format string
	kind   model.Kind
	dim    *int
	scale  *float64
	seed   *uint64
}

func (a *app) fitCommand() *cobra.Command {
	var o fitOptions
	command := &cobra.Command{
		Use:   "fit FILE",
		Short: "Find the model whose samples resemble a network",
		Long: `Find the model whose samples' largest components match the network's in size, average degree,
spread of degrees and clustering. Print target against achieved, and the command that samples it.`,
		Example: `  girg fit network.graph
  girg fit network.graph --dim 2 --scale 10 --seed 1 --json`,
		Args: arguments(1),
		RunE: a.action(func(ctx context.Context, args []string) error { return a.fit(ctx, &o, args[0]) }),
	}
	inputFormatFlag(command, &o.format, "format")
	choiceFlag(command, &o.kind, "model", "girg or hrg (default girg)", "girg", "hrg")
	command.Flags().Var(intFlag(&o.dim), "dim", "girg: dimension (default 1)")
	command.Flags().Var(floatFlag(&o.scale), "scale", "how many times the network's vertices the model has (default 1)")
	command.Flags().Var(seedFlag(&o.seed), "seed", "seed of the search (default a fresh one, which is printed)")
	return command
}

// fitRecord has the model's parameters under the names of the flags of generate.
type fitRecord struct {
	Parameters map[string]any `json:"parameters"`
	Command    string         `json:"command"`
	Seed       uint64         `json:"seed"`
	fit.Report
}

func (a *app) fit(ctx context.Context, o *fitOptions, path string) error {
	g, _, err := a.read(ctx, path, o.format)
	if err != nil {
		return err
	}
	defer g.Close()
	record := fitRecord{Seed: seedOrFresh(o.seed)}
	a.notef("seed %d", record.Seed)
	m, err := withBar(ctx, a, "fitting", func(ctx context.Context) (m *core.Model, err error) {
		m, record.Report, err = fit.Fit(ctx, g, fit.Options{Kind: o.kind, Dim: valueOr(o.dim, 1), Scale: valueOr(o.scale, 1), Seed: record.Seed})
		return m, err
	})
	if err != nil {
		return err
	}
	record.describe(m.Params())
	return a.print(record, fmt.Sprintf("%s\n\n%s\n", record.Report, record.Command))
}

// describe lists the parameters that a fit can set.
func (r *fitRecord) describe(p model.Params) {
	r.Parameters, r.Command = map[string]any{}, "girg generate"
	add := func(name, flag string, value any) {
		r.Parameters[name] = value
		r.Command += fmt.Sprint(" ", flag, " ", value)
	}
	add("model", "--model", p.Kind)
	add("n", "-n", *p.N)
	for _, number := range []struct {
		name, flag string
		value      *float64
	}{
		{"avg_degree", "--avg-degree", p.AvgDegree}, {"constant", "--constant", p.Constant}, {"radius", "--radius", p.Radius},
		{"ple", "--ple", p.PLE}, {"temperature", "--temperature", &p.Temperature},
	} {
		if number.value != nil {
			add(number.name, number.flag, *number.value)
		}
	}
	if p.Kind == model.GIRG {
		add("dim", "--dim", *p.Dim)
		add("falloff", "--falloff", p.Falloff)
	}
	if p.DeterministicWeights {
		add("weights", "--weights", "deterministic")
	}
}
