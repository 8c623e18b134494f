package blackbox

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core"
	"girg/core/dynamic"
	"girg/core/fit"
	"girg/core/graph"
	"girg/core/graphio"
	"girg/core/model"
)

// result unwraps a call of the Go API that has no reason to fail.
func result[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sampleInGo(t *testing.T, params model.Params, seed uint64) *graph.Graph {
	g := result(result(core.New(params)).Sample(t.Context(), seed, graph.Narrowest))
	t.Cleanup(g.Close)
	return g
}

func assertSameGraph(t *testing.T, want *graph.Graph, got handle) {
	t.Helper()
	require.NotZero(t, want.M())
	assert.Equal(t, want.Edges.Int32, edges32(t, got))
	assert.Equal(t, want.Weights, coordinates(t, got, "GIRG_FIELD_WEIGHTS"))
	assert.Equal(t, want.Positions, coordinates(t, got, "GIRG_FIELD_POSITIONS"))
	assert.Equal(t, want.Radii, coordinates(t, got, "GIRG_FIELD_RADII"))
	assert.Equal(t, want.Angles, coordinates(t, got, "GIRG_FIELD_ANGLES"))
}

func TestGoCAndTheCommandLineGiveOneGraph(t *testing.T) {
	const seed = math.MaxUint64 - 4
	for name, c := range map[string]struct {
		inGo  model.Params
		inC   settings
		flags []string
	}{
		"girg": {
			model.Params{N: new(3000), AvgDegree: new(7.0), PLE: new(2.2), Dim: new(2), Temperature: 0.5},
			settings{"N": 3000, "AVG_DEGREE": 7.0, "PLE": 2.2, "DIM": 2, "TEMPERATURE": 0.5},
			[]string{"-n", "3000", "--avg-degree", "7", "--ple", "2.2", "--dim", "2", "--temperature", "0.5"},
		},
		"geometry": {
			model.Params{N: new(2000), Constant: new(0.3), Distance: "min(0, max(1, 2))", Space: model.Cube,
				Falloff: model.Logistic, Temperature: 0.3},
			settings{"N": 2000, "CONSTANT": 0.3, "DISTANCE": "min(0, max(1, 2))", "SPACE": "cube",
				"FALLOFF": "logistic", "TEMPERATURE": 0.3},
			[]string{"-n", "2000", "--constant", "0.3", "--distance", "min(0, max(1, 2))", "--space", "cube",
				"--falloff", "logistic", "--temperature", "0.3"},
		},
		"spatial": {
			model.Params{N: new(3000), Dim: new(2), Order: model.Spatial},
			settings{"N": 3000, "DIM": 2, "ORDER": "spatial"},
			[]string{"-n", "3000", "--dim", "2", "--order", "spatial"},
		},
		"hrg": {
			model.Params{Kind: model.HRG, N: new(3000), Radius: new(15.0)},
			settings{"MODEL": "hrg", "N": 3000, "RADIUS": 15.0},
			[]string{"--model", "hrg", "-n", "3000", "--radius", "15"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			want, m, dir := sampleInGo(t, c.inGo, seed), newModel(t, c.inC), t.TempDir()
			assertSameGraph(t, want, sample(t, m, seed))
			assertSameGraph(t, want, sample(t, create(t, "girg_model_new", nil, create(t, "girg_model_params", m)), seed))
			assert.Equal(t, want.Origin.Constant+want.Origin.Radius, get[float64](t, "girg_model_calibrate", nil, m, uint64(seed)))

			command(t, dir, prefix+"/bin/girg", append([]string{"generate", "--seed", fmt.Sprint(uint64(seed)), "-o", "cli.npz"}, c.flags...)...)
			ok(t, "girg_model_write", nil, m, uint64(seed), 0, 1, dir+"/c.npz", nil)
			for _, file := range []string{"/cli.npz", "/c.npz"} {
				var read handle
				ok(t, "girg_graph_read", nil, dir+file, nil, &read, nil)
				freeLater(t, "girg_graph", read)
				assertSameGraph(t, want, read)
			}
		})
	}
}

func TestSuppliedArraysAreCopiedAndWrapped(t *testing.T) {
	weights, positions := []float64{1, 1, 1, 1}, []float64{0, 0.125, 1.5, 0.9375}
	params := newParams(t, settings{"WEIGHTS": weights, "POSITIONS": positions, "CONSTANT": 0.6})
	clear(weights)
	clear(positions)
	m := create(t, "girg_model_new", nil, params)
	// An edge needs a distance of at most 0.6 / 4.
	assert.ElementsMatch(t, [][]int32{{0, 1}, {0, 3}}, slices.Collect(slices.Chunk(edges32(t, sample(t, m, 1)), 2)))

	filled := create(t, "girg_model_params", m)
	var data *float64
	length := get[int64](t, "girg_params_get_array", filled, "GIRG_PARAM_POSITIONS", &data)
	assert.Equal(t, []float64{0, 0.125, 0.5, 0.9375}, unsafe.Slice(data, length))
	assert.EqualValues(t, 4, get[int64](t, "girg_params_get_int", filled, "GIRG_PARAM_N"))
	assert.Equal(t, "torus", takeString(get[*byte](t, "girg_params_get_string", filled, "GIRG_PARAM_SPACE")))
	assert.True(t, math.IsNaN(get[float64](t, "girg_params_get_double", filled, "GIRG_PARAM_AVG_DEGREE")))

	assert.EqualValues(t, -1, get[int64](t, "girg_params_get_int", params, "GIRG_PARAM_N"))
	assert.Nil(t, get[*byte](t, "girg_params_get_string", params, "GIRG_PARAM_SPACE"))
}

func TestTheOtherArraysAndFlagsReachTheModel(t *testing.T) {
	assertSameGraph(t, sampleInGo(t, model.Params{N: new(500), DeterministicWeights: true}, 3),
		sample(t, newModel(t, settings{"N": 500, "DETERMINISTIC_WEIGHTS": 1}), 3))
	radii, angles := []float64{0.5, 1, 4, 2}, []float64{3, 2, 1, 0}
	assertSameGraph(t, sampleInGo(t, model.Params{Kind: model.HRG, Radii: radii, Angles: angles, Radius: new(4.0)}, 3),
		sample(t, newModel(t, settings{"MODEL": "hrg", "RADII": radii, "ANGLES": angles, "RADIUS": 4.0}), 3))
}

func streamAll[ID int32 | int64](t *testing.T, next string, model handle, shard, shards, capacity int) (pairs [][2]int) {
	stream := create(t, "girg_stream_new", nil, model, 5, shard, shards)
	buffer := make([]ID, 2*capacity)
	for count := capacity; count == capacity; {
		count = int(get[int64](t, next, nil, stream, buffer, capacity))
		for edge := range slices.Chunk(buffer[:2*count], 2) {
			pairs = append(pairs, [2]int{int(edge[0]), int(edge[1])})
		}
	}
	assert.Zero(t, get[int64](t, next, nil, stream, buffer, capacity), "a short chunk is the last")
	return pairs
}

func TestShardsAndChunksMakeUpTheSample(t *testing.T) {
	m := newModel(t, settings{"MODEL": "hrg", "N": 20000, "TEMPERATURE": 0.4})
	g := sample(t, m, 5)
	missing := map[[2]int]bool{}
	for edge := range slices.Chunk(edges32(t, g), 2) {
		missing[[2]int{int(edge[0]), int(edge[1])}] = true
	}
	radii, angles := make([]float64, 20000), make([]float64, 20000)
	for shard, capacity := range []int{7, 1000, 1 << 20} {
		pairs := streamAll[int32](t, "girg_stream_next32", m, shard, 3, capacity)
		assert.True(t, slices.Equal(pairs, streamAll[int64](t, "girg_stream_next64", m, shard, 3, 333)))
		for _, pair := range pairs {
			require.True(t, missing[pair], "edge %v is repeated or not in the sample", pair)
			delete(missing, pair)
		}

		var ids, first, second handle
		ok(t, "girg_model_vertices", nil, m, 5, shard, 3, &ids, &first, &second)
		r, a := elements[float64](t, first, "GIRG_FLOAT64"), elements[float64](t, second, "GIRG_FLOAT64")
		for i, id := range elements[int64](t, ids, "GIRG_INT64") {
			radii[id] += r[i]
			angles[id] += a[i]
		}
	}
	assert.Empty(t, missing)
	assert.Equal(t, coordinates(t, g, "GIRG_FIELD_RADII"), radii)
	assert.Equal(t, coordinates(t, g, "GIRG_FIELD_ANGLES"), angles)
}

func TestAShardOfAHugeGraphHasWideIds(t *testing.T) {
	stream := create(t, "girg_stream_new", nil, newModel(t, settings{"N": 1 << 36}), 1, 12345, 1<<22)
	assert.Equal(t, "GIRG_ERROR_INVALID", try("girg_stream_next32", nil, stream, make([]int32, 2), 1, new(int64)))
	buffer := make([]int64, 200)
	require.EqualValues(t, 100, get[int64](t, "girg_stream_next64", nil, stream, buffer, 100))
	assert.Greater(t, slices.Max(buffer), int64(1<<35))
}

func TestDerivedGraphsAndFiguresEqualThoseOfGo(t *testing.T) {
	ctx := t.Context()
	want := sampleInGo(t, model.Params{N: new(2000), Dim: new(2), AvgDegree: new(4.0)}, 9)
	g := sample(t, newModel(t, settings{"N": 2000, "DIM": 2, "AVG_DEGREE": 4.0}), 9)

	assertSameGraph(t, result(want.LargestComponent(ctx)), create(t, "girg_graph_largest_component", nil, g))
	assertSameGraph(t, result(want.SpatialOrder(ctx)), create(t, "girg_graph_spatial_order", nil, g))
	assertSameGraph(t, result(want.WithRandomEdges(ctx, 0.1, 4)), create(t, "girg_graph_with_random_edges", nil, g, 0.1, 4))
	assert.Equal(t, result(want.Clustering(ctx, 3)), get[float64](t, "girg_graph_clustering", nil, g, 3))
	assert.JSONEq(t, string(result(json.Marshal(result(want.Summary(ctx))))), takeString(get[*byte](t, "girg_graph_summary", nil, g)))

	wantSide, wantCut, err := want.Bisect(ctx, 1)
	require.NoError(t, err)
	side := make([]bool, want.N)
	assert.EqualValues(t, wantCut, get[int64](t, "girg_graph_bisect", nil, g, 1, side, len(side)))
	assert.Equal(t, wantSide, side)
}

func TestFitEqualsThatOfGo(t *testing.T) {
	want, report, err := fit.Fit(t.Context(), sampleInGo(t, model.Params{N: new(200)}, 2),
		fit.Options{Kind: model.GIRG, Dim: 1, Scale: 2, Seed: 6})
	require.NoError(t, err)
	var (
		fitted         handle
		asJSON, asText *byte
	)
	ok(t, "girg_model_fit", nil, sample(t, newModel(t, settings{"N": 200}), 2), "girg", 1, 2, 6, &fitted, &asJSON, &asText)
	freeLater(t, "girg_model", fitted)
	assert.JSONEq(t, string(result(json.Marshal(report))), takeString(asJSON))
	assert.Equal(t, report.String(), takeString(asText))
	assertSameGraph(t, sampleInGo(t, want.Params(), 1), sample(t, fitted, 1))
}

func TestCouplingAndMotionEqualThoseOfGo(t *testing.T) {
	params, m := model.Params{Kind: model.HRG, N: new(800)}, newModel(t, settings{"MODEL": "hrg", "N": 800})
	for _, degree := range []*float64{nil, new(5.0)} {
		coupled := result(core.FromHRG(sampleInGo(t, params, 1), degree))
		assertSameGraph(t, sampleInGo(t, coupled.Params(), 2), sample(t, create(t, "girg_model_from_hrg", nil, sample(t, m, 1), degree), 2))
	}

	want := result(dynamic.New(t.Context(), result(core.New(params)), 3, 0.2, 0.7))
	defer want.Close()
	wantAdded, wantRemoved, err := want.Step(t.Context())
	require.NoError(t, err)
	moving := create(t, "girg_dynamic_new", nil, m, 3, 0.2, 0.7)
	var added, removed handle
	ok(t, "girg_dynamic_step", nil, moving, &added, &removed)
	assert.Equal(t, wantAdded.Int32, elements[int32](t, added, "GIRG_INT32"))
	assert.Equal(t, wantRemoved.Int32, elements[int32](t, removed, "GIRG_INT32"))
	assertSameGraph(t, result(want.Graph(t.Context())), create(t, "girg_dynamic_graph", nil, moving))
}

func TestAGraphRebuiltAroundItsArraysWritesTheSameFile(t *testing.T) {
	dir := t.TempDir()
	g := sample(t, newModel(t, settings{"MODEL": "hrg", "N": 300}), 11)
	var (
		params        handle
		seed, version int64
		radius        float64
	)
	ok(t, "girg_graph_origin", g, &params, &seed, &version, &radius)
	freeLater(t, "girg_params", params)
	assert.Equal(t, []int64{11, core.SamplerVersion}, []int64{seed, version})

	edges, radii, angles := edges32(t, g), coordinates(t, g, "GIRG_FIELD_RADII"), coordinates(t, g, "GIRG_FIELD_ANGLES")
	rebuilt := create(t, "girg_graph_borrow", nil, 300, "GIRG_INT32", edges, len(edges)/2)
	ok(t, "girg_graph_set_coordinates", nil, rebuilt, "GIRG_FIELD_RADII", radii, 300, 1)
	ok(t, "girg_graph_set_coordinates", nil, rebuilt, "GIRG_FIELD_ANGLES", angles, 300, 1)
	ok(t, "girg_graph_set_origin", nil, rebuilt, params, seed, version, radius)
	ok(t, "girg_graph_write", nil, rebuilt, dir+"/c", "npz")
	assert.Equal(t, edges, edges32(t, rebuilt))
	assert.Equal(t, radii, coordinates(t, rebuilt, "GIRG_FIELD_RADII"))
	assert.Equal(t, angles, coordinates(t, rebuilt, "GIRG_FIELD_ANGLES"))

	require.NoError(t, graphio.Write(t.Context(), sampleInGo(t, model.Params{Kind: model.HRG, N: new(300)}, 11), dir+"/go", "npz"))
	assert.Equal(t, result(os.ReadFile(dir+"/go")), result(os.ReadFile(dir+"/c")))
}

func TestVersionsAgree(t *testing.T) {
	assert.Equal(t, core.Version, staticString("girg_version"))
	job := create(t, "girg_job_new")
	ok(t, "girg_job_set_threads", job, 7)
	var info map[string]any
	require.NoError(t, json.Unmarshal([]byte(takeString(get[*byte](t, "girg_info", job))), &info))
	assert.Subset(t, info, map[string]any{
		"version": core.Version, "sampler_version": float64(core.SamplerVersion), "simd": core.SIMD(), "threads": 7.0,
	})
}
