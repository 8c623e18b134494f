package core_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"girg/core/graph"
	"girg/core/model"
	"girg/internal/oracle"
)

func TestEachPairIsOneIndependentTrial(t *testing.T) {
	const n, samples = 70, 1200
	for name, p := range map[string]model.Params{
		"dim 1":          {Temperature: 0.5},
		"T = 1":          {Temperature: 1, Dim: new(2), Space: model.Cube},
		"T = 3":          {Temperature: 3, Dim: new(3), Distance: "euclidean"},
		"S1":             {Temperature: 0.4, Falloff: model.Logistic},
		"three terms":    {Temperature: 0.7, Dim: new(3), Distance: "min"},
		"shared axis":    {Temperature: 0.6, Distance: "max(0, min(1, max(2, 3)))", Falloff: model.Logistic},
		"HRG":            {Temperature: 0.5, Kind: model.HRG},
		"HRG with T = 2": {Temperature: 2, Kind: model.HRG},
	} {
		t.Run(name, func(t *testing.T) {
			p.N, p.AvgDegree = new(n), new(6.0)
			vertices := sample(t, p, seed(1))
			rule := oracle.RuleOf(p, vertices)
			frequencies := oracle.NewFrequencies(rule, samples)
			eachSample(t, pinned(p, vertices), samples, func(g *graph.Graph) {
				require.NoError(t, frequencies.Add(oracle.Pairs(g.Edges)))
			})
			assert.NoError(t, frequencies.PairByPair())
			assert.NoError(t, frequencies.Independence())
		})
	}
}

func TestFrequenciesOfRandomModels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawModel(t, 600)
		if p.Temperature == 0 {
			p.Temperature = 0.3
		}
		first := sample(t, p, rapid.Uint64().Draw(t, "seed"))
		rule := oracle.RuleOf(p, first)
		census := oracle.NewCensus(rule, nil)
		require.NoError(t, rule.Check(oracle.Pairs(first.Edges), []int{}), describe(p))
		census.Add(oracle.Pairs(first.Edges))
		eachSample(t, pinned(p, first), min(20, 60_000/(1+first.M())), func(g *graph.Graph) { census.Add(oracle.Pairs(g.Edges)) })
		require.NoError(t, census.Verdict(), describe(p))
	})
}

// The census knows the probability of each pair at a few vertices. On the torus and in the disk, the
// decades take in every edge as well.
func TestFrequenciesOfLargeGraphs(t *testing.T) {
	models := largeModels(30_000, 0)
	for i, name := range slices.Sorted(maps.Keys(models)) {
		p := models[name]
		p.Temperature = []float64{0.5, 0.9}[(uint64(i)+*hunt)%2]
		t.Run(fmt.Sprint(name, " at ", p.Temperature), func(t *testing.T) {
			g := sample(t, p, seed(1))
			rule, edges := oracle.RuleOf(p, g), oracle.Pairs(g.Edges)
			require.NoError(t, rule.Check(edges, []int{}))
			if p.Space != model.Cube && p.Positions == nil && p.Angles == nil {
				assert.NoError(t, rule.ByDecade(edges))
			}
			census := oracle.NewCensus(rule, someRows(rule, 30))
			census.Add(edges)
			eachSample(t, pinned(p, g), 1, func(g *graph.Graph) { census.Add(oracle.Pairs(g.Edges)) })
			assert.NoError(t, census.Verdict())
		})
	}
}

// In a large sparse graph many edges join vertices of distant tiles, with probabilities down to 1e-9.
func TestFarTail(t *testing.T) {
	for _, p := range []model.Params{
		{Temperature: 0.6},
		{Temperature: 0.7, Dim: new(2), PLE: new(3.5), AvgDegree: new(2.0)},
		{Temperature: 1, Falloff: model.Logistic, AvgDegree: new(2.0)},
		{Temperature: 3, Dim: new(2), AvgDegree: new(2.0)},
		{Temperature: 0.7, Distance: "min(0, 1)", AvgDegree: new(2.0)},
		{Temperature: 0.6, Kind: model.HRG, AvgDegree: new(4.0)},
		{Temperature: 1.5, Kind: model.HRG, AvgDegree: new(2.0)},
	} {
		p.N = new(150_000)
		g := sample(t, p, seed(1))
		rule, edges := oracle.RuleOf(p, g), oracle.Pairs(g.Edges)
		require.NoError(t, rule.Check(edges, []int{}), describe(p))
		assert.NoError(t, rule.ByDecade(edges), describe(p))

		p.Temperature *= 1.02
		assert.Error(t, oracle.RuleOf(p, g).ByDecade(edges), "the test must notice 2%% in the temperature of %s", describe(p))
	}
}

// Two tight groups, half the ring apart: every edge between them comes from the code for far pairs.
func TestFarPairsAreIndependentTrials(t *testing.T) {
	const n, samples, chance = 20_000, 60, 2e-6
	p := model.Params{
		Temperature: 3, PLE: new(math.Inf(1)), Constant: new(n * 0.5 * chance * chance * chance),
		Positions: fill(n, func(v int) float64 { return float64(v%2)/2 + 1e-9*float64(v) }),
	}
	var sources, targets, counts []float64
	eachSample(t, p, samples, func(g *graph.Graph) {
		count := 0.0
		for _, e := range oracle.Pairs(g.Edges) {
			if e.U%2 == 1 {
				e.U, e.V = e.V, e.U
			}
			if e.U%2 == 0 && e.V%2 == 1 {
				sources, targets = append(sources, (float64(e.U)+1)/n), append(targets, float64(e.V)/n)
				count++
			}
		}
		counts = append(counts, count)
	})
	const mean = n * n / 4 * chance
	assert.NoError(t, oracle.Counts("edges between the groups", oracle.Count{
		Observed: float64(len(sources)), Mean: samples * mean, Variance: samples * mean,
	}))
	assert.NoError(t, oracle.Unrelated(sources, targets))
	assert.NoError(t, oracle.Unrelated(targets, sources))
	variance := 0.0
	for _, count := range counts {
		variance += (count - mean) * (count - mean) / samples
	}
	assert.InDelta(t, 0, math.Log(variance/mean), 1, "the count varies as a Poisson variable does")
}

func TestExtremeTemperatures(t *testing.T) {
	for _, temperature := range []float64{5e-324, 1e-300, 1e-12, 30, 1e12, 1e300, math.MaxFloat64} {
		for _, p := range []model.Params{
			{Constant: new(1.0)}, {Constant: new(1.0), Falloff: model.Logistic, Distance: "min(0, 1)"}, {Kind: model.HRG, Radius: new(9.0)},
		} {
			p.N, p.Temperature = new(300), temperature
			g := sample(t, p, seed(1))
			requireAllPairs(t, p, g)
			census := oracle.NewCensus(oracle.RuleOf(p, g), nil)
			census.Add(oracle.Pairs(g.Edges))
			assert.NoError(t, census.Verdict(), describe(p))
		}
	}
}
