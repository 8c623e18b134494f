package dynamic

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core/graph"
)

func TestStaleLinksDoNotPileUp(t *testing.T) {
	const hub, n = 0, 101
	a, err := newAdjacency(t.Context(), &graph.Graph{N: n})
	require.NoError(t, err)
	for round := range int32(100_000) {
		v := 1 + round%(n-1)
		a.isolate(v)
		a.connect(hub, v)
	}
	assert.Equal(t, n-1, a.edges)
	assert.Len(t, slices.Collect(a.neighbors(hub)), n-1)
	assert.Less(t, cap(a.lists[hub]), 2*n)
}
