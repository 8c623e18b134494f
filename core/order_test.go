package core_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"girg/core"
	"girg/core/fault"
	"girg/core/graph"
	"girg/core/model"
	"girg/internal/oracle"
	"girg/internal/sampler"
)

func inSpatialOrder(p model.Params) model.Params {
	p.Order = model.Spatial
	return p
}

// place returns a vertex's position, or its angle.
func place(c graph.Coordinates, v int) []float64 {
	if c.Radii != nil {
		return c.Angles[v : v+1]
	}
	return c.Positions[v*c.Dim:][:c.Dim]
}

// matching returns for each vertex of a the one of b that has its coordinates. Drawn positions all differ.
func matching(t tester, a, b graph.Coordinates) []int {
	n := len(a.Weights) + len(a.Radii)
	require.Equal(t, n, len(b.Weights)+len(b.Radii))
	byPlace := func(c graph.Coordinates) []int {
		ids := make([]int, n)
		for v := range ids {
			ids[v] = v
		}
		slices.SortFunc(ids, func(u, v int) int { return slices.Compare(place(c, u), place(c, v)) })
		return ids
	}
	inB, partners := byPlace(b), make([]int, n)
	for rank, v := range byPlace(a) {
		partners[v] = inB[rank]
	}
	return partners
}

func renamed(edges []oracle.Pair, name func(int) int) []oracle.Pair {
	for i, e := range edges {
		u, v := name(e.U), name(e.V)
		edges[i] = oracle.Pair{U: min(u, v), V: max(u, v)}
	}
	return edges
}

// requireSameGraphInBothOrders returns the graph in spatial order.
func requireSameGraphInBothOrders(t tester, p model.Params, seed uint64) *graph.Graph {
	t.Helper()
	want, g := sample(t, p, seed), sample(t, inSpatialOrder(p), seed)
	require.Empty(t, want.Labels.Numbers)
	var rows []int
	if p.Weights == nil && p.Positions == nil && p.Radii == nil && p.Angles == nil {
		require.Empty(t, g.Labels.Numbers)
		rows = matching(t, g.Coordinates, want.Coordinates)
	}
	for _, row := range g.Labels.Numbers {
		rows = append(rows, int(row))
	}
	require.Equal(t, want.N, len(slices.Compact(slices.Sorted(slices.Values(rows)))), describe(p))
	for v, row := range rows {
		if !sameVertex(g.Coordinates, v, want.Coordinates, row) {
			require.Failf(t, "changed vertex", "%d of %s", v, describe(p))
		}
	}
	edges := oracle.Pairs(g.Edges)
	require.False(t, slices.ContainsFunc(edges, func(e oracle.Pair) bool { return e.U >= e.V }), describe(p))
	requireSameEdges(t, oracle.Pairs(want.Edges), renamed(edges, func(v int) int { return rows[v] }))
	return g
}

func TestSpatialOrderOfRandomModels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, seed := drawModel(t, 400), rapid.Uint64().Draw(t, "seed")
		requireSameGraphInBothOrders(t, p, seed)
		requireSameBytes(t, inSpatialOrder(p), seed)
		requireShardsMakeTheGraph(t, inSpatialOrder(p), seed, oneOf(t, "shards", 3, 1, 17))
	})
}

func TestSpatialOrderOfTinyGraphs(t *testing.T) {
	for _, n := range []int{0, 1, 2, 3, 9, 65} {
		for _, p := range []model.Params{
			{Constant: new(1.0)}, {Constant: new(1.0), DeterministicWeights: true, Distance: "min(0, 1)"},
			{Constant: new(1.0), Weights: weightsOf("pareto", newRandom(), n)}, {Kind: model.HRG, Radius: new(5.0)},
		} {
			p.N, p.Temperature = &n, 0.5
			requireSameGraphInBothOrders(t, p, seed(1))
			requireShardsMakeTheGraph(t, inSpatialOrder(p), seed(1), 2)
		}
	}
}

