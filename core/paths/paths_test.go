package paths_test

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core/fault"
	"girg/core/graph"
	"girg/core/job"
	"girg/core/model"
	"girg/core/paths"
	"girg/internal/graphtest"
	"girg/internal/mem"
)

func newFinder(t *testing.T, g *graph.Graph) *paths.Finder {
	finder, err := paths.NewFinder(t.Context(), g)
	require.NoError(t, err)
	t.Cleanup(finder.Close)
	return finder
}

// levelCosts returns the sum of the degrees in each level of a full search.
func levelCosts(neighbors [][]int, distances []int) []int64 {
	costs := make([]int64, slices.Max(distances)+1)
	for v, distance := range distances {
		if distance >= 0 {
			costs[distance] += int64(len(neighbors[v]))
		}
	}
	return costs
}

// searchSpace plays a strategy on the level costs of two full searches, until it has covered the distance
// or one search has run out.
func searchSpace(strategy paths.Strategy, distance int, forward, backward []int64) (explored int64) {
	for step := 0; step != distance && len(forward) > 0 && len(backward) > 0; step++ {
		if strategy == paths.Greedy && backward[0] < forward[0] || strategy == paths.Alternate && step%2 == 1 {
			explored, backward = explored+backward[0], backward[1:]
		} else {
			explored, forward = explored+forward[0], forward[1:]
		}
	}
	return explored
}

// requireLikeFullSearches checks every ordered pair of some random vertices, each with itself too.
func requireLikeFullSearches(t *testing.T, g *graph.Graph) {
	finder, neighbors, source := newFinder(t, g), graphtest.Neighbors(g), rand.New(rand.NewPCG(1, 2))
	vertices := source.Perm(g.N)[:min(g.N, 20)]
	full, costs := map[int][]int{}, map[int][]int64{}
	for _, v := range vertices {
		full[v] = graphtest.Distances(neighbors, v)
		costs[v] = levelCosts(neighbors, full[v])
	}
	var pairs []int64
	for _, s := range vertices {
		for _, target := range vertices {
			pairs = append(pairs, int64(s), int64(target))
			path, err := finder.Path(t.Context(), s, target)
			require.NoError(t, err)
			require.Len(t, path, full[s][target]+1)
			if path == nil {
				continue
			}
			require.Equal(t, []int64{int64(s), int64(target)}, []int64{path[0], path[len(path)-1]})
			for i := 1; i < len(path); i++ {
				require.True(t, slices.Contains(neighbors[path[i-1]], int(path[i])))
			}
		}
	}
	for _, strategy := range []paths.Strategy{paths.Greedy, paths.Alternate, paths.Forward} {
		distances, explored := make([]int64, len(pairs)/2), make([]int64, len(pairs)/2)
		require.NoError(t, finder.Distances(job.WithThreads(t.Context(), 3), pairs, strategy, distances, explored))
		for i := range distances {
			s, target := int(pairs[2*i]), int(pairs[2*i+1])
			require.EqualValues(t, full[s][target], distances[i], "%s from %d to %d", strategy, s, target)
			require.Equal(t, searchSpace(strategy, full[s][target], costs[s], costs[target]), explored[i],
				"%s from %d to %d", strategy, s, target)
		}
	}
}

func TestEqualsFullSearches(t *testing.T) {
	for name, g := range graphtest.Shapes() {
		t.Run(name, func(t *testing.T) { requireLikeFullSearches(t, g) })
	}
}

func TestOnDrawnGraphs(t *testing.T) {
	requireLikeFullSearches(t, graphtest.Sample(t, model.Params{Kind: model.HRG, N: new(20_000), AvgDegree: new(5.0)}, 1))
	requireLikeFullSearches(t, graphtest.Sample(t, model.Params{N: new(5000), Dim: new(2), PLE: new(math.Inf(1))}, 1))
}

func TestOnRealNetworks(t *testing.T) {
	for _, name := range graphtest.Networks {
		t.Run(name, func(t *testing.T) { requireLikeFullSearches(t, graphtest.Network(t, name)) })
	}
}

