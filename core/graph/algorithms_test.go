package graph_test

import (
	"context"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"girg/core/graph"
	"girg/core/job"
	"girg/internal/graphtest"
)

// large has enough edges for several threads, and arrays that lie outside the heap.
var large = sync.OnceValue(func() *graph.Graph { return graphtest.Skewed(70_000, 150_000, 3) })

// onEveryShape also runs the test on the large graph, with more threads than it has parts.
func onEveryShape(t *testing.T, test func(t *testing.T, ctx context.Context, g *graph.Graph)) {
	shapes := graphtest.Shapes()
	shapes["large"] = large()
	for name, g := range shapes {
		t.Run(name, func(t *testing.T) { test(t, job.WithThreads(t.Context(), 5), g) })
	}
}

func TestDegreesAndCSR(t *testing.T) {
	onEveryShape(t, func(t *testing.T, ctx context.Context, g *graph.Graph) {
		wantDegrees, wantOffsets, wantTargets := []int64{}, []int64{0}, []int64{}
		for _, neighbors := range graphtest.Neighbors(g) {
			for _, v := range neighbors {
				wantTargets = append(wantTargets, int64(v))
			}
			wantDegrees, wantOffsets = append(wantDegrees, int64(len(neighbors))), append(wantOffsets, int64(len(wantTargets)))
		}
		degrees, err := g.Degrees(ctx)
		require.NoError(t, err)
		defer graph.Free(degrees)
		require.Equal(t, wantDegrees, degrees)

		csr, err := g.CSR(ctx)
		require.NoError(t, err)
		defer csr.Close()
		require.Equal(t, wantOffsets, csr.Offsets)
		require.Equal(t, g.Edges.Int64 != nil, csr.Int64 != nil)
		targets := append([]int64{}, csr.Int64...)
		for _, v := range csr.Int32 {
			targets = append(targets, int64(v))
		}
		require.Equal(t, wantTargets, targets)
	})
}

func TestDegreesConcurrentCountersAddUp(t *testing.T) {
	degrees, err := graphtest.Complete(1000).Degrees(job.WithThreads(t.Context(), 3))
	require.NoError(t, err)
	require.Equal(t, slices.Repeat([]int64{999}, 1000), degrees)
}

// plainComponents returns the number of components and the sorted vertices of the first largest one.
func plainComponents(neighbors [][]int) (count int, largest []int) {
	seen := make([]bool, len(neighbors))
	for s := range neighbors {
		if seen[s] {
			continue
		}
		members := []int{s}
		seen[s] = true
		for i := 0; i < len(members); i++ {
			for _, v := range neighbors[members[i]] {
				if !seen[v] {
					seen[v], members = true, append(members, v)
				}
			}
		}
		if count++; len(members) > len(largest) {
			largest = members
		}
	}
	slices.Sort(largest)
	return count, largest
}

func plainClustering(neighbors [][]int, minDegree int) float64 {
	sum, count := 0.0, 0.0
	for _, around := range neighbors {
		if len(around) < minDegree {
			continue
		}
		count++
		for _, v := range around {
			short, long := around, neighbors[v]
			if len(short) > len(long) {
				short, long = long, short
			}
			for _, w := range short {
				if _, common := slices.BinarySearch(long, w); common {
					sum += 1 / float64(len(around)*(len(around)-1))
				}
			}
		}
	}
	return sum / max(count, 1)
}

func requireCarried(t *testing.T, from, to *graph.Graph) {
	require.NoError(t, to.Check(t.Context()))
	require.Equal(t, from.Width(), to.Width())
	require.Equal(t, from.Dim, to.Dim)
	require.Len(t, to.Labels.Numbers, to.N)
	var weights, positions []float64
	for _, v := range to.Labels.Numbers {
		if from.Weights != nil {
			weights, positions = append(weights, from.Weights[v]), append(positions, from.Positions[2*v:2*v+2]...)
		}
	}
	require.Equal(t, weights, to.Weights)
	require.Equal(t, positions, to.Positions)
}

func TestLargestComponent(t *testing.T) {
	onEveryShape(t, func(t *testing.T, ctx context.Context, g *graph.Graph) {
		_, members := plainComponents(graphtest.Neighbors(g))
		component, err := g.LargestComponent(ctx)
		require.NoError(t, err)
		defer component.Close()
		requireCarried(t, g, component)
		require.True(t, slices.EqualFunc(members, component.Labels.Numbers, func(a int, b int64) bool { return a == int(b) }))
		want := slices.DeleteFunc(graphtest.Pairs(g), func(pair graphtest.Pair) bool {
			_, inside := slices.BinarySearch(members, pair[0])
			return !inside
		})
		require.True(t, slices.Equal(want, graphtest.Earlier(component)))
	})
}

