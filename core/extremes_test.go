package core_test

import (
	"maps"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"girg/core/graph"
	"girg/core/model"
	"girg/internal/oracle"
)

// extremeModels take the screens' float32 to its limits: values underflow, overflow, or are too close to tell apart.
func extremeModels(n int) map[string]model.Params {
	random, equal := newRandom(), new(math.Inf(1))
	clusters := func(dim int, width float64) []float64 {
		return fill(n*dim, func(i int) float64 { return float64(i/dim%4)/4 + width*(random.Float64()-0.5) })
	}
	anyWeights := fill(n, func(int) float64 { return math.Pow(10, 200*random.Float64()-100) })
	anyRadii := fill(n, func(int) float64 { return 300 * random.Float64() * random.Float64() })
	models := map[string]model.Params{
		"any weights":         {Weights: anyWeights, Constant: new(1e-50)},
		"any weights, dim 32": {Weights: anyWeights, Constant: new(1e50), Distance: "euclidean"},
		"any weights, min":    {Weights: anyWeights, Constant: new(1e-50), Distance: "max(0, min(1, max(2, 3)))"},
		"greatest weights":    {Weights: fill(n, func(v int) float64 { return []float64{1e300, 1, 3, 9}[v%4] }), Constant: new(1.0)},
		"least weights":       {Weights: fill(n, func(v int) float64 { return []float64{1e-300, 1e-152}[v%2] }), Constant: new(1e304)},
		"ple near 1":          {PLE: new(1.001), Dim: new(2), Constant: new(1e-3)},
		"tight clusters":      {Positions: clusters(1, 1e-14), Constant: new(1e-14)},
		"tight squares":       {Positions: clusters(2, 1e-9), Constant: new(1e-18), Dim: new(2), Distance: "euclidean"},
		"tight crosses":       {Positions: clusters(2, 1e-9), Constant: new(1e-9), Dim: new(2), Distance: "min"},
		"squares underflow": {
			Positions: fill(2*n, func(int) float64 { return logUniform(random, 1e-40, 1e-20) }),
			PLE:       equal, Constant: new(1e-60), Dim: new(2), Distance: "euclidean",
		},
		"nearly complete":    {AvgDegree: new(0.95 * float64(n)), Dim: new(3), Space: model.Cube},
		"nearly empty":       {AvgDegree: new(0.01), Dim: new(2)},
		"any radii":          {Kind: model.HRG, Radii: anyRadii, Radius: new(20.0)},
		"any radii, R = 300": {Kind: model.HRG, Radii: anyRadii, Radius: new(300.0)},
		"tight angles":       {Kind: model.HRG, Angles: clusters(1, 1e-12), Radius: new(66.0)},
		"HRG, ple near 1":    {Kind: model.HRG, PLE: new(1.02), Radius: new(200.0)},
		"tiny disk":          {Kind: model.HRG, Radius: new(1e-3)},
	}
	maps.Copy(models, spreadModels(n))
	return models
}

// spreadModels have edges between weights that lie too far apart for one screen, so a tile makes further ones.
func spreadModels(n int) map[string]model.Params {
	random := newRandom()
	radii, weights := fill(n, func(int) float64 { return 300 * random.Float64() }), fill(n, func(int) float64 { return logUniform(random, 1e-300, 1) })
	return map[string]model.Params{
		"spread radii":          {Kind: model.HRG, Radii: radii, Radius: new(20.0)},
		"spread radii, R = 150": {Kind: model.HRG, Radii: radii, Radius: new(150.0)},
		"spread weights":        {Weights: weights, Constant: new(1e300)},
		"spread weights, dim 2": {Weights: weights, Constant: new(1e300), Dim: new(2)},
		"spread weights, min":   {Weights: weights, Constant: new(1e300), Dim: new(2), Distance: "min"},
	}
}

func TestExtremeModels(t *testing.T) {
	const n = 300
	for name, p := range extremeModels(n) {
		t.Run(name, func(t *testing.T) {
			for _, temperature := range []float64{0, 1e-12, 0.02, 0.7, 30} {
				p.N, p.Temperature = new(n), temperature
				g := sample(t, p, seed(1))
				requireAllPairs(t, p, g)
				if temperature > 1e-9 {
					census := oracle.NewCensus(oracle.RuleOf(p, g), nil)
					census.Add(oracle.Pairs(g.Edges))
					eachSample(t, pinned(p, g), 2, func(g *graph.Graph) { census.Add(oracle.Pairs(g.Edges)) })
					assert.NoError(t, census.Verdict(), describe(p))
				}
			}
		})
	}
}
