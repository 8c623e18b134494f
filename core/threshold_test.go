package core_test

import (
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

func TestThresholdGIRGsEqualTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { checkSample(t, drawGIRG(t, 900)) })
}

func TestThresholdHRGsEqualTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { checkSample(t, drawHRG(t, 700)) })
}

func checkSample(t *rapid.T, p model.Params) {
	g := sample(t, p, rapid.Uint64().Draw(t, "seed"))
	require.Equal(t, *p.N, g.N)
	requireCoordinates(t, p, g)
	requireAllPairs(t, p, g)
}

// requireCoordinates checks that supplied values come back in their order, and that all are in range.
func requireCoordinates(t tester, p model.Params, g *graph.Graph) {
	check := func(name string, got, supplied []float64, count int, period, end float64) {
		require.Equal(t, count, len(got), name)
		for i, value := range got {
			if !(value >= 0 && value < end) || supplied != nil && value != supplied[i] && supplied[i] != period {
				require.Failf(t, "wrong coordinate", "%s[%d] is %v in %s", name, i, value, describe(p))
			}
		}
	}
	switch {
	case p.Kind == model.HRG:
		check("radii", g.Radii, p.Radii, g.N, infinity, infinity)
		check("angles", g.Angles, p.Angles, g.N, 2*math.Pi, math.Nextafter(2*math.Pi, 7))
		return
	case p.Space == model.Cube:
		check("positions", g.Positions, p.Positions, g.N**p.Dim, infinity, math.Nextafter(1, 2))
	default:
		check("positions", g.Positions, p.Positions, g.N**p.Dim, 1, 1)
	}
	check("weights", g.Weights, p.Weights, g.N, infinity, infinity)
}

// The oracle sees every edge, but looks for missing ones at a few vertices only. A lost pair elsewhere
// shows when the same vertices are moved, which takes them to other layers and tiles.
func TestLargeThresholdGraphsEqualTheOracle(t *testing.T) {
	for name, p := range largeModels(40_000, 0) {
		t.Run(name, func(t *testing.T) {
			g := sample(t, p, seed(1))
			rule, edges := oracle.RuleOf(p, g), oracle.Pairs(g.Edges)
			require.Greater(t, g.M(), g.N)
			require.NoError(t, rule.Check(edges, someRows(rule, 40)))
			requireSameEdges(t, edges, oracle.Pairs(sample(t, moved(p, g), seed(2)).Edges))
		})
	}
}

// pinned returns the model whose vertices and scale are those of g.
func pinned(p model.Params, g *graph.Graph) model.Params {
	p.AvgDegree, p.PLE, p.DeterministicWeights = nil, nil, false
	p.Weights, p.Positions, p.Radii, p.Angles = g.Weights, g.Positions, g.Radii, g.Angles
	if p.Kind == model.HRG {
		p.Radius = new(g.Origin.Radius)
	} else {
		p.Constant = new(g.Origin.Constant)
	}
	return p
}

// moved is pinned with other coordinates that give each pair the same probability.
func moved(p model.Params, g *graph.Graph) model.Params {
	p = pinned(p, g)
	if p.Kind == model.HRG {
		p.Angles = fill(g.N, func(v int) float64 { return 1 - g.Angles[v] })
		return p
	}
	*p.Constant /= 0.7 * 0.7
	p.Weights = fill(g.N, func(v int) float64 { return 0.7 * g.Weights[v] })
	p.Positions = fill(len(g.Positions), func(i int) float64 {
		if p.Space == model.Cube {
			return 1 - g.Positions[i]
		}
		return 0.3 - g.Positions[i]
	})
	return p
}

func TestReturnedCoordinatesGiveTheSameThresholdGraph(t *testing.T) {
	for name, p := range largeModels(2000, 0) {
		t.Run(name, func(t *testing.T) {
			g := sample(t, p, seed(1))
			requireSameEdges(t, oracle.Pairs(g.Edges), oracle.Pairs(sample(t, pinned(p, g), seed(2)).Edges))
		})
	}
}

func TestLongExpressionsEqualTheOracle(t *testing.T) {
	for _, distance := range []string{
		"min(0, max(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20))",
		"max(min(0, 1), min(2, 3), min(4, 5), min(6, 7), min(8, 9), min(10, 11))",
		"max(min(max(0, 1), 2), min(3, 4))",
		"min(max(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), max(16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31))",
		" MIN ( 1 ,Max(2,0) ) ",
	} {
		for _, space := range []model.Space{model.Torus, model.Cube} {
			p := model.Params{N: new(500), Distance: distance, Space: space}
			g := sample(t, p, seed(1))
			assert.InEpsilon(t, 10, averageDegree(g), 0.3, describe(p))
			requireAllPairs(t, p, g)
		}
	}
}