func TestLargestComponentPrefersTheSmallestVertexAndKeepsLabels(t *testing.T) {
	g := graphtest.FromPairs(5, graphtest.Pair{2, 3}, graphtest.Pair{1, 4})
	g.Radii, g.Angles, g.Origin = []float64{0, 1, 2, 3, 4}, []float64{5, 4, 3, 2, 1}, &graph.Origin{Radius: 7}
	for given, want := range map[*graph.Labels]graph.Labels{
		{}:                                     {Numbers: []int64{1, 4}},
		{Numbers: []int64{50, 40, 30, 20, 10}}: {Numbers: []int64{40, 10}},
		{Names: []string{"a", "b", "c", "d", "e"}}: {Names: []string{"b", "e"}},
	} {
		g.Labels = *given
		component, err := g.LargestComponent(t.Context())
		require.NoError(t, err)
		require.Equal(t, want, component.Labels)
		require.Equal(t, graph.Coordinates{Radii: []float64{1, 4}, Angles: []float64{4, 1}}, component.Coordinates)
		require.Equal(t, g.Origin, component.Origin)
	}
}

func TestClustering(t *testing.T) {
	onEveryShape(t, func(t *testing.T, ctx context.Context, g *graph.Graph) {
		neighbors := graphtest.Neighbors(g)
		for _, minDegree := range []int{0, 2, 7, math.MaxInt} {
			got, err := g.Clustering(ctx, minDegree)
			require.NoError(t, err)
			require.InDelta(t, plainClustering(neighbors, minDegree), got, 1e-10)
			alone, err := g.Clustering(job.WithThreads(ctx, 1), minDegree)
			require.NoError(t, err)
			require.Equal(t, got, alone)
		}
	})
}

func TestSummary(t *testing.T) {
	triangleWithTail := []graphtest.Pair{{0, 1}, {0, 2}, {1, 2}, {2, 3}}
	got, err := graphtest.FromPairs(8, append(triangleWithTail, graphtest.Pair{5, 7})...).Summary(t.Context())
	require.NoError(t, err)
	require.InDelta(t, math.Sqrt(20.0/8-1.25*1.25)/1.25, got.DegreeCV, 1e-12)
	require.InDelta(t, (1+1+1.0/3)/8, got.Clustering, 1e-12)
	got.DegreeCV, got.Clustering = 0, 0
	require.Equal(t, graph.Summary{N: 8, M: 5, AvgDegree: 1.25, MaxDegree: 3, Isolated: 2, Components: 4, LargestComponent: 4}, got)

	onEveryShape(t, func(t *testing.T, ctx context.Context, g *graph.Graph) {
		count, largest := plainComponents(graphtest.Neighbors(g))
		got, err := g.Summary(ctx)
		require.NoError(t, err)
		require.Equal(t, []int{count, len(largest)}, []int{got.Components, got.LargestComponent})
		require.LessOrEqual(t, float64(got.MinDegree), got.AvgDegree)
		require.False(t, math.IsNaN(got.DegreeCV+got.Clustering))
	})
}

func TestSpatialOrderIsTheSameGraph(t *testing.T) {
	for _, g := range []*graph.Graph{large(), graphtest.Wide(graphtest.Skewed(300, 900, 4))} {
		ordered, err := g.SpatialOrder(t.Context())
		require.NoError(t, err)
		requireCarried(t, g, ordered)
		require.Len(t, slices.Compact(slices.Sorted(slices.Values(ordered.Labels.Numbers))), g.N)
		require.True(t, slices.Equal(graphtest.Pairs(g), graphtest.Earlier(ordered)))
		// A tour of uniform points along a Hilbert curve has a length of about sqrt(n), and a random one n / 2.
		tour := 0.0
		for i := 2; i < 2*g.N; i += 2 {
			tour += math.Hypot(ordered.Positions[i]-ordered.Positions[i-2], ordered.Positions[i+1]-ordered.Positions[i-1])
		}
		require.Less(t, tour, 1.1*math.Sqrt(float64(g.N)))
		ordered.Close()
	}
}

func TestAnglesServeAsPositions(t *testing.T) {
	g := graphtest.FromPairs(4, graphtest.Pair{0, 1}, graphtest.Pair{1, 3}, graphtest.Pair{2, 3})
	g.Angles = []float64{6, 0.7, math.Pi, 3}
	ordered, err := g.SpatialOrder(t.Context())
	require.NoError(t, err)
	require.Equal(t, []float64{0.7, 3, math.Pi, 6}, ordered.Angles)
	side, cut, err := g.Bisect(t.Context(), 0)
	require.NoError(t, err)
	require.Equal(t, []bool{true, false, true, false}, side)
	require.Equal(t, 2, cut)
}

func TestBisect(t *testing.T) {
	g := large()
	for axis := range g.Dim {
		want, wantCut := make([]bool, g.N), 0
		for v := range want {
			want[v] = g.Positions[2*v+axis] >= 0.5
		}
		for _, pair := range graphtest.Pairs(g) {
			if want[pair[0]] != want[pair[1]] {
				wantCut++
			}
		}
		side, cut, err := g.Bisect(t.Context(), axis)
		require.NoError(t, err)
		require.Equal(t, want, side)
		require.Equal(t, wantCut, cut)
	}
}
