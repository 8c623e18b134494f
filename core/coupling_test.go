package core_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core"
	"girg/core/fault"
	"girg/core/graph"
	"girg/core/model"
	"girg/internal/oracle"
)

func TestFromHRGFollowsTheFormulas(t *testing.T) {
	const n = 1000
	g := sample(t, model.Params{Kind: model.HRG, N: new(n), Temperature: 0.4}, seed(1))
	m, err := core.FromHRG(g, nil)
	require.NoError(t, err)
	p, radius := m.Params(), g.Origin.Radius
	assert.InEpsilonSlice(t, fill(n, func(v int) float64 { return math.Exp((radius - g.Radii[v]) / 2) }), p.Weights, 1e-12)
	assert.InDeltaSlice(t, fill(n, func(v int) float64 { return g.Angles[v] / (2 * math.Pi) }), p.Positions, 1e-15)
	assert.InEpsilon(t, n*math.Exp(-radius/2)/math.Pi, *p.Constant, 1e-12)
	assert.Equal(t, []any{model.GIRG, model.Logistic, model.Torus, 0.4, 1}, []any{p.Kind, p.Falloff, p.Space, p.Temperature, *p.Dim})

	m, err = core.FromHRG(g, new(25.0))
	require.NoError(t, err)
	require.Equal(t, 25.0, *m.Params().AvgDegree)
	assertCalibrated(t, m.Params(), seed(2))
}

func TestTheCoupledGIRGIsNearlyTheHRG(t *testing.T) {
	hrg := sample(t, model.Params{Kind: model.HRG, N: new(20_000), PLE: new(3.0)}, seed(1))
	coupled := func(avgDegree *float64) (shared float64, g *graph.Graph) {
		m, err := core.FromHRG(hrg, avgDegree)
		require.NoError(t, err)
		g = sample(t, m.Params(), seed(2))
		rule := oracle.RuleOf(hrg.Origin.Params, hrg)
		for _, e := range oracle.Pairs(g.Edges) {
			shared += rule.Probability(e.U, e.V)
		}
		return shared, g
	}
	shared, g := coupled(nil)
	assert.InEpsilon(t, hrg.M(), shared, 0.03)
	assert.InEpsilon(t, g.M(), shared, 0.03)
	shared, g = coupled(new(5.0))
	assert.InEpsilon(t, g.M(), shared, 1e-4, "at half the degree it is a subgraph")
	shared, _ = coupled(new(20.0))
	assert.InEpsilon(t, hrg.M(), shared, 1e-4, "at twice the degree it is a supergraph")
}

func TestFromHRGRefusesOtherGraphs(t *testing.T) {
	hrg := sample(t, model.Params{Kind: model.HRG, N: new(100)}, seed(1))
	for name, g := range map[string]*graph.Graph{
		"nil":            nil,
		"closed":         {},
		"GIRG":           sample(t, model.Params{N: new(100)}, seed(1)),
		"unknown radius": {N: hrg.N, Coordinates: hrg.Coordinates},
		"no coordinates": {N: hrg.N, Origin: hrg.Origin},
		"too few angles": {N: hrg.N, Origin: hrg.Origin, Coordinates: graph.Coordinates{Radii: hrg.Radii, Angles: hrg.Angles[:5]}},
	} {
		_, err := core.FromHRG(g, nil)
		assert.ErrorIs(t, err, fault.ErrInvalid, name)
	}
	_, err := core.FromHRG(hrg, &nan)
	assert.ErrorIs(t, err, fault.ErrInvalid)
}
