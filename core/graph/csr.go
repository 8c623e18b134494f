package graph

import (
	"context"

	"girg/internal/adjacency"
	"girg/internal/mem"
)

// CSR holds the sorted neighbours of every vertex, in the width of the graph's ids: those of v stand from
// Offsets[v] to Offsets[v+1] in whichever of Int32 and Int64 is not nil. Call Close.
type CSR struct {
	Offsets []int64
	Int32   []int32
	Int64   []int64
}

// CSR returns the graph in compressed sparse rows, with each edge at both its ends. It takes linear time.
func (g *Graph) CSR(ctx context.Context) (*CSR, error) {
	if err := g.Check(ctx); err != nil {
		return nil, err
	}
	if g.Width() == Int64 {
		return buildCSR(ctx, g.N, g.Edges.Int64)
	}
	return buildCSR(ctx, g.N, g.Edges.Int32)
}

func buildCSR[T id](ctx context.Context, n int, ends []T) (*CSR, error) {
	lists, err := adjacency.Neighbors(ctx, n, ends)
	if err != nil {
		return nil, err
	}
	values := edgesOf(lists.Values)
	return &CSR{Offsets: lists.Offsets, Int32: values.Int32, Int64: values.Int64}, nil
}

// Close releases the arrays. They must not be used afterwards.
func (c *CSR) Close() {
	if c == nil {
		return
	}
	mem.Free(c.Offsets)
	mem.Free(c.Int32)
	mem.Free(c.Int64)
	*c = CSR{}
}
