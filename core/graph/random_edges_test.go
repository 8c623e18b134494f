package graph_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

	"girg/core/graph"
	"girg/core/job"
	"girg/internal/graphtest"
)

func TestRandomEdgesAreNew(t *testing.T) {
	nearlyComplete := graphtest.FromPairs(60, graphtest.Pairs(graphtest.Complete(60))[10:]...)
	for _, c := range []struct {
		g     *graph.Graph
		count int
	}{
		{large(), 0}, {large(), 100_000},
		{graphtest.Wide(graphtest.Skewed(40, 200, 5)), 200}, {graphtest.Skewed(40, 200, 5), 500},
		{nearlyComplete, 10}, {graphtest.Complete(5), 0},
	} {
		fraction := (float64(c.count) - 0.4*float64(min(c.count, 1))) / float64(c.g.M())
		more, err := c.g.WithRandomEdges(job.WithThreads(t.Context(), 3), fraction, 1)
		require.NoError(t, err)
		requireCarried(t, c.g, more)
		pairs := graphtest.Earlier(more)
		require.True(t, slices.Equal(graphtest.Pairs(c.g), pairs[:c.g.M()]))
		require.Len(t, slices.Compact(graphtest.Sorted(pairs)), c.g.M()+c.count)

		again, err := c.g.WithRandomEdges(job.WithThreads(t.Context(), 1), fraction, 1)
		require.NoError(t, err)
		require.Equal(t, more.Edges, again.Edges)
		more.Close()
		again.Close()
	}
}

// uniformity returns the p-value of a chi-squared test that draw gives each of so many outcomes equally often.
func uniformity(outcomes int, draw func(seed uint64) [2]graphtest.Pair) float64 {
	const expected = 40
	counts := map[[2]graphtest.Pair]float64{}
	for seed := range expected * outcomes {
		counts[draw(uint64(seed))]++
	}
	statistic := float64(expected * (outcomes - len(counts)))
	for _, count := range counts {
		statistic += (count - expected) * (count - expected) / expected
	}
	return distuv.ChiSquared{K: float64(outcomes - 1)}.Survival(statistic)
}

func TestRandomEdgesAreUniform(t *testing.T) {
	all := graphtest.Pairs(graphtest.Complete(6))
	for name, m := range map[string]int{"by rejection": 5, "by selection": 9} {
		g := graphtest.FromPairs(6, all[:m]...)
		draw := func(seed uint64) [2]graphtest.Pair {
			more, err := g.WithRandomEdges(t.Context(), 2/float64(m), seed)
			require.NoError(t, err)
			return [2]graphtest.Pair(graphtest.Sorted(graphtest.Pairs(more)[m:]))
		}
		// Wrong on purpose: a draw that has the first absent pair gets a second chance to lose it.
		biased := func(seed uint64) [2]graphtest.Pair {
			if pairs := draw(seed); !slices.Contains(pairs[:], all[m]) {
				return pairs
			}
			return draw(^seed)
		}
		outcomes := combin.Binomial(len(all)-m, 2)
		require.Greater(t, uniformity(outcomes, draw), 1e-3, name)
		require.Less(t, uniformity(outcomes, biased), 1e-6, name)
	}
}
