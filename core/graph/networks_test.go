package graph_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"girg/internal/graphtest"
)

// The figures are those published with the networks.
func TestRealNetworks(t *testing.T) {
	ctx := t.Context()
	pgp, physics := graphtest.Network(t, "PGPgiantcompo.graph"), graphtest.Network(t, "hep-th.graph")

	summary, err := pgp.Summary(ctx)
	require.NoError(t, err)
	require.Equal(t, []int{10_680, 24_316, 1}, []int{summary.N, summary.M, summary.Components})
	require.InDelta(t, 0.265945, summary.Clustering, 5e-7)
	clustering, err := pgp.Clustering(ctx, 2)
	require.NoError(t, err)
	require.InDelta(t, 0.440288, clustering, 5e-7)

	summary, err = physics.Summary(ctx)
	require.NoError(t, err)
	require.Equal(t, []int{751, 5835}, []int{summary.Isolated, summary.LargestComponent})
	require.InDelta(t, 0.441964, summary.Clustering, 5e-7)
	component, err := physics.LargestComponent(ctx)
	require.NoError(t, err)
	defer component.Close()
	clustering, err = component.Clustering(ctx, 0)
	require.NoError(t, err)
	require.InDelta(t, 0.506, clustering, 5e-4)
}