func TestAQueryAllocatesNothingOfTheGraphsSize(t *testing.T) {
	finder, live := newFinder(t, graphtest.FromPairs(1<<20, graphtest.Pair{0, 1}, graphtest.Pair{1, 2})), 0
	var before, after runtime.MemStats
	for query := range 100 {
		path, err := finder.Path(t.Context(), 0, 2)
		require.NoError(t, err)
		require.Equal(t, []int64{0, 1, 2}, path)
		if query == 0 {
			live = mem.Live()
			runtime.ReadMemStats(&before)
		}
	}
	runtime.ReadMemStats(&after)
	require.Equal(t, live, mem.Live())
	require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20))
}

func TestBadArgumentsAreErrors(t *testing.T) {
	ctx, finder, closed := t.Context(), newFinder(t, graphtest.Complete(3)), newFinder(t, graphtest.Complete(3))
	closed.Close()
	path := func(f *paths.Finder, s, target int) error {
		_, err := f.Path(ctx, s, target)
		return err
	}
	_, nilGraph := paths.NewFinder(ctx, nil)
	one := make([]int64, 1)
	for message, err := range map[string]error{
		"graph must not be nil":                nilGraph,
		"s must be a vertex in [0, 3), got -1": path(finder, -1, 0),
		"t must be a vertex in [0, 3), got 3":  path(finder, 0, 3),
		"finder is closed":                     path(closed, 0, 1),
		"is closed":                            closed.Distances(ctx, nil, "", nil, nil),
		"finder must not be nil":               path(nil, 0, 1),
		"pair 0 has 4294967296":                finder.Distances(ctx, []int64{0, 1 << 32}, "", one, nil),
		"pair 0 has -1":                        finder.Distances(ctx, []int64{-1, 1}, "", one, nil),
		"got 3 vertices":                       finder.Distances(ctx, []int64{0, 1, 2}, "", one, nil),
		`got "best"`:                           finder.Distances(ctx, []int64{0, 1}, "best", one, nil),
		"distances must have":                  finder.Distances(ctx, []int64{0, 1}, "", nil, nil),
		"explored must have":                   finder.Distances(ctx, []int64{0, 1}, "", one, []int64{}),
	} {
		require.ErrorIs(t, err, fault.ErrInvalid, message)
		require.ErrorContains(t, err, message)
	}
	_, err := paths.NewFinder(ctx, &graph.Graph{N: 1 << 40})
	require.ErrorIs(t, err, fault.ErrMemory)
}

func TestAFinderOutlivesCancellationAndItsGraph(t *testing.T) {
	const n = 100_000
	line := make([]graphtest.Pair, n-1)
	for v := range line {
		line[v] = graphtest.Pair{v, v + 1}
	}
	g := graphtest.FromPairs(n, line...)
	graphtest.RequireInterruptible(t, func(ctx context.Context) error {
		finder, err := paths.NewFinder(ctx, g)
		finder.Close()
		return err
	})
	finder, distances := newFinder(t, g), make([]int64, 2)
	clear(g.Edges.Int32)
	query := func(ctx context.Context) error {
		return finder.Distances(ctx, []int64{0, n - 1, n - 2, 1}, paths.Greedy, distances, nil)
	}
	graphtest.RequireProgress(t, query)
	graphtest.RequireInterruptible(t, func(ctx context.Context) error {
		// Where a search looks at its context depends on the work before it, so each starts afresh.
		fresh, err := paths.NewFinder(t.Context(), graphtest.FromPairs(n, line...))
		require.NoError(t, err)
		defer fresh.Close()
		_, err = fresh.Path(ctx, 0, n-1)
		path, again := fresh.Path(t.Context(), n-1, 1)
		require.NoError(t, again)
		require.Len(t, path, n-1)
		return err
	})
	require.Equal(t, []int64{n - 1, n - 3}, distances)
}

func TestConcurrentQueriesAndClose(t *testing.T) {
	g, live := graphtest.Skewed(70_000, 140_000, 1), mem.Live()
	finder, want := newFinder(t, g), graphtest.Distances(graphtest.Neighbors(g), 0)
	var group, started sync.WaitGroup
	for worker := range 6 {
		started.Add(1)
		group.Go(func() {
			for query := 0; ; query++ {
				target := (worker + 6*query) % g.N
				path, err := finder.Path(t.Context(), 0, target)
				if query == 100 {
					started.Done()
				}
				if err != nil && query > 100 {
					assert.ErrorContains(t, err, "closed")
					return
				}
				assert.Len(t, path, want[target]+1)
			}
		})
	}
	started.Wait()
	finder.Close()
	group.Wait()
	require.Equal(t, live, mem.Live())
}
