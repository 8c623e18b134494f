package core_test

import (
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"girg/core"
	"girg/core/graph"
	"girg/core/job"
	"girg/core/model"
	"girg/internal/kernel"
	"girg/internal/oracle"
	"girg/internal/sampler"
)

// requireSameBytes samples on every kernel path, each with another thread count, and returns the fingerprint.
func requireSameBytes(t tester, p model.Params, seed uint64) (want string) {
	t.Helper()
	paths := kernel.Paths()
	for i := range max(2, len(paths)) {
		path, threads := paths[i%len(paths)], 1+i*i
		func() {
			defer kernel.Use(path)()
			g, err := newModel(t, p).Sample(job.WithThreads(t.Context(), threads), seed, graph.Narrowest)
			require.NoError(t, err, describe(p))
			defer g.Close()
			if i == 0 {
				want = fingerprint(t, g)
				return
			}
			require.Equal(t, want, fingerprint(t, g), "path %s with %d threads, %s", path, threads, describe(p))
		}()
	}
	return want
}

func TestRandomModelsHaveTheSameBytesEverywhere(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { requireSameBytes(t, drawModel(t, 600), rapid.Uint64().Draw(t, "seed")) })
}

func TestLargeModelsHaveTheSameBytesEverywhere(t *testing.T) {
	for _, temperature := range []float64{0, 0.8} {
		for name, p := range largeModels(20_000, temperature) {
			if name == "dim 7" {
				p.N = new(3000) // the portable path is slow here
			}
			requireSameBytes(t, p, seed(1))
		}
	}
}

func TestPairsOnTheThresholdFallTheSameWayEverywhere(t *testing.T) {
	const n = 900
	for _, distance := range []string{"max", "euclidean", "min"} {
		p := model.Params{Dim: new(2), Distance: distance, PLE: new(math.Inf(1)), Positions: positionsOf("lattice", newRandom(), n, 2)}
		p.Constant = new(n * math.Pow(5.0/30, float64(oracle.NewDistance(distance, 2, model.Torus).Depth)))
		requireSameBytes(t, p, seed(1))
		requireAllPairs(t, p, sample(t, p, seed(1)))
	}
	radius := 2 * math.Asinh(math.Sinh(8)*math.Sin(3*math.Pi/n))
	requireSameBytes(t, model.Params{
		Kind: model.HRG, Radius: &radius, Radii: slices.Repeat([]float64{8}, n), Angles: anglesOf("lattice", newRandom(), n),
	}, seed(1))
}

func TestWidthsHoldTheSameEdges(t *testing.T) {
	for _, temperature := range []float64{0, 0.5} {
		m := newModel(t, model.Params{N: new(20_000), Temperature: temperature})
		narrow, err := m.Sample(t.Context(), seed(1), graph.Int32)
		require.NoError(t, err)
		defer narrow.Close()
		wide, err := m.Sample(t.Context(), seed(1), graph.Int64)
		require.NoError(t, err)
		defer wide.Close()
		assert.Nil(t, narrow.Edges.Int64)
		assert.Nil(t, wide.Edges.Int32)
		assert.True(t, slices.Equal(oracle.Pairs(narrow.Edges), oracle.Pairs(wide.Edges)))
	}
}

// Beyond 2^31 vertices the engine keeps pairs in another form.
func TestWideIdsGiveTheSameGraph(t *testing.T) {
	for _, temperature := range []float64{0, 0.7} {
		models := largeModels(20_000, temperature)
		for _, name := range []string{"dim 1", "min(0, max(1, 2))", "HRG"} {
			want, limit := fingerprint(t, sample(t, models[name], seed(1))), sampler.NarrowLimit
			sampler.NarrowLimit = 0
			got := sample(t, models[name], seed(1))
			sampler.NarrowLimit = limit
			assert.Equal(t, want, fingerprint(t, got), name)
		}
	}
}

func TestEveryBitOfTheSeedCounts(t *testing.T) {
	p := model.Params{Temperature: 0.5, Constant: new(1.0), PLE: new(math.Inf(1)), Positions: positionsOf("uniform", newRandom(), 200, 1)}
	seen := map[string]bool{fingerprint(t, sample(t, p, 0)): true}
	for bit := range 64 {
		seen[fingerprint(t, sample(t, p, 1<<bit))] = true
	}
	assert.Len(t, seen, 65)
}

func TestOriginRebuildsTheGraph(t *testing.T) {
	for name, p := range largeModels(500, 0.5) {
		g := sample(t, p, seed(7))
		assert.Equal(t, core.SamplerVersion, g.Origin.SamplerVersion)
		assert.Equal(t, fingerprint(t, g), fingerprint(t, sample(t, g.Origin.Params, g.Origin.Seed)), name)
		assert.Equal(t, fingerprint(t, g), fingerprint(t, sample(t, newModel(t, p).Params(), seed(7))), name)
	}
}

func TestConcurrentCallsOnOneModel(t *testing.T) {
	models := largeModels(3000, 0.5)
	calibrated := models["clustered"]
	calibrated.Constant = nil
	for _, p := range []model.Params{models["equal euclidean"], models["min(0, max(1, 2))"], models["HRG"], calibrated} {
		want := []*graph.Graph{sample(t, p, seed(0)), sample(t, p, seed(1))}
		m := newModel(t, p)
		var callers sync.WaitGroup
		for caller := range 6 {
			callers.Go(func() {
				t.Run("caller", func(t *testing.T) {
					ctx, seed, want := job.WithThreads(t.Context(), 1+caller%3), seed(caller%2), want[caller%2]
					g, err := m.Sample(ctx, seed, graph.Narrowest)
					require.NoError(t, err)
					defer g.Close()
					assert.Equal(t, fingerprint(t, want), fingerprint(t, g))
					requireSameEdges(t, oracle.Pairs(want.Edges), streamed(ctx, t, m, seed, core.Whole))
				})
			})
		}
		callers.Wait()
	}
}
