package graphio_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core"
	"girg/core/fault"
	"girg/core/graph"
	"girg/core/graphio"
	"girg/core/job"
	"girg/core/model"
)

var edgeExtensions = []string{".edges", ".tsv", ".csv", ".txt", ".metis", ".bgf", ".mtx", ".gr", ".npy", ".npz", ".girgz"}

func TestExactText(t *testing.T) {
	g := &graph.Graph{N: 4, Edges: graph.Edges{Int32: []int32{0, 2, 0, 1}}}
	for name, want := range map[string]string{
		"g":       "# girg edge list version=1 n=4\n0 2\n0 1\n",
		"g.TSV":   "# girg edge list version=1 n=4\n0\t2\n0\t1\n",
		"g.csv":   "# girg edge list version=1 n=4\n0,2\n0,1\n",
		"g.txt":   "4 2\n\n0 2\n0 1\n",
		"g.metis": "4 2\n2 3\n1\n1\n\n",
		"g.mtx":   "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n3 1\n2 1\n",
		"g.gr":    "p tw 4 2\n1 3\n1 2\n",
		"g.dot":   "graph {\n0;\n1;\n2;\n3;\n0 -- 2;\n0 -- 1;\n}\n",
	} {
		assert.Equal(t, want, contents(t, written(t, g, name)), name)
	}
}

func TestRoundTrip(t *testing.T) {
	wide := &graph.Graph{N: 3, Edges: graph.Edges{Int64: []int64{0, 2}}}
	// The last graph spans several blocks of a reader and many pieces of a writer.
	for _, g := range []*graph.Graph{{}, {N: 1}, {N: 3}, wide, randomGraph(t, 30, 60), randomGraph(t, 100_000, 250_000)} {
		want, extensions := edgeSet(g), append([]string{".edges.gz"}, edgeExtensions...)
		for _, extension := range extensions {
			t.Run(fmt.Sprint(g.N, extension), func(t *testing.T) {
				back, report := read(t, written(t, g, "g"+extension))
				assert.Empty(t, report.String())
				assert.True(t, slices.Equal(want, edgeSet(back)))
				assert.Zero(t, back.Labels)
				if extension != ".npy" {
					assert.Equal(t, g.N, back.N)
				}
			})
		}
	}
}

func TestFormatIsFoundFromContent(t *testing.T) {
	g := randomGraph(t, 30, 60)
	for _, extension := range edgeExtensions {
		back, _ := read(t, saved(t, "download", contents(t, written(t, g, "g"+extension+".gz"))))
		assert.Equal(t, edgeSet(g), edgeSet(back), extension)
	}
}

func TestIDsBeyond32Bits(t *testing.T) {
	g := &graph.Graph{N: 1 << 40, Edges: graph.Edges{Int64: []int64{99_999_999, 1<<40 - 1}}}
	assert.Equal(t, "p tw 1099511627776 1\n100000000 1099511627776\n", contents(t, written(t, g, "g.gr")))
	back, _ := read(t, written(t, g, "g.npz"))
	assert.Equal(t, g, back)
}

func TestLabelsStayText(t *testing.T) {
	names := []string{"=1+1", "'=1+1", "-x", "@a", `a,"b";c`, "two\nlines", " padded ", "#tag", "1", "1.0", "<b>&amp;", `back\N`, "e\u0301", "é", "x,=alone"}
	g := &graph.Graph{N: len(names), Labels: graph.Labels{Names: names}}
	for v := range int32(g.N - 2) {
		g.Edges.Int32 = append(g.Edges.Int32, v, v+1)
	}
	for _, name := range []string{"g.csv", "g.npz", "g.vertices", "g.vertices.csv"} {
		back, report := read(t, written(t, g, name))
		assert.Equal(t, names, back.Labels.Names, name)
		assert.Empty(t, report.String(), name)
	}
	assert.NotRegexp(t, `(?m)(^|,)"?[=@+-]`, contents(t, written(t, g, "g.csv")), "a spreadsheet would run it")
	assert.Contains(t, contents(t, written(t, g, "g.dot")), `[label="back\\N"]`)
	assert.Contains(t, contents(t, written(t, g, "g.graphml")), "&lt;b&gt;&amp;amp;")

	numbered := &graph.Graph{N: 3, Edges: graph.Edges{Int32: []int32{0, 2}}, Labels: graph.Labels{Numbers: []int64{-4, 7, 1e18}}}
	back, _ := read(t, written(t, numbered, "g.csv"))
	assert.Equal(t, numbered, back)
}

func TestCoordinatesRoundTripExactly(t *testing.T) {
	awkward := []float64{0, 1.234, math.Nextafter(1, 0), 5e-324, math.MaxFloat64, 1e21}
	for _, c := range []graph.Coordinates{
		{Weights: awkward}, {Dim: 1, Positions: awkward}, {Radii: awkward, Angles: awkward},
		{Weights: awkward, Dim: 2, Positions: slices.Repeat(awkward, 2)},
	} {
		names := []string{"g.vertices.tsv", "g.vertices.csv.gz", "g.npz"}
		if c.Radii != nil {
			names = append(names, "g.hyp")
		}
		for _, name := range names {
			back, _ := read(t, written(t, &graph.Graph{N: len(awkward), Coordinates: c}, name))
			assert.Equal(t, c, back.Coordinates, name)
		}
	}
}