func TestSpatialOrderOfLargeModels(t *testing.T) {
	for count, temperature := range map[int]float64{3: 0, 2: 0.8} {
		for name, p := range largeModels(20_000, temperature) {
			if name == "dim 7" {
				p.N = new(3000) // the portable path is slow here
			}
			t.Run(fmt.Sprint(name, " at ", temperature), func(t *testing.T) {
				g := requireSameGraphInBothOrders(t, p, seed(1))
				p = inSpatialOrder(p)
				want := fingerprint(t, g)
				assert.Equal(t, want, requireSameBytes(t, p, seed(1)))
				requireShardsMakeTheGraph(t, p, seed(1), count)
				assert.True(t, slices.Equal(oracle.Pairs(g.Edges), streamed(t.Context(), t, newModel(t, p), seed(1), core.Whole)))

				defer func(limit int) { sampler.NarrowLimit = limit }(sampler.NarrowLimit)
				sampler.NarrowLimit = 0
				assert.Equal(t, want, fingerprint(t, sample(t, p, seed(1))), "with wide ids")
			})
		}
	}
}

// medianIDGap returns how far in ids, as a share of n, some vertices typically are from their nearest in space.
func medianIDGap(g *graph.Graph, vertices []int) float64 {
	gaps, distance := []float64{}, oracle.NewDistance("euclidean", max(1, g.Dim), model.Cube)
	for _, u := range vertices {
		nearest, least := 0, math.Inf(1)
		for v := range g.N {
			if d := distance.Between(place(g.Coordinates, u), place(g.Coordinates, v)); v != u && d < least {
				nearest, least = v, d
			}
		}
		gaps = append(gaps, math.Abs(float64(u-nearest))/float64(g.N))
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/2]
}

func TestNeighboursInSpaceHaveNearIds(t *testing.T) {
	const n, judged, near = 20_000, 21, 0.03
	for name, p := range largeModels(n, 0.5) {
		if name == "dim 7" { // where no curve keeps most neighbours together
			p.Dim = new(2)
		}
		g := sample(t, inSpatialOrder(p), seed(1))
		byWeight := newRandom().Perm(n)
		slices.SortStableFunc(byWeight, func(u, v int) int {
			if g.Radii != nil {
				return cmp.Compare(g.Radii[u], g.Radii[v])
			}
			return cmp.Compare(g.Weights[v], g.Weights[u])
		})
		assert.Less(t, medianIDGap(g, byWeight[:judged]), near, "the heaviest of %s", name)
		assert.Less(t, medianIDGap(g, byWeight[n-judged:]), near, "the lightest of %s", name)
		assert.Greater(t, medianIDGap(sample(t, p, seed(1)), byWeight[:judged]), near, "random order of %s", name)
	}
}

// Beyond 2^16 vertices, each of many shards finds the ids that it needs without a table.
func TestSpatialIdsOnDemandAreThoseOfTheSample(t *testing.T) {
	for _, p := range []model.Params{
		{Temperature: 0.9},
		{Dim: new(2), PLE: new(2.1)},
		{Dim: new(3), Temperature: 0.5, Space: model.Cube, DeterministicWeights: true},
		{Kind: model.HRG, Temperature: 0.6},
	} {
		p.N, p.AvgDegree = new(70_001), new(3.0)
		requireShardsMakeTheGraph(t, inSpatialOrder(p), seed(1), 17)
	}
}

