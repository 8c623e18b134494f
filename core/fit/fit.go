// Package fit finds a model whose samples resemble a given network. docs/fit.md describes the method.
package fit

import (
	"context"
	"fmt"
	"math"

	"girg/core"
	"girg/core/graph"
	"girg/core/model"
	"girg/internal/failure"
	"girg/internal/random"
)

// Options says what to fit. Only Kind has a default.
type Options struct {
	Kind  model.Kind // default GIRG
	Dim   int        // of a GIRG, from 1; an HRG takes 0 or 1
	Scale float64    // the size of the samples' largest components, in multiples of the network's
	Seed  uint64
}

// A model larger than both this many edges and the network is fitted at the larger of those sizes.
var maxSearchEdges = 2e6

// Fit returns a model whose samples' largest components match that of g in size (times o.Scale), average
// degree, spread of degrees and mean clustering. Where no model does, it returns the nearest that it
// found, and the report warns. A GIRG has deterministic weights, so that every sample has the fitted
// spread, not only their mean.
//
// The result depends on g and o alone. The cost is that of some hundred samples of a small network, and
// of some dozen of a large one.
func Fit(ctx context.Context, g *graph.Graph, o Options) (*core.Model, Report, error) {
	if err := check(ctx, g, &o); err != nil {
		return nil, Report{}, err
	}
	network, err := measure(ctx, g)
	if err != nil {
		return nil, Report{}, err
	}
	size := math.Round(float64(network.N * o.Scale))
	if size < 2 || size > core.MaxVertices/maxSurplus {
		return nil, Report{}, failure.Invalidf(
			"scale is %v, which makes %.3g of the largest component's %.0f vertices; allowed are 2 to %d",
			o.Scale, size, network.N, core.MaxVertices/maxSurplus)
	}
	target := network
	target.N = min(size, max(network.N, math.Round(2*maxSearchEdges/network.AvgDegree)))

	s := newSearch(o, target, random.NewKey(o.Seed))
	best, trial, err := s.run(ctx)
	if err != nil {
		return nil, Report{}, err
	}
	report := newReport(target, trial)
	if math.Round(network.edges()) == network.N-1 {
		report.warn("the network is a tree, and the model's components have cycles")
	} else if network.AvgDegree == network.N-1 {
		report.warn("the network is complete, so it says nothing about ple or temperature")
	}
	params := s.params(best)
	if size > target.N {
		report.warn(fmt.Sprintf("the figures are those of a fit at %.0f vertices, whose n was then multiplied by %.4g: "+
			"the spread of degrees grows with n where ple is 3 or less", target.N, size/target.N))
		params.N = new(int(float64(*params.N) * size / target.N))
	}
	fitted, err := core.New(params)
	if err != nil {
		return nil, Report{}, err
	}
	return fitted, report, nil
}

// check refuses what cannot be fitted, and fills in the default.
func check(ctx context.Context, g *graph.Graph, o *Options) error {
	if o.Kind == "" {
		o.Kind = model.GIRG
	}
	switch {
	case o.Kind != model.GIRG && o.Kind != model.HRG:
		return failure.Invalidf("model is %q, but must be %q or %q", o.Kind, model.GIRG, model.HRG)
	case o.Kind == model.HRG && o.Dim != 0 && o.Dim != 1:
		return failure.Invalidf("dim is %d, but must be 1 for an HRG", o.Dim)
	case !(o.Scale > 0) || math.IsInf(o.Scale, 1):
		return failure.Invalidf("scale is %v, but must be positive and finite", o.Scale)
	case g == nil:
		return failure.Invalidf("graph is nil, but must be a graph with at least one edge")
	case g.M() == 0:
		return failure.Invalidf("graph has no edges, but a fit needs at least one")
	}
	if o.Kind == model.GIRG {
		if _, err := core.New(model.Params{N: new(100), Dim: &o.Dim}); err != nil {
			return err
		}
	}
	return g.Check(ctx)
}