func TestWriteSampleEqualsWrite(t *testing.T) {
	m := newModel(t, model.Params{Kind: model.HRG, N: new(9000), Temperature: 0.3})
	g, err := m.Sample(t.Context(), 5, graph.Narrowest)
	require.NoError(t, err)
	defer g.Close()
	for _, f := range graphio.Formats() {
		names := []string{"g" + f.Extensions[0]}
		if f.Name == "npy" { // gzip cannot go back to the header
			names = append(names, "g.npy.gz")
		}
		for _, name := range names {
			var fractions []float64
			ctx := job.WithProgress(job.WithThreads(t.Context(), 3), func(fraction float64) { fractions = append(fractions, fraction) })
			path := filepath.Join(t.TempDir(), name)
			result, err := graphio.WriteSample(ctx, m, 5, core.Whole, path, "")
			require.NoError(t, err, name)
			assert.True(t, contents(t, written(t, g, name)) == contents(t, path), name)
			assert.True(t, slices.IsSorted(fractions) && fractions[len(fractions)-1] == 1, name)
			if result.Origin != nil {
				assert.Equal(t, graphio.Written{Edges: g.M(), Origin: g.Origin}, result, name)
			}
		}
	}
}

func TestEdgesTooManyToHoldAreSampledTwice(t *testing.T) {
	defer func(held int) { *graphio.MaxHeld = held }(*graphio.MaxHeld)
	*graphio.MaxHeld = 70_000
	p := model.Params{N: new(30_000)}
	g, path := sample(t, p), filepath.Join(t.TempDir(), "g.txt")
	require.Greater(t, g.M(), 2**graphio.MaxHeld)
	_, err := graphio.WriteSample(t.Context(), newModel(t, p), g.Origin.Seed, core.Whole, path, "")
	require.NoError(t, err)
	assert.True(t, contents(t, written(t, g, "g.txt")) == contents(t, path))
}

func TestShardsJoinToTheGraph(t *testing.T) {
	p := model.Params{N: new(20_000), Dim: new(2), AvgDegree: new(4.0)}
	m, g := newModel(t, p), sample(t, p)
	shards := func(name string) (texts []string) {
		for index := range 3 {
			path := filepath.Join(t.TempDir(), name)
			_, err := graphio.WriteSample(t.Context(), m, g.Origin.Seed, core.Shard{Index: index, Count: 3}, path, "")
			require.NoError(t, err)
			texts = append(texts, contents(t, path))
		}
		return texts
	}
	for _, name := range []string{"g.npy", "g.txt", "g.mtx"} {
		var edges []int
		for _, text := range shards(name) {
			part, _ := read(t, saved(t, name, text))
			edges = append(edges, edgeSet(part)...)
		}
		slices.Sort(edges)
		assert.True(t, slices.Equal(edgeSet(g), edges), name)
	}
	joined := func(name string) *graph.Graph {
		texts := shards(name)
		back, _ := read(t, saved(t, name, texts[2]+texts[0]+texts[1]))
		return back
	}
	assert.True(t, slices.Equal(edgeSet(g), edgeSet(joined("g.edges.gz"))))
	assert.True(t, assert.ObjectsAreEqual(g.Coordinates, joined("g.vertices").Coordinates))
}

func TestRefusalsKeepTheOldFile(t *testing.T) {
	edge, m := graph.Edges{Int32: []int32{0, 1}}, newModel(t, model.Params{N: new(100)})
	write := func(g *graph.Graph, format string) func(string) error {
		return func(path string) error { return graphio.Write(t.Context(), g, path, format) }
	}
	writeSample := func(m *core.Model, shard core.Shard, format string) func(string) error {
		return func(path string) error {
			_, err := graphio.WriteSample(t.Context(), m, 1, shard, path, format)
			return err
		}
	}
	for message, call := range map[string]func(string) error{
		"graph must not be nil":       write(nil, "metis"),
		"n = 1":                       write(&graph.Graph{N: 1, Edges: edge}, "metis"),
		`unknown extension ".foo"`:    write(&graph.Graph{}, ""),
		`format is "foo"`:             write(&graph.Graph{}, "foo"),
		"no radii and angles":         write(&graph.Graph{N: 2}, "hyp"),
		"shares the label a":          write(&graph.Graph{N: 2, Labels: graph.Labels{Names: []string{"a", "a"}}}, "csv"),
		"vertex 1 has an empty label": write(&graph.Graph{N: 2, Labels: graph.Labels{Names: []string{"a", ""}}}, "csv"),
		"without a NUL":               write(&graph.Graph{N: 1, Labels: graph.Labels{Names: []string{"a\x00"}}}, "npz"),
		"model must not be nil":       writeSample(nil, core.Whole, "tsv"),
		"holds a whole graph":         writeSample(m, core.Shard{Index: 0, Count: 2}, "metis"),
		"shard":                       writeSample(m, core.Shard{Index: 2, Count: 2}, "tsv"),
	} {
		path := saved(t, "g.foo", "old")
		err := call(path)
		assert.ErrorIs(t, err, fault.ErrInvalid, message)
		assert.ErrorContains(t, err, message)
		assert.Equal(t, "old", contents(t, path))
	}
}

func TestCancellationAndAFullDisk(t *testing.T) {
	m := newModel(t, model.Params{Kind: model.HRG, N: new(20_000)})
	for _, f := range graphio.Formats() {
		path := saved(t, "g", "old")
		ctx, cancel := context.WithCancel(t.Context())
		_, err := graphio.WriteSample(job.WithProgress(ctx, func(float64) { cancel() }), m, 1, core.Whole, path, f.Name)
		cancel()
		assert.ErrorIs(t, err, context.Canceled, f.Name)
		assert.Equal(t, "old", contents(t, path))
		if _, err := os.Stat("/dev/full"); err == nil {
			_, err = graphio.WriteSample(t.Context(), m, 1, core.Whole, "/dev/full", f.Name)
			assert.ErrorIs(t, err, syscall.ENOSPC, f.Name)
		}
	}
}