func TestAThinShardIsTheSameInBothOrders(t *testing.T) {
	for _, p := range []model.Params{
		{N: new(int(1e12)), Temperature: 0.5}, {N: new(core.MaxVertices), Dim: new(2), PLE: new(3.0)},
		{N: new(int(1e12)), Dim: new(3), DeterministicWeights: true}, {N: new(core.MaxVertices), Kind: model.HRG, Temperature: 0.5},
	} {
		shard := core.Shard{Index: 17_000_001, Count: 50_000_000}
		var vertices [2]*core.Vertices
		var edges [2][]oracle.Pair
		for i, m := range []*core.Model{newModel(t, inSpatialOrder(p)), newModel(t, p)} {
			var err error
			vertices[i], err = m.Vertices(t.Context(), seed(1), shard)
			require.NoError(t, err, describe(p))
			defer vertices[i].Close()
			edges[i] = streamed(t.Context(), t, m, seed(1), shard)
		}
		spatial, random := vertices[0], vertices[1]
		// The shard's own vertices are known by their coordinates, and the others by the edges that lead to them.
		randomID, isTaken := map[int]int{}, map[int]bool{}
		match := func(id, partner int) {
			if known, ok := randomID[id]; ok != isTaken[partner] || ok && known != partner || id < 0 || id >= *p.N {
				require.Failf(t, "the ids do not match one to one", "%d and %d in %s", id, partner, describe(p))
			}
			randomID[id], isTaken[partner] = partner, true
		}
		for i, partner := range matching(t, spatial.Coordinates, random.Coordinates) {
			require.True(t, sameVertex(spatial.Coordinates, i, random.Coordinates, partner))
			match(int(spatial.IDs[i]), int(random.IDs[partner]))
		}
		require.NotEmpty(t, edges[0], describe(p))
		require.Equal(t, len(edges[1]), len(edges[0]), describe(p))
		for i, e := range edges[0] {
			if _, known := randomID[e.U]; !known {
				e.U, e.V = e.V, e.U
			}
			partner := edges[1][i]
			require.Contains(t, []int{partner.U, partner.V}, randomID[e.U], describe(p))
			match(e.V, partner.U+partner.V-randomID[e.U])
		}
		if p.Dim == nil { // on a line, an id is about the number of vertices before it
			side := map[model.Kind]float64{model.HRG: 2 * math.Pi}[p.Kind]
			for i, id := range spatial.IDs {
				require.InDelta(t, place(spatial.Coordinates, i)[0]/max(side, 1), float64(id)/float64(*p.N), 3e-6, describe(p))
			}
		}
	}
}

func TestVerticesCarryTheLabelsOfTheSample(t *testing.T) {
	p := inSpatialOrder(largeModels(1000, 0)["S1"])
	var labels []int64
	for index := range 3 {
		vertices, err := newModel(t, p).Vertices(t.Context(), seed(1), core.Shard{Index: index, Count: 3})
		require.NoError(t, err)
		labels = append(labels, vertices.Labels...)
		vertices.Close()
	}
	assert.Len(t, labels, 1000)
	assert.Equal(t, sample(t, p, seed(1)).Labels.Numbers, labels)
}

func TestAnUnknownOrderIsRefused(t *testing.T) {
	for _, kind := range []model.Kind{model.GIRG, model.HRG} {
		_, err := core.New(model.Params{Kind: kind, N: new(100), Order: "hilbert"})
		assert.ErrorIs(t, err, fault.ErrInvalid)
		assert.ErrorContains(t, err, `"spatial"`)
	}
}

// Another model fills them in, so that nothing can linger from the sampling.
func TestCoordinatesCanBeFilledInLater(t *testing.T) {
	models := largeModels(3000, 0.5)
	models["HRG with angles"] = model.Params{Kind: model.HRG, Angles: anglesOf("skewed", newRandom(), 3000)}
	for name, p := range models {
		for _, p := range []model.Params{p, inSpatialOrder(p)} {
			g, err := newModel(t, p).SampleEdges(t.Context(), seed(1), graph.Narrowest)
			require.NoError(t, err)
			defer g.Close()
			assert.Zero(t, len(g.Weights)+len(g.Positions)+len(g.Radii)+len(g.Angles), name)
			require.NoError(t, newModel(t, g.Origin.Params).FillCoordinates(t.Context(), g))
			assert.Equal(t, fingerprint(t, sample(t, p, seed(1))), fingerprint(t, g), name)
			assert.NoError(t, oracle.RuleOf(p, g).Check(oracle.Pairs(g.Edges), []int{0, 1000, 2000}), name)
		}
	}
}
