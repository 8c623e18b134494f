package graph_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"girg/core/fault"
	"girg/core/graph"
	"girg/internal/graphtest"
)

func TestNewEqualsASet(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		n := rapid.SampledFrom([]int{1, 2, 9, 1000, math.MaxInt32, 1 << 31, 1<<31 + 1, 1 << 40}).Draw(r, "n")
		wide := rapid.Bool().Draw(r, "wide")
		largest := n - 1
		if !wide {
			largest = min(largest, math.MaxInt32)
		}
		pool := append(rapid.SliceOfN(rapid.IntRange(0, largest), 1, 30).Draw(r, "ids"), largest)
		var edges graph.Edges
		var dropped graph.Dropped
		want := []graphtest.Pair{}
		for range rapid.IntRange(0, 60).Draw(r, "m") {
			u, v := rapid.SampledFrom(pool).Draw(r, "u"), rapid.SampledFrom(pool).Draw(r, "v")
			if wide {
				edges.Int64 = append(edges.Int64, int64(u), int64(v))
			} else {
				edges.Int32 = append(edges.Int32, int32(u), int32(v))
			}
			switch pair := (graphtest.Pair{min(u, v), max(u, v)}); {
			case u == v:
				dropped.Loops++
			case slices.Contains(want, pair):
				dropped.Repeats++
			default:
				want = append(want, pair)
			}
		}
		if dropped.Repeats > 0 {
			graphtest.Sorted(want)
		}
		g, got, err := graph.New(t.Context(), n, edges)
		require.NoError(r, err)
		defer g.Close()
		clear(edges.Int32) // the graph has its own copy
		clear(edges.Int64)
		require.Equal(r, dropped, got)
		require.Equal(r, want, graphtest.Pairs(g))
		require.Equal(r, edges.Int64 != nil || n > 1<<31, g.Edges.Int64 != nil)
		require.NoError(r, g.Check(t.Context()))
	})
}

func TestNewDropsRepeatsOfALargeGraph(t *testing.T) {
	clean := large()
	twice := slices.Concat(clean.Edges.Int32, clean.Edges.Int32)
	slices.Reverse(twice[len(twice)/2:])
	g, dropped, err := graph.New(t.Context(), clean.N, graph.Edges{Int32: twice})
	require.NoError(t, err)
	defer g.Close()
	require.Equal(t, graph.Dropped{Repeats: clean.M()}, dropped)
	require.True(t, slices.Equal(graphtest.Sorted(graphtest.Pairs(clean)), graphtest.Pairs(g)))
}

func TestNewRefusesBadInput(t *testing.T) {
	for _, c := range []struct {
		n       int
		edges   graph.Edges
		message string
	}{
		{-1, graph.Edges{}, "n must be between 0 and 2^40, got -1"},
		{math.MaxInt, graph.Edges{}, "n must be"},
		{3, graph.Edges{Int32: []int32{0, 1, 2}}, "got 3 endpoints"},
		{3, graph.Edges{Int32: []int32{0, 1}, Int64: []int64{0, 1}}, "one width"},
		{3, graph.Edges{Int32: []int32{0, 1, 3, 3}}, "edge 1 is (3, 3)"},
		{3, graph.Edges{Int64: []int64{1, -1}}, "edge 0 is (1, -1)"},
		{3, graph.Edges{Int64: []int64{0, 1<<32 + 1}}, "edge 0 is (0, 4294967297)"},
	} {
		_, _, err := graph.New(t.Context(), c.n, c.edges)
		require.ErrorIs(t, err, fault.ErrInvalid)
		require.ErrorContains(t, err, c.message)
	}
}
