package graphio

import (
	"context"
	"fmt"
	"io"
	"sort"

	"girg/core/graph"
	"girg/internal/pipeline"
	"girg/internal/textfile"
)

// METIS: "n m [fmt [ncon]]", then a line of 1-based neighbours for each vertex.

func writeMETIS(ctx context.Context, w io.Writer, g *graph.Graph) error {
	csr, err := g.CSR(phase(ctx, 0, 0.6))
	if err != nil {
		return err
	}
	defer csr.Close()
	if _, err := fmt.Fprintf(w, "%d %d\n", g.N, g.M()); err != nil {
		return err
	}
	// The items are the neighbours and the line ends, so that a hub's line is split like any other text.
	return pipeline.Items(phase(ctx, 0.6, 1), w, g.N+2*g.M(), 2*grain, func(buffer []byte, lo, hi int) []byte {
		if csr.Int64 != nil {
			return appendNeighbours(buffer, csr.Offsets, csr.Int64, lo, hi)
		}
		return appendNeighbours(buffer, csr.Offsets, csr.Int32, lo, hi)
	})
}

func appendNeighbours[T int32 | int64](buffer []byte, offsets []int64, targets []T, lo, hi int) []byte {
	lineEnd := func(v int) int { return int(offsets[v+1]) + v }
	for v := sort.Search(len(offsets)-1, func(v int) bool { return lineEnd(v) >= lo }); lo < hi; v++ {
		end := lineEnd(v)
		for _, target := range targets[lo-v : min(end, hi)-v] {
			buffer = textfile.AppendInt(buffer, int(target)+1, ' ')
		}
		if lo < end && end <= hi {
			buffer = buffer[:len(buffer)-1]
		}
		if lo = end + 1; end < hi {
			buffer = append(buffer, '\n')
		}
	}
	return buffer
}
