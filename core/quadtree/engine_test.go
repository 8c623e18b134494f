package quadtree_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"girg/core"
	"girg/core/graph"
	"girg/core/model"
	"girg/internal/oracle"
)

// Algorithm 1 of the paper: one query a vertex.
func TestQueriesGiveTheEdgesOfTheEngine(t *testing.T) {
	for _, ple := range []float64{1.8, 2.1, 3, 7} {
		m, err := core.New(model.Params{Kind: model.HRG, N: new(10_000), PLE: &ple})
		require.NoError(t, err)
		g, err := m.Sample(t.Context(), 1, graph.Narrowest)
		require.NoError(t, err)
		x := newIndex(t, g.Radii, g.Angles)
		var edges []oracle.Pair
		for u := range g.N {
			for _, v := range within(t, x, g.Radii[u], g.Angles[u], g.Origin.Radius) {
				if u < int(v) {
					edges = append(edges, oracle.Pair{U: u, V: int(v)})
				}
			}
		}
		require.Greater(t, len(edges), g.N)
		require.Equal(t, oracle.Sorted(oracle.Pairs(g.Edges)), edges, "ple %v", ple)
		g.Close()
	}
}
