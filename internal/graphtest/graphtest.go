// Package graphtest holds what the tests of the graph algorithms share: inputs, plain views of a graph, and
// checks that apply to every long call.
package graphtest

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"girg/core/graph"
	"girg/core/job"
	"girg/internal/mem"
)

// Pair is an edge, smaller endpoint first.
type Pair = [2]int

// FromPairs returns a graph on Go's heap with 32-bit ids.
func FromPairs(n int, pairs ...Pair) *graph.Graph {
	ends := make([]int32, 0, 2*len(pairs))
	for _, pair := range pairs {
		ends = append(ends, int32(pair[0]), int32(pair[1]))
	}
	return &graph.Graph{N: n, Edges: graph.Edges{Int32: ends}}
}

// Complete returns the graph with every edge.
func Complete(n int) *graph.Graph {
	var pairs []Pair
	for v := range n {
		for u := range v {
			pairs = append(pairs, Pair{u, v})
		}
	}
	return FromPairs(n, pairs...)
}

// Skewed returns a graph with at most m edges that has hubs, triangles, several components and isolated
// vertices, and random weights and positions in two dimensions.
func Skewed(n, m int, seed uint64) *graph.Graph {
	source := rand.New(rand.NewPCG(seed, 0))
	ids, seen := source.Perm(n), map[Pair]bool{}
	var pairs []Pair
	for range m {
		u := source.IntN(n)
		v := (u + 1 + source.IntN(3)) % n
		if source.IntN(2) == 0 {
			v = int(float64(n) * math.Pow(source.Float64(), 6))
		}
		if pair := (Pair{min(ids[u], ids[v]), max(ids[u], ids[v])}); u != v && !seen[pair] {
			seen[pair], pairs = true, append(pairs, pair)
		}
	}
	g := FromPairs(n, pairs...)
	g.Dim = 2
	for range n {
		g.Weights = append(g.Weights, 1/source.Float64())
		g.Positions = append(g.Positions, source.Float64(), source.Float64())
	}
	return g
}

// Shapes returns small graphs that between them reach the corners of an algorithm, each in both widths.
func Shapes() map[string]*graph.Graph {
	var star, path []Pair
	for v := range 700 {
		star, path = append(star, Pair{v, 700}), append(path, Pair{v, v + 1})
	}
	shapes := map[string]*graph.Graph{
		"empty": FromPairs(0), "one vertex": FromPairs(1), "no edges": FromPairs(130), "one edge": Complete(2),
		"complete": Complete(66), "star": FromPairs(701, star...), "path": FromPairs(701, path...),
		"sparse": Skewed(500, 400, 1), "hubs": Skewed(1500, 9000, 2),
	}
	both := map[string]*graph.Graph{}
	for name, g := range shapes {
		both[name], both[name+", wide"] = g, Wide(g)
	}
	return both
}

// Wide returns g with 64-bit ids. It shares the other arrays.
func Wide(g *graph.Graph) *graph.Graph {
	wide := *g
	wide.Edges = graph.Edges{Int64: make([]int64, len(g.Edges.Int32))}
	for i, v := range g.Edges.Int32 {
		wide.Edges.Int64[i] = int64(v)
	}
	return &wide
}

// Pairs returns the edges in their order.
func Pairs(g *graph.Graph) []Pair {
	pairs := make([]Pair, g.M())
	for i := range pairs {
		pairs[i][0], pairs[i][1] = g.Edges.At(i)
	}
	return pairs
}

// Earlier returns the edges in their order, under the ids that the labels give.
func Earlier(g *graph.Graph) []Pair {
	pairs := Pairs(g)
	for i, pair := range pairs {
		u, v := int(g.Labels.Numbers[pair[0]]), int(g.Labels.Numbers[pair[1]])
		pairs[i] = Pair{min(u, v), max(u, v)}
	}
	return pairs
}

// Sorted sorts the pairs and returns them.
func Sorted(pairs []Pair) []Pair {
	slices.SortFunc(pairs, func(a, b Pair) int { return slices.Compare(a[:], b[:]) })
	return pairs
}

// Neighbors returns the sorted neighbours of each vertex.
func Neighbors(g *graph.Graph) [][]int {
	neighbors := make([][]int, g.N)
	for _, pair := range Pairs(g) {
		u, v := pair[0], pair[1]
		neighbors[u], neighbors[v] = append(neighbors[u], v), append(neighbors[v], u)
	}
	for _, list := range neighbors {
		slices.Sort(list)
	}
	return neighbors
}

// Distances returns the distance from s to each vertex by a plain breadth-first search, or -1.
func Distances(neighbors [][]int, s int) []int {
	distances := slices.Repeat([]int{-1}, len(neighbors))
	distances[s] = 0
	for queue := []int{s}; len(queue) > 0; queue = queue[1:] {
		for _, v := range neighbors[queue[0]] {
			if distances[v] < 0 {
				distances[v], queue = distances[queue[0]]+1, append(queue, v)
			}
		}
	}
	return distances
}

// countdown is a context that is cancelled once it has been asked a number of times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

// RequireInterruptible cancels a call at points spread over its whole run, and requires that it says so and
// leaves no memory mapped. The call must release its result. No other test may run meanwhile.
func RequireInterruptible(t *testing.T, call func(ctx context.Context) error) {
	t.Helper()
	oneThread, live := job.WithThreads(context.Background(), 1), mem.Live()
	whole := &countdown{oneThread, math.MaxInt}
	require.NoError(t, call(whole))
	looks := math.MaxInt - whole.left
	require.Greater(t, looks, 1, "the call hardly looks at its context")
	const points = 16
	for left := 0; left < looks; left += looks/points + 1 {
		require.ErrorIs(t, call(&countdown{oneThread, left}), context.Canceled, "at look %d of %d", left, looks)
		require.Equal(t, live, mem.Live(), "mappings after look %d of %d", left, looks)
	}
}

// RequireProgress requires that a call reports progress that rises to 1.
func RequireProgress(t *testing.T, call func(ctx context.Context) error) {
	t.Helper()
	var reports []float64
	record := func(fraction float64) { reports = append(reports, fraction) }
	require.NoError(t, call(job.WithProgress(job.WithThreads(context.Background(), 3), record)))
	require.NotEmpty(t, reports)
	require.True(t, slices.IsSorted(reports) && reports[0] >= 0, "%v", reports)
	require.InDelta(t, 1, reports[len(reports)-1], 1e-12)
}
