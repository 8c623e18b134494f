package oracle_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core/graph"
	"girg/core/model"
	"girg/internal/oracle"
)

func newRandom() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func fill(n int, value func() float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = value()
	}
	return values
}

// tossCoins is the sampler of the definition.
func tossCoins(n int, isEdge func(u, v int) bool) (edges []oracle.Pair) {
	for u := range n {
		for v := u + 1; v < n; v++ {
			if isEdge(u, v) {
				edges = append(edges, oracle.Pair{U: u, V: v})
			}
		}
	}
	return edges
}

func TestDistances(t *testing.T) {
	x, y := []float64{0.1, 0.2, 0.05}, []float64{0.4, 0.3, 0.85}
	for _, c := range []struct {
		name        string
		depth       int
		torus, cube float64
	}{
		{"max", 3, 0.3, 0.8},
		{"min", 1, 0.1, 0.1},
		{"euclidean", 3, math.Sqrt(0.14), math.Sqrt(0.74)},
		{"min(0, max(1, 2))", 1, 0.2, 0.3},
		{"MAX(min(1,0),2)", 2, 0.2, 0.8},
	} {
		torus, cube := oracle.NewDistance(c.name, 3, model.Torus), oracle.NewDistance(c.name, 3, model.Cube)
		assert.Equal(t, c.depth, torus.Depth, c.name)
		assert.InDelta(t, c.torus, torus.Between(x, y), 1e-15, c.name)
		assert.InDelta(t, c.cube, cube.Between(x, y), 1e-15, c.name)
	}
}

func TestEuclideanVolumesMatchClosedForms(t *testing.T) {
	volume := func(dim int, space model.Space, r float64) float64 {
		return oracle.NewDistance("euclidean", dim, space).Volume(r)
	}
	for _, r := range []float64{1e-5, 0.1, 0.45} {
		assert.InEpsilon(t, math.Pi*r*r-8*r*r*r/3+r*r*r*r/2, volume(2, model.Cube, r), 2e-4)
		assert.InEpsilon(t, 4*math.Pi/3*r*r*r, volume(3, model.Torus, r), 2e-4)
		assert.InEpsilon(t, math.Pow(math.Pi*r*r, 6)/720, volume(12, model.Torus, r), 2e-4)
	}
	segment := 0.36*math.Acos(0.5/0.6) - 0.5*math.Sqrt(0.11)
	assert.InEpsilon(t, math.Pi*0.36-4*segment, volume(2, model.Torus, 0.6), 2e-4)
}

func TestHyperbolicDistanceMatchesTheTextbookAtSmallRadii(t *testing.T) {
	rule := oracle.NewRule(model.Params{Kind: model.HRG}, graph.Coordinates{Radii: []float64{1, 2}, Angles: []float64{0.5, 6}}, 3)
	d := math.Acosh(math.Cosh(1)*math.Cosh(2) - math.Sinh(1)*math.Sinh(2)*math.Cos(5.5))
	assert.InDelta(t, (3-d)/2, rule.Closeness(0, 1), 1e-14)
}

func TestIntegralMatchesTheMeanOverRandomPositions(t *testing.T) {
	const n, rounds = 30, 1500
	random := newRandom()
	weights := fill(n, func() float64 { return math.Pow(random.Float64(), -0.7) })
	radii := fill(n, func() float64 { return 6 * math.Sqrt(random.Float64()) })
	for _, p := range []model.Params{
		{Distance: "min(0, max(1, 2))", Space: model.Cube, Temperature: 0.4},
		{Distance: "euclidean", Space: model.Cube},
		{Distance: "euclidean", Falloff: model.Logistic, Temperature: 2},
		{Kind: model.HRG, Radius: new(5.0)},
		{Kind: model.HRG, Radius: new(5.0), Temperature: 0.7},
	} {
		var rule *oracle.Rule
		sum, squares := 0.0, 0.0
		for range rounds {
			c := graph.Coordinates{Dim: 3, Weights: weights, Positions: fill(3*n, random.Float64)}
			if p.Kind == model.HRG {
				c = graph.Coordinates{Radii: radii, Angles: fill(n, func() float64 { return 2 * math.Pi * random.Float64() })}
			}
			rule = oracle.NewRule(p, c, 0.3)
			edges, _ := rule.EdgesGivenPositions()
			sum, squares = sum+edges/rounds, squares+edges*edges/rounds
		}
		assert.InDelta(t, sum, rule.EdgesGivenWeights(), 4*math.Sqrt((squares-sum*sum)/rounds), "%+v", p)
	}
}

// With equal weights on a circle, the mean probability is (x - T x^(1/T)) / (1 - T) for x = 2 constant / n.
func TestIntegralMatchesAClosedForm(t *testing.T) {
	const n, x = 1000, 0.002
	for _, temperature := range []float64{0, 0.001, 0.5, 0.9, 3} {
		c := graph.Coordinates{Dim: 1, Weights: slices.Repeat([]float64{1}, n)}
		want := n * (n - 1) / 2 * (x - temperature*math.Pow(x, 1/temperature)) / (1 - temperature)
		assert.InEpsilon(t, want, oracle.NewRule(model.Params{Temperature: temperature}, c, 1).EdgesGivenWeights(), 5e-4)
	}
}

func ringRule(n int, temperature float64) *oracle.Rule {
	c := graph.Coordinates{Dim: 1, Weights: slices.Repeat([]float64{1}, n), Positions: fill(n, newRandom().Float64)}
	return oracle.NewRule(model.Params{Temperature: temperature}, c, 2)
}

func TestCheckFindsEveryKindOfWrongEdge(t *testing.T) {
	rule := ringRule(50, 0)
	right := tossCoins(50, func(u, v int) bool { return rule.Closeness(u, v) >= 0 })
	far := tossCoins(50, func(u, v int) bool { return rule.Closeness(u, v) < 0 })
	with := func(extra oracle.Pair) []oracle.Pair { return append(slices.Clone(right), extra) }

	require.NoError(t, rule.Check(right, nil))
	assert.ErrorContains(t, rule.Check(right[1:], nil), "missing")
	assert.ErrorContains(t, rule.Check(right[1:], []int{right[0].V}), "missing")
	assert.ErrorContains(t, rule.Check(with(far[0]), nil), "false")
	assert.ErrorContains(t, rule.Check(with(right[3]), nil), "repeated")
	for _, malformed := range []oracle.Pair{{U: 3, V: 3}, {U: 4, V: 3}, {U: 3, V: 50}, {U: -1, V: 3}} {
		assert.ErrorContains(t, rule.Check(with(malformed), nil), "form")
	}
}
