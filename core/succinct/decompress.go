package succinct

import (
	"context"

	"girg/core/graph"
	"girg/internal/adjacency"
	"girg/internal/mem"
	"girg/internal/steps"
)

// Decompress returns the graph in the numbering that queries use, with sorted edges and Order as its labels.
// Its ids are 32-bit where they fit. The caller closes it.
func (c *Graph) Decompress(ctx context.Context) (*graph.Graph, error) {
	return use(c, func(s *store) (_ *graph.Graph, err error) {
		g := &graph.Graph{N: s.n}
		if graph.WidthFor(s.n) == graph.Int64 {
			g.Edges.Int64, err = decodeEdges[int64](ctx, s)
		} else {
			g.Edges.Int32, err = decodeEdges[int32](ctx, s)
		}
		if err == nil {
			g.Labels.Numbers, err = mem.Make[int64](s.n)
		}
		if err == nil {
			err = steps.InOrder(ctx, s.n, func(lo, hi int) { copy(g.Labels.Numbers[lo:hi], s.order[lo:hi]) })
		}
		if err != nil {
			g.Close()
			return nil, err
		}
		return g, nil
	})
}

// decodeEdges returns an array for the caller to free even if it fails.
func decodeEdges[T adjacency.ID](ctx context.Context, s *store) ([]T, error) {
	ends, err := mem.Make[T](2 * s.m)
	if err != nil {
		return nil, err
	}
	filled := ends[:0]
	return ends, s.scan(ctx, nil, func(u int, neighbors []int64) {
		for _, v := range neighbors {
			if int(v) > u {
				filled = append(filled, T(u), T(v))
			}
		}
	})
}
