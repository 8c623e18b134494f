package succinct_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core/fault"
	"girg/core/graph"
	"girg/core/job"
	"girg/core/succinct"
	"girg/internal/graphtest"
	"girg/internal/mem"
)

var large = sync.OnceValue(func() *graph.Graph { return graphtest.Skewed(70_000, 150_000, 3) })

func compress(t *testing.T, g *graph.Graph) *succinct.Graph {
	c, err := succinct.Compress(job.WithThreads(t.Context(), 3), g)
	require.NoError(t, err)
	t.Cleanup(c.Close)
	return c
}

func withoutCoordinates(g *graph.Graph) *graph.Graph { return &graph.Graph{N: g.N, Edges: g.Edges} }

func errorOf[T any](_ T, err error) error { return err }

// requireSameGraph holds the round trip and every possible query against g.
func requireSameGraph(t *testing.T, g *graph.Graph, c *succinct.Graph) {
	require.Equal(t, []int{g.N, g.M()}, []int{c.N(), c.M()})
	require.Len(t, slices.Compact(slices.Sorted(slices.Values(c.Order()))), g.N)
	back, err := c.Decompress(t.Context())
	require.NoError(t, err)
	defer back.Close()
	require.NoError(t, back.Check(t.Context()))
	require.True(t, slices.Equal(c.Order(), back.Labels.Numbers))
	require.True(t, slices.Equal(graphtest.Sorted(graphtest.Pairs(g)), graphtest.Sorted(graphtest.Earlier(back))))

	var neighbors []int64
	for v, want := range graphtest.Neighbors(back) {
		degree, err := c.Degree(v)
		require.NoError(t, err)
		neighbors, err = c.Neighbors(v, neighbors)
		require.NoError(t, err)
		if degree != len(want) || len(neighbors) != len(want) {
			t.Fatalf("vertex %d has degree %d and %d neighbours, want %d", v, degree, len(neighbors), len(want))
		}
		for i := range want {
			if got, err := c.Neighbor(v, i); got != want[i] || neighbors[i] != int64(got) || err != nil {
				t.Fatalf("neighbour %d of %d is %d (%v), and %d in the list, want %d", i, v, got, err, neighbors[i], want[i])
			}
		}
	}
}

func TestRoundTripAndQueries(t *testing.T) {
	shapes := graphtest.Shapes()
	shapes["large"], shapes["large without coordinates"] = large(), withoutCoordinates(large())
	for _, n := range []int{32, 33, 34, 64, 65} { // around the sizes of a block and of a group
		shapes[fmt.Sprint("complete ", n)] = graphtest.Complete(n)
	}
	for name, g := range shapes {
		t.Run(name, func(t *testing.T) {
			c := compress(t, g)
			requireSameGraph(t, g, c)
			data, err := c.MarshalBinary()
			require.NoError(t, err)
			loaded, err := succinct.Unmarshal(t.Context(), data)
			require.NoError(t, err)
			defer loaded.Close()
			requireSameGraph(t, g, loaded)
			require.Equal(t, c.Bytes(), loaded.Bytes())

			alone, err := succinct.Compress(job.WithThreads(t.Context(), 1), g)
			require.NoError(t, err)
			defer alone.Close()
			same, err := alone.MarshalBinary()
			require.NoError(t, err)
			require.Equal(t, data, same)
		})
	}
}

func TestOrderIsTheSpatialOrder(t *testing.T) {
	hyperbolic := graphtest.Complete(3)
	hyperbolic.Angles = []float64{5, 6, 1}
	for _, g := range []*graph.Graph{graphtest.Skewed(200, 300, 1), hyperbolic} {
		ordered, err := g.SpatialOrder(t.Context())
		require.NoError(t, err)
		require.Equal(t, ordered.Labels.Numbers, compress(t, g).Order())
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	ctx, c, closed := t.Context(), compress(t, graphtest.Complete(3)), compress(t, graphtest.Complete(3))
	closed.Close()
	var null *succinct.Graph
	repeated := graphtest.FromPairs(2, graphtest.Pair{0, 1}, graphtest.Pair{0, 1})
	infinite := &graph.Graph{N: 1, Coordinates: graph.Coordinates{Angles: []float64{math.Inf(1)}}}
	for message, err := range map[string]error{
		"graph must not be nil":                errorOf(succinct.Compress(ctx, nil)),
		"edges must not repeat":                errorOf(succinct.Compress(ctx, repeated)),
		"coordinates must be finite":           errorOf(succinct.Compress(ctx, infinite)),
		"v must be a vertex in [0, 3), got 3":  errorOf(c.Degree(3)),
		"v must be a vertex in [0, 3), got -1": errorOf(c.Neighbors(-1, nil)),
		"got 9223372036854775807":              errorOf(c.Neighbor(math.MaxInt, 0)),
		"the degree of vertex 1, got 2":        errorOf(c.Neighbor(1, 2)),
		"the degree of vertex 1, got -1":       errorOf(c.Neighbor(1, -1)),
		"compressed graph must not be nil":     errorOf(null.Degree(0)),
		"compressed graph is closed":           errorOf(closed.Decompress(ctx)),
		"graph is closed":                      errorOf(closed.MarshalBinary()),
		"is closed":                            closed.Write(ctx, t.TempDir()+"/g"),
	} {
		require.ErrorIs(t, err, fault.ErrInvalid, message)
		require.ErrorContains(t, err, message)
	}
	require.Zero(t, closed.N()+closed.M()+closed.Bytes()+len(closed.Order())+null.N())
	require.ErrorIs(t, errorOf(succinct.Compress(ctx, &graph.Graph{N: 1 << 40})), fault.ErrMemory)
}

func TestCancellationAndProgress(t *testing.T) {
	c := compress(t, large())
	data, err := c.MarshalBinary()
	require.NoError(t, err)
	closed := func(result interface{ Close() }, err error) error {
		result.Close()
		return err
	}
	for name, call := range map[string]func(context.Context) error{
		"Compress":            func(ctx context.Context) error { return closed(succinct.Compress(ctx, large())) },
		"without coordinates": func(ctx context.Context) error { return closed(succinct.Compress(ctx, withoutCoordinates(large()))) },
		"Decompress":          func(ctx context.Context) error { return closed(c.Decompress(ctx)) },
		"Unmarshal":           func(ctx context.Context) error { return closed(succinct.Unmarshal(ctx, data)) },
	} {
		t.Run(name, func(t *testing.T) {
			graphtest.RequireInterruptible(t, call)
			graphtest.RequireProgress(t, call)
		})
	}
}

func TestConcurrentQueriesAndClose(t *testing.T) {
	live := mem.Live()
	c := compress(t, large())
	want, earlier := graphtest.Neighbors(large()), slices.Clone(c.Order())
	var group, started sync.WaitGroup
	for worker := range 4 {
		started.Add(1)
		group.Go(func() {
			for query := 0; ; query++ {
				v := (worker + 4*query) % len(want)
				neighbors, err := c.Neighbors(v, nil)
				if query == 500 {
					started.Done()
				}
				if err != nil && query > 500 {
					assert.ErrorContains(t, err, "closed")
					return
				}
				assert.Len(t, neighbors, len(want[earlier[v]]))
			}
		})
	}
	started.Wait()
	c.Close()
	group.Wait()
	require.Equal(t, live, mem.Live())
}
