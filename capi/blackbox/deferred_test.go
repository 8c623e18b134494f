package blackbox

import (
	"os"
	"sync"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"

	"girg/core"
	"girg/core/graph"
	"girg/core/graphio"
	"girg/core/model"
	"girg/core/succinct"
)

// unreadSample returns a graph whose coordinates no call has needed yet, and whose model is gone.
func unreadSample(t *testing.T) handle {
	m := newModel(t, settings{"MODEL": "hrg", "N": 40_000})
	defer ok(t, "girg_model_free", m)
	return sample(t, m, 1)
}

func TestEveryCallThatNeedsCoordinatesFindsThem(t *testing.T) {
	want, ctx := sampleInGo(t, model.Params{Kind: model.HRG, N: new(40_000)}, 1), t.Context()
	for name, derived := range map[string]*graph.Graph{
		"girg_graph_largest_component": result(want.LargestComponent(ctx)),
		"girg_graph_spatial_order":     result(want.SpatialOrder(ctx)),
	} {
		assertSameGraph(t, derived, create(t, name, nil, unreadSample(t)))
	}
	assertSameGraph(t, result(want.WithRandomEdges(ctx, 0.1, 2)), create(t, "girg_graph_with_random_edges", nil, unreadSample(t), 0.1, 2))

	coupled := create(t, "girg_model_from_hrg", nil, unreadSample(t), nil)
	assertSameGraph(t, result(result(core.FromHRG(want, nil)).Sample(ctx, 1, graph.Narrowest)), sample(t, coupled, 1))

	_, cut, _ := want.Bisect(ctx, 0)
	assert.EqualValues(t, cut, get[int64](t, "girg_graph_bisect", nil, unreadSample(t), 0, nil, 0))

	compressed := create(t, "girg_compressed_new", nil, unreadSample(t))
	assert.EqualValues(t, result(succinct.Compress(ctx, want)).Bytes(), get[int64](t, "girg_compressed_size", compressed, nil, nil))

	angles := get[handle](t, "girg_graph_take", nil, unreadSample(t), "GIRG_FIELD_ANGLES")
	assert.Equal(t, want.Angles, elements[float64](t, angles, "GIRG_FLOAT64"))

	dir := t.TempDir()
	for _, f := range graphio.Formats() {
		assert.NoError(t, graphio.Write(ctx, want, dir+"/go", f.Name))
		ok(t, "girg_graph_write", nil, unreadSample(t), dir+"/c", f.Name)
		assert.True(t, string(result(os.ReadFile(dir+"/go"))) == string(result(os.ReadFile(dir+"/c"))), f.Name)
	}
}

func TestEditingASampleLeavesItsOtherCoordinates(t *testing.T) {
	want, g := sampleInGo(t, model.Params{Kind: model.HRG, N: new(40_000)}, 1), unreadSample(t)
	ok(t, "girg_graph_set_origin", nil, g, nil, 0, 0, 0)
	create(t, "girg_graph_take", nil, g, "GIRG_FIELD_EDGES")
	ok(t, "girg_graph_set_coordinates", nil, g, "GIRG_FIELD_ANGLES", nil, 0, 0)
	assert.Equal(t, want.Radii, coordinates(t, g, "GIRG_FIELD_RADII"))
	assert.Empty(t, coordinates(t, g, "GIRG_FIELD_ANGLES"))
}

func TestCoordinatesOutliveTheCancelledJobThatSampledThem(t *testing.T) {
	job := create(t, "girg_job_new")
	g := create(t, "girg_model_sample", job, newModel(t, settings{"N": 1000}), 1, "GIRG_NARROWEST")
	ok(t, "girg_job_cancel", job)
	assertSameGraph(t, sampleInGo(t, model.Params{N: new(1000)}, 1), g)
}

func TestThreadsThatRaceForCoordinatesGetOneArray(t *testing.T) {
	g := unreadSample(t)
	var (
		group sync.WaitGroup
		views [8]unsafe.Pointer
	)
	for i := range views {
		group.Go(func() { try("girg_graph_coordinates", g, "GIRG_FIELD_RADII", &views[i], nil, nil) })
		group.Go(func() { assert.Equal(t, "GIRG_OK", try("girg_graph_csr", nil, g, nil, nil)) })
	}
	group.Wait()
	for _, view := range views {
		assert.True(t, view != nil && view == views[0])
	}
}
