package graphio_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core"
	"girg/core/graph"
	"girg/core/graphio"
	"girg/core/model"
)

func TestOnlyTheSpatialOrderIsNamedInAFile(t *testing.T) {
	for _, name := range []string{"g.edges", "g.dot", "g.graphml"} {
		assert.Contains(t, contents(t, written(t, sample(t, model.Params{N: new(50), Order: model.Spatial}), name)), " order=spatial")
		assert.NotContains(t, contents(t, written(t, sample(t, model.Params{N: new(50), Order: model.Random}), name)), "order")
	}
}

func TestCSVKeepsSpatialIDsWhereLabelsAreSuppliedRows(t *testing.T) {
	for lastLine, p := range map[string]model.Params{
		"0,1": {Order: model.Spatial, Weights: []float64{1, 2}},
		"1,0": {Order: model.Random, Weights: []float64{1, 2}},
	} {
		g := &graph.Graph{N: 2, Edges: graph.Edges{Int32: []int32{0, 1}}, Origin: &graph.Origin{Params: p}}
		g.Labels.Numbers = []int64{1, 0}
		assert.Contains(t, contents(t, written(t, g, "g.csv")), "\n"+lastLine+"\n")
		assert.Equal(t, "id,label\n0,1\n1,0\n", contents(t, written(t, g, "g.vertices.csv")))
	}
}

func TestASpatialSampleIsWrittenAsItsGraphIs(t *testing.T) {
	angles := make([]float64, 200)
	for v := range angles {
		angles[v] = float64(v*v%199) / 32
	}
	p := model.Params{Kind: model.HRG, Radius: new(9.0), Angles: angles, Order: model.Spatial}
	g := sample(t, p)
	for _, f := range graphio.Formats() {
		name := "g" + f.Extensions[0]
		path := filepath.Join(t.TempDir(), name)
		_, err := graphio.WriteSample(t.Context(), newModel(t, p), g.Origin.Seed, core.Whole, path, "")
		require.NoError(t, err)
		assert.True(t, contents(t, path) == contents(t, written(t, g, name)), name)
	}
}

func TestAFormatSaysWhetherItUsesCoordinates(t *testing.T) {
	g := sample(t, model.Params{Kind: model.HRG, N: new(200)})
	bare := &graph.Graph{N: g.N, Edges: g.Edges, Origin: g.Origin}
	for _, f := range graphio.Formats() {
		name := "g" + f.Extensions[0]
		path := filepath.Join(t.TempDir(), name)
		same := graphio.Write(t.Context(), bare, path, "") == nil && contents(t, path) == contents(t, written(t, g, name))
		assert.Equal(t, f.Coordinates, !same, name)
	}
}
