package core_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"girg/core/graph"
	"girg/core/model"
	"girg/internal/oracle"
)

// ranksOf maps values to their ranks, spread over [0, 1].
func ranksOf(values []float64) []float64 {
	order := newRandom().Perm(len(values))
	slices.SortStableFunc(order, func(u, v int) int { return cmp.Compare(values[u], values[v]) })
	ranks := make([]float64, len(values))
	for rank, v := range order {
		ranks[v] = (float64(rank) + 0.5) / float64(len(values))
	}
	return ranks
}

func degreesOf(g *graph.Graph) []float64 {
	degrees := make([]float64, g.N)
	for _, e := range oracle.Pairs(g.Edges) {
		degrees[e.U]++
		degrees[e.V]++
	}
	return degrees
}

// Each step supplies an array that it makes of the sample before, and draws the other with the same seed.
func TestWhatIsDrawnIsIndependentOfWhatTheSameSeedSupplied(t *testing.T) {
	const n = 30_000
	type step func(p *model.Params, before *graph.Graph) (supplied []float64)
	positions := func(p *model.Params, g *graph.Graph) []float64 {
		p.Positions, p.Angles = g.Positions, g.Angles
		return fill(n, func(v int) float64 { return place(g.Coordinates, v)[0] })
	}
	weightsFrom := func(values func(g *graph.Graph) []float64) step {
		return func(p *model.Params, g *graph.Graph) []float64 {
			p.Weights, p.PLE = values(g), nil
			if p.Kind == model.HRG {
				p.Weights, p.Radii = nil, p.Weights
			}
			return values(g)
		}
	}
	weights := weightsFrom(func(g *graph.Graph) []float64 { return slices.Concat(g.Weights, g.Radii) })
	byPosition := weightsFrom(func(g *graph.Graph) []float64 {
		return fill(n, func(v int) float64 { return 20 + place(g.Coordinates, v)[0] })
	})
	byDegree := weightsFrom(func(g *graph.Graph) []float64 {
		degrees := degreesOf(g)
		return fill(n, func(v int) float64 { return 20 + math.Log1p(degrees[v]) })
	})
	for _, first := range []model.Params{
		{Dim: new(2), Constant: new(0.02)}, {Constant: new(0.02), Order: model.Spatial}, {Kind: model.HRG, Radius: new(21.0)},
	} {
		first.N, first.PLE = new(n), new(2.5)
		g := sample(t, first, seed(1))
		for i, step := range []step{positions, weights, positions, positions, byPosition, byPosition, byDegree, positions, byDegree} {
			p := first
			p.Order, p.Temperature, p.PLE = model.Random, []float64{0.5, 0, 0}[i%3], new([]float64{2.5, 2.8}[i%2])
			supplied := ranksOf(step(&p, g))
			g = sample(t, p, seed(1))
			drawsWeights := p.PLE != nil
			p.PLE = cmp.Or(p.PLE, first.PLE)
			columns := quantiles(p, g.Coordinates)
			drawn := columns[1:]
			if drawsWeights {
				drawn = columns[:1]
			}
			for _, column := range drawn {
				assert.NoError(t, oracle.Unrelated(supplied, column), "step %d after %s", i, describe(first))
			}
		}
	}
}

// The trials must not repeat the numbers of the sample whose degrees became the weights.
func TestTrialsAreIndependentOfTheSampleThatSuppliedTheWeights(t *testing.T) {
	const n = 1500
	p := model.Params{Temperature: 30, Falloff: model.Logistic, Constant: new(1e-10), Positions: positionsOf("uniform", newRandom(), n, 1)}
	p.Weights = slices.Repeat([]float64{1}, n)
	before := sample(t, p, seed(1))
	degrees := degreesOf(before)
	p.Weights = fill(n, func(v int) float64 { return 1 + 1e-9*degrees[v] })
	g := sample(t, p, seed(1))
	repeats, rule, isEdge := oracle.Count{}, oracle.RuleOf(p, g), make([]bool, n*n)
	for _, e := range oracle.Pairs(g.Edges) {
		isEdge[e.U*n+e.V] = true
	}
	for _, e := range oracle.Pairs(before.Edges) {
		chance := rule.Probability(e.U, e.V)
		repeats.Mean, repeats.Variance = repeats.Mean+chance, repeats.Variance+chance*(1-chance)
		if isEdge[e.U*n+e.V] {
			repeats.Observed++
		}
	}
	assert.NoError(t, oracle.Counts("edges of both samples", repeats))
}

func TestWhichParametersKeepTheVerticesOfASeed(t *testing.T) {
	const n = 20_000
	type change struct {
		apply func(p *model.Params)
		keeps bool
	}
	temperature := func(to float64) func(*model.Params) { return func(p *model.Params) { p.Temperature = to } }
	shared := map[string]change{
		"avg_degree": {func(p *model.Params) { p.AvgDegree = new(3.0) }, true},
		"T = 1e-9":   {temperature(1e-9), true},
		"T = 1":      {temperature(1), true},
		"T = 0":      {temperature(0), false},
		"ple":        {func(p *model.Params) { p.PLE = new(2.6) }, false},
	}
	for kind, own := range map[model.Kind]map[string]change{
		model.GIRG: {
			"T = 1.5":   {temperature(1.5), false},
			"constant":  {func(p *model.Params) { p.Constant = new(0.1) }, true},
			"falloff":   {func(p *model.Params) { p.Falloff = model.Logistic }, true},
			"space":     {func(p *model.Params) { p.Space = model.Cube }, true},
			"euclidean": {func(p *model.Params) { p.Distance = "euclidean" }, true},
			"min":       {func(p *model.Params) { p.Distance = "min" }, false},
		},
		model.HRG: {
			"radius":  {func(p *model.Params) { p.Radius = new(25.0) }, true},
			"T = 1.5": {temperature(1.5), true},
		},
	} {
		first := model.Params{Kind: kind, N: new(n), PLE: new(2.5), Temperature: 0.5}
		if kind == model.GIRG {
			first.Dim = new(2)
		}
		// An HRG's radii follow the radius of its disk, so it is their quantiles that stay.
		columnsOf := func(p model.Params) []float64 {
			g := sample(t, p, seed(1))
			p.Radius = &g.Origin.Radius
			return slices.Concat(quantiles(p, g.Coordinates)...)
		}
		want := columnsOf(first)
		for _, changes := range []map[string]change{shared, own} {
			for name, change := range changes {
				p := first
				change.apply(&p)
				keeps := slices.EqualFunc(want, columnsOf(p), func(a, b float64) bool { return a == b || kind == model.HRG && math.Abs(a-b) < 1e-9 })
				assert.Equal(t, change.keeps, keeps, "%s of the %s", name, kind)
			}
		}
	}
}
