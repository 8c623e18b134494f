package core_test

import (
	"fmt"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"girg/core"
	"girg/core/graph"
	"girg/core/job"
	"girg/core/model"
	"girg/internal/oracle"
)

// requireShardsMakeTheGraph returns the number of edges in each shard.
func requireShardsMakeTheGraph(t tester, p model.Params, seed uint64, count int) (sizes []int) {
	t.Helper()
	g, m := sample(t, p, seed), newModel(t, p)
	var edges []oracle.Pair
	seen := make([]bool, g.N)
	for index := range count {
		shard := core.Shard{Index: index, Count: count}
		part := streamed(job.WithThreads(t.Context(), 1+index%3), t, m, seed, shard)
		edges, sizes = append(edges, part...), append(sizes, len(part))

		vertices, err := m.Vertices(t.Context(), seed, shard)
		require.NoError(t, err)
		for i, id := range vertices.IDs {
			if seen[id] || !sameVertex(vertices.Coordinates, i, g.Coordinates, int(id)) {
				require.Failf(t, "repeated or changed vertex", "%d in shard %v of %s", id, shard, describe(p))
			}
			seen[id] = true
		}
		vertices.Close()
	}
	require.Equal(t, -1, slices.Index(seen, false), "a vertex in no shard of %s", describe(p))
	requireSameEdges(t, oracle.Pairs(g.Edges), edges)
	return sizes
}

func sameVertex(a graph.Coordinates, u int, b graph.Coordinates, v int) bool {
	if b.Radii != nil {
		return a.Radii[u] == b.Radii[v] && a.Angles[u] == b.Angles[v]
	}
	return a.Weights[u] == b.Weights[v] && slices.Equal(a.Positions[u*a.Dim:][:a.Dim], b.Positions[v*b.Dim:][:b.Dim])
}

func TestShardsOfRandomModels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		requireShardsMakeTheGraph(t, drawModel(t, 400), rapid.Uint64().Draw(t, "seed"), oneOf(t, "shards", 3, 2, 1, 17))
	})
}

func TestShardsOfLargeModels(t *testing.T) {
	for count, temperature := range map[int]float64{5: 0, 3: 0.8} {
		for name, p := range largeModels(20_000, temperature) {
			t.Run(fmt.Sprint(name, " at ", temperature), func(t *testing.T) { requireShardsMakeTheGraph(t, p, seed(1), count) })
		}
	}
}

func TestMoreShardsThanWork(t *testing.T) {
	for _, kind := range []model.Kind{model.GIRG, model.HRG} {
		p := model.Params{Kind: kind, N: new(1024), AvgDegree: new(16.0), PLE: new(3.0)}
		assert.Contains(t, requireShardsMakeTheGraph(t, p, seed(1), 100), 0)

		m, edges := newModel(t, p), 0
		for _, index := range []int{0, math.MaxInt / 3, math.MaxInt - 1} {
			edges += len(streamed(t.Context(), t, m, seed(1), core.Shard{Index: index, Count: math.MaxInt}))
		}
		assert.LessOrEqual(t, edges, sample(t, p, seed(1)).M())
	}
}

func TestAStreamIsTheSampleInOrder(t *testing.T) {
	p := model.Params{N: new(50_000), Temperature: 0.5}
	g, m := sample(t, p, seed(1)), newModel(t, p)
	for _, threads := range []int{1, 4} {
		assert.True(t, slices.Equal(oracle.Pairs(g.Edges), streamed(job.WithThreads(t.Context(), threads), t, m, seed(1), core.Whole)))
	}
	vertices, err := m.Vertices(t.Context(), seed(1), core.Whole)
	require.NoError(t, err)
	defer vertices.Close()
	assert.True(t, slices.IsSorted(vertices.IDs))
}

func TestAStreamStaysAtItsEnd(t *testing.T) {
	p := model.Params{N: new(100)}
	stream, err := newModel(t, p).Stream(t.Context(), seed(1), core.Whole, graph.Int64)
	require.NoError(t, err)
	assert.Equal(t, graph.Int64, stream.Width())
	assert.Equal(t, *sample(t, p, seed(1)).Origin, stream.Origin())
	for err == nil {
		var chunk graph.Edges
		chunk, err = stream.Next()
		assert.Nil(t, chunk.Int32)
	}
	assert.Equal(t, io.EOF, err)
	_, err = stream.Next()
	assert.Equal(t, io.EOF, err)

	stream.Close()
	stream.Close()
	_, err = stream.Next()
	assert.Error(t, err)
}

// A shard owns every edge between two of its own vertices, so the oracle can judge those.
func TestAThinShardOfATrillionVertices(t *testing.T) {
	for _, p := range []model.Params{
		{}, {Temperature: 0.5}, {Dim: new(2), PLE: new(3.0)}, {Kind: model.HRG}, {Kind: model.HRG, Temperature: 0.5},
	} {
		p.N = new(1_000_000_000_000)
		m, shard := newModel(t, p), core.Shard{Index: 17_000_001, Count: 50_000_000}
		scale, err := m.Calibrate(t.Context(), seed(1))
		require.NoError(t, err, describe(p))
		vertices, err := m.Vertices(t.Context(), seed(1), shard)
		require.NoError(t, err, describe(p))
		defer vertices.Close()
		require.InEpsilon(t, 20_000, len(vertices.IDs), 0.9, describe(p))
		assert.NoError(t, oracle.Uniform(fill(len(vertices.IDs), func(i int) float64 { return float64(vertices.IDs[i]) / 1e12 })))

		local := map[int]int{}
		for i, id := range vertices.IDs {
			local[int(id)] = i
		}
		var inner []oracle.Pair
		edges := streamed(t.Context(), t, m, seed(1), shard)
		for _, e := range edges {
			u, hasU := local[e.U]
			v, hasV := local[e.V]
			require.True(t, 0 <= e.U && e.U < e.V && e.V < *p.N && (hasU || hasV), "edge %v", e)
			if hasU && hasV {
				inner = append(inner, oracle.Pair{U: min(u, v), V: max(u, v)})
			}
		}
		assert.InEpsilon(t, 5*len(local), len(edges), 0.8, describe(p))
		rule := oracle.NewRule(p, vertices.Coordinates, scale)
		rows := someRows(rule, 60)
		require.NoError(t, rule.Check(inner, rows), describe(p))
		census := oracle.NewCensus(rule, rows)
		census.Add(inner)
		assert.NoError(t, census.Verdict(), describe(p))
	}
}

func TestHubsDoNotUnbalanceTheShards(t *testing.T) {
	const count = 64
	m := newModel(t, model.Params{N: new(10_000_000), PLE: new(2.1)})
	sizes, total := make([]int, count), 0
	for index := range sizes {
		require.NoError(t, drain(t.Context(), m, seed(1), core.Shard{Index: index, Count: count}, func(chunk graph.Edges) {
			sizes[index] += chunk.Len()
		}))
		total += sizes[index]
	}
	assert.InEpsilon(t, 50_000_000, total, 0.005)
	assert.LessOrEqual(t, slices.Max(sizes), 3*total/count/2)
}
