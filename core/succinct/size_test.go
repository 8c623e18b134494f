package succinct_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"girg/core/graph"
	"girg/core/model"
	"girg/internal/graphtest"
)

func bitsPerEntry(t *testing.T, g *graph.Graph) float64 {
	return 8 * float64(compress(t, g).Bytes()) / float64(2*g.M())
}

// The largest drawn weight moves one graph's size by a fifth, so the weights are fixed here.
// bench/compression.py averages over drawn ones, up to ten million vertices.
func TestBitsPerEntryStayConstant(t *testing.T) {
	for dim, limit := range map[int]float64{1: 11, 2: 14} {
		small := bitsPerEntry(t, graphtest.Sample(t, model.Params{N: new(20_000), Dim: &dim, DeterministicWeights: true}, 1))
		large := bitsPerEntry(t, graphtest.Sample(t, model.Params{N: new(200_000), Dim: &dim, DeterministicWeights: true}, 1))
		require.Less(t, large, limit)
		require.Less(t, large, 1.1*small)
	}
}

func TestTheEdgesAloneGiveANearlyGeometricOrder(t *testing.T) {
	g := graphtest.Sample(t, model.Params{N: new(50_000), Dim: new(2)}, 1)
	require.Less(t, bitsPerEntry(t, withoutCoordinates(g)), 1.25*bitsPerEntry(t, g))
}

func TestRealNetworks(t *testing.T) {
	for _, name := range graphtest.Networks {
		t.Run(name, func(t *testing.T) {
			g := graphtest.Network(t, name)
			requireSameGraph(t, g, compress(t, g))
			if g.N > 1000 { // below that the tables outweigh the graph
				require.Less(t, bitsPerEntry(t, g), 0.75*math.Log2(float64(g.N)))
			}
		})
	}
}
