package graphtest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"girg/core"
	"girg/core/graph"
	"girg/core/graphio"
	"girg/core/model"
)

// Networks lists the real networks.
var Networks = []string{"PGPgiantcompo.graph", "hep-th.graph", "wiki-Vote.txt", "foodweb-baydry.konect", "chesapeake.mtx"}

// Network reads a real network for a test in a package below core, or skips the test.
func Network(t *testing.T, name string) *graph.Graph {
	t.Helper()
	path := filepath.Join("../../../shared/data/networks", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the real networks are not part of the repository: %v", err)
	}
	g, _, err := graphio.Read(t.Context(), path, "")
	require.NoError(t, err)
	t.Cleanup(g.Close)
	return g
}

// Sample draws a graph that lasts as long as the test.
func Sample(t *testing.T, p model.Params, seed uint64) *graph.Graph {
	t.Helper()
	m, err := core.New(p)
	require.NoError(t, err)
	g, err := m.Sample(t.Context(), seed, graph.Narrowest)
	require.NoError(t, err)
	t.Cleanup(g.Close)
	return g
}