func TestTinyGraphs(t *testing.T) {
	for n := range 4 {
		for _, temperature := range []float64{0, 0.5, 3} {
			for _, p := range []model.Params{
				{Constant: new(1e-3)}, {Constant: new(1e9), Dim: new(3)}, {Constant: new(1.0), Distance: "min(0, 1)"},
				{Constant: new(1.0), DeterministicWeights: true}, {Kind: model.HRG, Radius: new(0.5)}, {Kind: model.HRG, Radius: new(20.0)},
			} {
				p.N, p.Temperature = &n, temperature
				g := sample(t, p, seed(1))
				require.Equal(t, n, g.N)
				requireAllPairs(t, p, g)
			}
		}
	}
}

func TestVerticesAtTheCentreOfTheDisk(t *testing.T) {
	for _, temperature := range []float64{0, 0.5, 20} {
		for _, tiny := range []float64{0, 5e-324, 1e-300, 1e-160, 1e-9} {
			p := model.Params{Kind: model.HRG, Radius: new(1.0), Temperature: temperature, Radii: []float64{0, tiny, tiny}}
			requireAllPairs(t, p, sample(t, p, seed(1)))
		}
	}
}

func TestDistanceZeroIsAnEdge(t *testing.T) {
	const n = 600
	for _, temperature := range []float64{0, 0.5, 3} {
		for _, falloff := range []model.Falloff{model.Power, model.Logistic} {
			for _, distance := range []string{"max", "euclidean", "min"} {
				p := model.Params{
					Constant: new(1e-30), Temperature: temperature, Falloff: falloff, Distance: distance, Dim: new(2),
					Weights: weightsOf("pareto", newRandom(), n), Positions: slices.Repeat([]float64{0, 0.25, 1, 0.25}, n/2),
				}
				assert.Equal(t, n*(n-1)/2, sample(t, p, seed(1)).M(), describe(p))
			}
		}
	}
}

func TestCoordinatesOutsideTheirRangeWrap(t *testing.T) {
	g := sample(t, model.Params{Constant: new(0.1), Positions: []float64{1, -0.25, 3.5, -1e-300, 1e300, 0}}, 1)
	assert.Equal(t, []float64{0, 0.75, 0.5, 0, 0, 0}, g.Positions)
	assert.Subset(t, oracle.Pairs(g.Edges), []oracle.Pair{{U: 0, V: 3}, {U: 0, V: 4}, {U: 4, V: 5}})

	p := model.Params{Kind: model.HRG, Radius: new(6.0), Radii: []float64{0, 6, 6, 6, 6.5}, Angles: []float64{2, 6.28319, -0.01, 0, -20}}
	g = sample(t, p, 1)
	assert.InDeltaSlice(t, []float64{2, 6.28319 - 2*math.Pi, 2*math.Pi - 0.01, 0, 8*math.Pi - 20}, g.Angles, 1e-14)
	assert.Subset(t, oracle.Pairs(g.Edges), []oracle.Pair{{U: 1, V: 2}, {U: 1, V: 3}, {U: 2, V: 3}})
	requireAllPairs(t, p, g)
}

// Each pair of neighbours is 1e-7 (relative) inside or outside the threshold, at radii where the textbook
// formula cancels and at distances that float32 cannot tell apart.
func TestPairsNextToTheThreshold(t *testing.T) {
	const pairs = 200
	random := newRandom()
	side := func(pair int) float64 { return 1 + 1e-7*float64(2*(pair%2)-1) }
	for _, radius := range []float64{10, 25, 40, 60} {
		p := model.Params{Kind: model.HRG, Radius: &radius}
		for pair := range pairs {
			r, s := radius-3*random.Float64(), radius-3*random.Float64()
			angle := 2 * math.Asin(math.Sqrt((math.Cosh(radius*side(pair))-math.Cosh(r-s))/(2*math.Sinh(r)*math.Sinh(s))))
			start := angle * 1000 * random.Float64() // small enough for the sum to keep its digits
			p.Radii, p.Angles = append(p.Radii, r, s), append(p.Angles, start, start+angle)
		}
		g := sample(t, p, 1)
		requireAllPairs(t, p, g)
		assert.Contains(t, oracle.Pairs(g.Edges), oracle.Pair{U: 0, V: 1})
		assert.NotContains(t, oracle.Pairs(g.Edges), oracle.Pair{U: 2, V: 3})
	}
	for _, reach := range []float64{1e-3, 1e-7, 1e-13} {
		p := model.Params{Constant: new(2 * pairs * reach)}
		for pair := range pairs {
			v, w := logUniform(random, 1, 8), logUniform(random, 1, 8)
			start := reach * 1e5 * random.Float64()
			p.Weights, p.Positions = append(p.Weights, v, w), append(p.Positions, start, start+reach*v*w*side(pair))
		}
		requireAllPairs(t, p, sample(t, p, 1))
	}
}
