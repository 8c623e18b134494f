package core_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core"
	"girg/core/graph"
	"girg/core/model"
	"girg/internal/oracle"
)

// quantiles returns one column for the weights or radii and one for each coordinate, mapped through the
// distribution function that p prescribes. They should be independent and uniform.
func quantiles(p model.Params, c graph.Coordinates) [][]float64 {
	n := *p.N
	if p.Kind == model.HRG {
		alpha := (*p.PLE - 1) / 2 / max(1, p.Temperature)
		return [][]float64{
			fill(len(c.Radii), func(v int) float64 { return math.Pow(math.Sinh(alpha*c.Radii[v]/2)/math.Sinh(alpha**p.Radius/2), 2) }),
			fill(len(c.Radii), func(v int) float64 { return c.Angles[v] / (2 * math.Pi) }),
		}
	}
	columns := [][]float64{fill(len(c.Weights), func(v int) float64 {
		return math.Expm1((1-*p.PLE)*math.Log(c.Weights[v])) / math.Expm1((1-*p.PLE)*math.Log(float64(n)))
	})}
	for axis := range c.Dim {
		columns = append(columns, fill(len(c.Weights), func(v int) float64 { return c.Positions[v*c.Dim+axis] }))
	}
	return columns
}

func drawnQuantiles(t *testing.T, m *core.Model, p model.Params, seed uint64) [][]float64 {
	vertices, err := m.Vertices(t.Context(), seed, core.Whole)
	require.NoError(t, err)
	defer vertices.Close()
	return quantiles(p, vertices.Coordinates)
}

func drawnModels(n int) map[string]model.Params {
	models := map[string]model.Params{
		"dim 1":         {PLE: new(2.5), Constant: new(1.0)},
		"dim 3":         {PLE: new(2.05), Constant: new(1.0), Dim: new(3)},
		"heavy tail":    {PLE: new(1.1), Constant: new(1.0), Dim: new(2), Space: model.Cube},
		"light tail":    {PLE: new(25.0), Constant: new(1.0), Distance: "min(0, max(1, 2))"},
		"HRG":           {PLE: new(2.5), Kind: model.HRG, Radius: new(22.0), Temperature: 0.9},
		"HRG, small":    {PLE: new(2.2), Kind: model.HRG, Radius: new(1.5)},
		"HRG, T over 1": {PLE: new(3.0), Kind: model.HRG, Radius: new(30.0), Temperature: 3},
	}
	for name, p := range models {
		p.N = &n
		models[name] = p
	}
	return models
}

func TestDrawnVerticesAreIndependentAndExchangeable(t *testing.T) {
	const n = 100_003
	ids := fill(n, func(v int) float64 { return float64(v) / n })
	lowBits := fill(n, func(v int) float64 { return float64(v%64) / 64 })
	for name, p := range drawnModels(n) {
		t.Run(name, func(t *testing.T) {
			m := newModel(t, p)
			columns, ofNextSeed := drawnQuantiles(t, m, p, seed(1)), drawnQuantiles(t, m, p, seed(2))
			for i, column := range columns {
				assert.NoError(t, oracle.Uniform(column), "column %d", i)
				assert.NoError(t, oracle.Uniform(column[:1000]), "the first vertices of column %d", i)
				assert.NoError(t, oracle.Unrelated(ids, column), "ids and column %d", i)
				assert.NoError(t, oracle.Unrelated(lowBits, column), "low bits of ids and column %d", i)
				for _, lag := range []int{1, 256, 65536} {
					assert.NoError(t, oracle.Unrelated(column[lag:], column), "column %d at ids %d apart", i, lag)
				}
				for j, other := range columns {
					assert.NoError(t, oracle.Unrelated(ofNextSeed[j], column), "column %d and the next seed's %d", i, j)
					if j < i {
						assert.NoError(t, oracle.Unrelated(other, column), "columns %d and %d", i, j)
					}
				}
			}
		})
	}
}

func TestDistributionTestNoticesAnotherExponent(t *testing.T) {
	for _, name := range []string{"dim 1", "HRG"} {
		p := drawnModels(100_000)[name]
		m := newModel(t, p)
		p.PLE = new(2.56)
		assert.Error(t, oracle.Uniform(drawnQuantiles(t, m, p, seed(1))[0]), name)
	}
}

