package core_test

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core/graph"
	"girg/core/model"
	"girg/internal/oracle"
)

// hotModels have most of their edges between vertices that are far apart.
func hotModels(n int) map[string]model.Params {
	models := map[string]model.Params{
		"dim 1":           {Temperature: 0.95, PLE: new(3.5)},
		"dim 2":           {Temperature: 1.5, Dim: new(2), Falloff: model.Logistic},
		"dim 3":           {Temperature: 0.9, Dim: new(3), PLE: new(math.Inf(1))},
		"euclidean":       {Temperature: 1, Dim: new(2), Distance: "euclidean", PLE: new(2.8)},
		"euclidean cube":  {Temperature: 1.2, Dim: new(3), Distance: "euclidean", Space: model.Cube, PLE: new(4.0)},
		"line with ends":  {Temperature: 3, Space: model.Cube},
		"exact terms":     {Temperature: 1, Distance: "min(0, max(1, 2))", PLE: new(3.0)},
		"shortened terms": {Temperature: 1.2, Distance: "max(0, min(1, max(2, 3)))", Falloff: model.Logistic},
		"HRG":             {Temperature: 0.95, Kind: model.HRG, PLE: new(3.0)},
		"HRG over 1":      {Temperature: 2, Kind: model.HRG},
	}
	for name, p := range models {
		p.N, p.AvgDegree = new(n), new(6.0)
		models[name] = p
	}
	return models
}

// withoutSomeLongEdges drops one in 40 of the less likely half of the edges.
func withoutSomeLongEdges(rule *oracle.Rule, edges []oracle.Pair) (kept []oracle.Pair) {
	closeness := fill(1001, func(i int) float64 {
		e := edges[i*(len(edges)-1)/1000]
		return rule.Closeness(e.U, e.V)
	})
	slices.Sort(closeness)
	for i, e := range edges {
		if i%40 != 0 || rule.Closeness(e.U, e.V) > closeness[500] {
			kept = append(kept, e)
		}
	}
	return kept
}

// Here most edges join two tiles, and a drawn target is located only as far as its trial needs.
func TestRemotePicksGiveEveryLengthItsEdges(t *testing.T) {
	for name, p := range hotModels(250_000) {
		t.Run(name, func(t *testing.T) {
			g := sample(t, p, seed(1))
			rule, edges := oracle.RuleOf(p, g), oracle.Pairs(g.Edges)
			require.NoError(t, rule.Check(edges, []int{}))
			assert.NoError(t, rule.ByLength(edges))
			if p.Space != model.Cube {
				assert.Error(t, rule.ByLength(withoutSomeLongEdges(rule, edges)))
			}
		})
	}
}

// sparseSpreadModels have few edges, and pick pairs whose weights lie too far apart for one screen.
func sparseSpreadModels(n int) map[string]model.Params {
	spread := spreadModels(n)
	radii, weights := spread["spread radii"].Radii, spread["spread weights"].Weights[:n/4] // fewer, as nearly each has its own layer
	return map[string]model.Params{
		"spread radii":          {Temperature: 10, Kind: model.HRG, Radii: radii, Radius: new(20.0)},
		"spread weights":        {Temperature: 0.95, Weights: weights, Constant: new(1e30)},
		"spread weights, dim 2": {Temperature: 0.95, Weights: weights, Constant: new(1e50), Dim: new(2)},
	}
}

// These vertices fit into one tile, and the census knows the probability of every pair.
func TestFarPicksGiveEveryPairItsProbability(t *testing.T) {
	const samples = 120
	models := hotModels(1200)
	maps.Copy(models, sparseSpreadModels(1200))
	for name, p := range models {
		t.Run(name, func(t *testing.T) {
			vertices := sample(t, p, seed(1))
			rule := oracle.RuleOf(p, vertices)
			census := oracle.NewCensus(rule, nil)
			var all []oracle.Pair
			eachSample(t, pinned(p, vertices), samples, func(g *graph.Graph) {
				edges := oracle.Pairs(g.Edges)
				require.NoError(t, rule.Check(edges, []int{}))
				census.Add(edges)
				all = append(all, edges...)
			})
			assert.NoError(t, census.Verdict())

			// A further sample with too many edges makes them 2% too many in all.
			census.Add(all[:len(all)/samples+len(all)/50])
			assert.Error(t, census.Verdict())
		})
	}
}
