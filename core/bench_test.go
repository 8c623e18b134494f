package core_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"girg/core/graph"
	"girg/core/model"
)

// BenchmarkSampleEdges makes 1e8 edges. docs/performance.md says how its profile gives the serial share.
func BenchmarkSampleEdges(b *testing.B) {
	for _, temperature := range []float64{0, 0.5} {
		b.Run(fmt.Sprint("T=", temperature), func(b *testing.B) {
			edges := 0
			for b.Loop() {
				g, err := newModel(b, model.Params{N: new(20_000_000), Temperature: temperature}).SampleEdges(b.Context(), uint64(edges), graph.Narrowest)
				require.NoError(b, err)
				edges += g.M()
				g.Close()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(edges), "ns/edge")
		})
	}
}
