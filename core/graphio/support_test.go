package graphio_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"girg/core"
	"girg/core/graph"
	"girg/core/graphio"
	"girg/core/model"
	"girg/internal/mem"
)

// TestMain fails if any test, on a good file or a bad one, leaves an array behind.
func TestMain(m *testing.M) {
	status := m.Run()
	if live := mem.Live(); status == 0 && live > 0 {
		fmt.Println(live, "arrays were never freed")
		status = 1
	}
	os.Exit(status)
}

func saved(t testing.TB, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func contents(t testing.TB, path string) string {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func written(t testing.TB, g *graph.Graph, name string) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, graphio.Write(t.Context(), g, path, ""))
	return path
}

func read(t testing.TB, path string) (*graph.Graph, graphio.Report) {
	t.Helper()
	g, report, err := graphio.Read(t.Context(), path, "")
	require.NoError(t, err)
	t.Cleanup(g.Close)
	return g, report
}

func newModel(t testing.TB, p model.Params) *core.Model {
	m, err := core.New(p)
	require.NoError(t, err)
	return m
}

func sample(t testing.TB, p model.Params) *graph.Graph {
	g, err := newModel(t, p).Sample(t.Context(), 1<<63+1, graph.Narrowest)
	require.NoError(t, err)
	t.Cleanup(g.Close)
	return g
}

// randomGraph has a hub, and isolated vertices at both ends.
func randomGraph(t testing.TB, n, m int) *graph.Graph {
	random, ends := rand.New(rand.NewPCG(1, 2)), make([]int32, 2*m)
	for i := range ends {
		if ends[i] = 1 + random.Int32N(int32(n-3)); i%8 == 0 {
			ends[i] = 2
		}
	}
	g, _, err := graph.New(t.Context(), n, graph.Edges{Int32: ends})
	require.NoError(t, err)
	t.Cleanup(g.Close)
	return g
}

// edgeSet returns the edges as sorted numbers.
func edgeSet(g *graph.Graph) []int {
	set := make([]int, g.M())
	for i := range set {
		u, v := g.Edges.At(i)
		set[i] = u<<32 + v
	}
	slices.Sort(set)
	return set
}

// describe gives n and the edges under their labels, as in "3: a-b b-c".
func describe(g *graph.Graph) string {
	text := fmt.Sprint(g.N, ":")
	for _, edge := range edgeSet(g) {
		text += fmt.Sprintf(" %v-%v", label(g, edge>>32), label(g, edge&(1<<32-1)))
	}
	return text
}

func label(g *graph.Graph, v int) any {
	switch {
	case g.Labels.Names != nil:
		return g.Labels.Names[v]
	case g.Labels.Numbers != nil:
		return g.Labels.Numbers[v]
	}
	return v
}
