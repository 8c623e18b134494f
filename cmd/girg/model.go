package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"girg/core"
	"girg/core/graph"
	"girg/core/graphio"
	"girg/core/model"
	"girg/internal/failure"
)

// modelFlags holds a flag for each parameter of a model, under its name in Python.
type modelFlags struct {
	params                            model.Params
	temperature                       *float64
	fromVertices                      string
	weights, positions, radii, angles string // files
}

func (f *modelFlags) addFlags(command *cobra.Command) {
	flags, p := command.Flags(), &f.params
	choiceFlag(command, &p.Kind, "model", "girg or hrg (default girg, or hrg if a radius, radii or angles are given)", "girg", "hrg")
	flags.VarP(intFlag(&p.N), "n", "n", "number of vertices")
	flags.Var(floatFlag(&p.AvgDegree), "avg-degree", "expected average degree (default 10)")
	flags.Var(floatFlag(&p.PLE), "ple", "power-law exponent, above 1; inf makes all weights 1 (default 2.5)")
	flags.VarP(floatFlag(&f.temperature), "temperature", "T", "0 for a threshold graph; more gives longer edges (default 0)")
	choiceFlag(command, &p.Order, "order", "random, or spatial for ids that follow a curve through space (default random)", "random", "spatial")
	flags.Var(floatFlag(&p.Constant), "constant", "girg: the constant of the edge rule, instead of --avg-degree")
	flags.Var(intFlag(&p.Dim), "dim", "girg: dimension (default 1)")
	choiceFlag(command, &p.Distance, "distance", "girg: max, euclidean, min, or a function such as 'min(0, max(1, 2))' (default max)", "max", "euclidean", "min")
	choiceFlag(command, &p.Space, "space", "girg: torus or cube (default torus)", "torus", "cube")
	choiceFlag(command, &p.Falloff, "falloff", "girg: power or logistic (default power)", "power", "logistic")
	fileFlag(command, &f.weights, "weights", "", "girg: `FILE` of weights, or the word deterministic (default drawn)")
	fileFlag(command, &f.positions, "positions", "", "girg: `FILE` of positions (default drawn)")
	flags.Var(floatFlag(&p.Radius), "radius", "hrg: the disk's radius R, instead of --avg-degree")
	fileFlag(command, &f.radii, "radii", "", "hrg: `FILE` of radii (default drawn)")
	fileFlag(command, &f.angles, "angles", "", "hrg: `FILE` of angles (default drawn)")
	fileFlag(command, &f.fromVertices, "from-vertices", "", "`FILE` with all coordinates to supply: a vertex table, .hyp or .npz")
}

// model returns the model, and the labels of any supplied vertices.
func (f *modelFlags) model(ctx context.Context, a *app) (*core.Model, graph.Labels, error) {
	p, weights := f.params, f.weights
	p.Temperature = valueOr(f.temperature, 0)
	if weights == "deterministic" {
		p.DeterministicWeights, weights = true, ""
	}
	var labels graph.Labels
	// A file of its own replaces an array of --from-vertices.
	for _, source := range [][2]string{{"", f.fromVertices}, {"weights", weights}, {"positions", f.positions}, {"radii", f.radii}, {"angles", f.angles}} {
		array, path := source[0], source[1]
		if path == "" {
			continue
		}
		g, _, err := a.readWith(ctx, graphio.ReadCoordinates, path, array)
		if err != nil {
			return nil, labels, err
		}
		defer g.Close() // after core.New has made its copy
		if err := supply(&p, g.Coordinates, array); err != nil {
			return nil, labels, err
		}
		if !hasLabels(labels) {
			labels = graph.Labels{Names: g.Labels.Names, Numbers: slices.Clone(g.Labels.Numbers)}
		}
	}
	if p.Kind == "" && (p.Radius != nil || p.Radii != nil || p.Angles != nil) {
		p.Kind = model.HRG
	}
	if p.N == nil && p.Weights == nil && p.Positions == nil && p.Radii == nil && p.Angles == nil {
		return nil, labels, failure.Invalidf("n is missing; give the number of vertices, as in -n 1e6, or supply them with --from-vertices")
	}
	m, err := core.New(p)
	return m, labels, err
}

// supply sets the named array, or all that there are if the name is empty.
func supply(p *model.Params, c graph.Coordinates, array string) error {
	wanted := func(name string) bool { return array == "" || array == name }
	if wanted("weights") && !p.DeterministicWeights {
		p.Weights = c.Weights
	}
	if wanted("positions") && c.Positions != nil {
		if p.Dim != nil && *p.Dim != c.Dim {
			return failure.Invalidf("dim is %d, but the positions have dimension %d", *p.Dim, c.Dim)
		}
		p.Positions, p.Dim = c.Positions, new(c.Dim)
	}
	if wanted("radii") {
		p.Radii = c.Radii
	}
	if wanted("angles") {
		p.Angles = c.Angles
	}
	return nil
}