// One large sample cannot show how the extremes and the first ids vary from seed to seed.
func TestVerticesVaryBetweenSeeds(t *testing.T) {
	const seeds = 1500
	for _, n := range []int{4, 600} {
		for _, name := range []string{"dim 1", "HRG"} {
			p := drawnModels(n)[name]
			m := newModel(t, p)
			series := make([][]float64, 6)
			for i := range seeds {
				columns := drawnQuantiles(t, m, p, seed(i))
				for k, value := range []float64{
					columns[0][0], columns[1][0], columns[1][1],
					math.Pow(slices.Max(columns[0]), float64(n)), math.Pow(1-slices.Min(columns[0]), float64(n)),
					math.Pow(slices.Max(columns[1]), float64(n)),
				} {
					series[k] = append(series[k], value)
				}
			}
			for k, values := range series {
				assert.NoError(t, oracle.Uniform(values), "%s, n = %d, series %d", name, n, k)
				assert.NoError(t, oracle.Unrelated(values[1:], values), "%s, n = %d, series %d", name, n, k)
			}
			assert.NoError(t, oracle.Unrelated(series[1], series[2]), "%s, n = %d", name, n)
		}
	}
}

func TestEveryOrderOfIdsIsEquallyLikely(t *testing.T) {
	for n, orders := range map[int]int{2: 2, 3: 6, 5: 120} {
		p := model.Params{N: &n, PLE: new(math.Inf(1)), Constant: new(1.0)}
		m, tally := newModel(t, p), make([]int, orders)
		for i := range 6000 {
			positions, code := drawnQuantiles(t, m, p, seed(i))[1], 0
			for v, position := range positions {
				code *= v + 1
				for _, earlier := range positions[:v] {
					if earlier < position {
						code++
					}
				}
			}
			tally[code]++
		}
		assert.NoError(t, oracle.EquallyLikely(tally), "n = %d", n)
	}
}

func TestEitherArrayMayBeSuppliedAlone(t *testing.T) {
	const n = 50_000
	ascending := fill(n, func(v int) float64 { return (float64(v) + 0.5) / n })
	for drawn, models := range [][]model.Params{
		{{Positions: ascending, Constant: new(1.0)}, {Kind: model.HRG, Angles: ascending, Radius: new(20.0)}},
		{{Weights: ascending, Constant: new(1.0)}, {DeterministicWeights: true, Constant: new(1.0)}, {Kind: model.HRG, Radii: ascending, Radius: new(20.0)}},
	} {
		for _, p := range models {
			p.N = new(n)
			m := newModel(t, p)
			p.PLE = new(2.5)
			column := drawnQuantiles(t, m, p, seed(1))[drawn]
			assert.NoError(t, oracle.Uniform(column), describe(p))
			assert.NoError(t, oracle.Unrelated(ascending, column), describe(p))
			assert.NoError(t, oracle.Unrelated(column[1:], column), describe(p))
		}
	}
}

func TestEqualAndDeterministicWeights(t *testing.T) {
	const n = 20_000
	for _, ple := range []float64{1.5, 2.5, 25, math.Inf(1)} {
		g := sample(t, model.Params{N: new(n), PLE: &ple, DeterministicWeights: true, AvgDegree: new(1.0)}, seed(1))
		assert.InEpsilonSlice(t, fill(n, func(v int) float64 { return math.Pow(n/float64(v+1), 1/(ple-1)) }), g.Weights, 1e-12)
	}
	g := sample(t, model.Params{N: new(n), PLE: new(math.Inf(1)), AvgDegree: new(1.0)}, seed(1))
	assert.Equal(t, []float64{1, 1}, []float64{slices.Min(g.Weights), slices.Max(g.Weights)})
}

func TestDegreesHaveTheExponent(t *testing.T) {
	for _, p := range []model.Params{
		{PLE: new(2.3)},
		{PLE: new(3.0), Dim: new(2), Temperature: 0.5},
		{PLE: new(2.6), Distance: "min(0, 1)"},
		{PLE: new(2.3), Kind: model.HRG},
		{PLE: new(3.0), Kind: model.HRG, Temperature: 0.5},
	} {
		p.N = new(150_000)
		g := sample(t, p, seed(1))
		assert.InDelta(t, *p.PLE, oracle.TailExponent(g.N, oracle.Pairs(g.Edges), 35), 0.2, describe(p))
	}
}
