package graphio_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"girg/core/graphio"
)

func BenchmarkFormats(b *testing.B) {
	g := randomGraph(b, 1_000_000, 5_000_000)
	perEdge := func(b *testing.B) { b.ReportMetric(float64(b.Elapsed())/float64(b.N*g.M()), "ns/edge") }
	for _, format := range []string{"edgelist", "metis", "npz"} {
		b.Run("write/"+format, func(b *testing.B) {
			for b.Loop() {
				require.NoError(b, graphio.Write(b.Context(), g, os.DevNull, format))
			}
			perEdge(b)
		})
		b.Run("read/"+format, func(b *testing.B) {
			path := written(b, g, "g."+format)
			for b.Loop() {
				back, _, err := graphio.Read(b.Context(), path, "")
				require.NoError(b, err)
				back.Close()
			}
			perEdge(b)
		})
	}
}
