package graph

import (
	"context"

	"girg/internal/failure"
	"girg/internal/parallel"
	"girg/internal/steps"
)

const maxVertices = 1 << 40

// Check returns a fault.ErrInvalid unless every edge has 0 <= u < v < N and every array has one entry a
// vertex. It reads the edges once, and does not look for repeats as New does. Every algorithm starts with
// it, so a Graph that was put together by hand cannot crash one.
func (g *Graph) Check(ctx context.Context) error {
	if g == nil {
		return failure.Invalidf("graph must not be nil")
	}
	if err := checkShape(g.N, g.Edges); err != nil {
		return err
	}
	if err := g.checkLengths(); err != nil {
		return err
	}
	if g.Width() == Int32 {
		return checkEdges(ctx, g.N, g.Edges.Int32)
	}
	if len(g.Edges.Int32) > 0 {
		return failure.Invalidf("edges must be 64-bit for n = %d, got 32-bit ids", g.N)
	}
	return checkEdges(ctx, g.N, g.Edges.Int64)
}

func checkShape(n int, edges Edges) error {
	switch ends := len(edges.Int32) + len(edges.Int64); {
	case n < 0 || n > maxVertices:
		return failure.Invalidf("n must be between 0 and 2^40, got %d", n)
	case edges.Int32 != nil && edges.Int64 != nil:
		return failure.Invalidf("edges must have one width, got both Int32 and Int64")
	case ends%2 != 0:
		return failure.Invalidf("edges must have two endpoints each, got %d endpoints", ends)
	}
	return nil
}

func (g *Graph) checkLengths() error {
	if g.Labels.Numbers != nil && g.Labels.Names != nil {
		return failure.Invalidf("labels must be numbers or names, got both")
	}
	if count := len(g.Positions); count > 0 && (g.Dim < 1 || count%g.Dim != 0 || count/g.Dim != g.N) {
		return failure.Invalidf("positions must have dim = %d values for each of n = %d vertices, got %d", g.Dim, g.N, count)
	}
	for _, array := range []struct {
		name   string
		length int
	}{
		{"weights", len(g.Weights)},
		{"radii", len(g.Radii)},
		{"angles", len(g.Angles)},
		{"labels", len(g.Labels.Numbers) + len(g.Labels.Names)},
	} {
		if array.length != 0 && array.length != g.N {
			return failure.Invalidf("%s must have n = %d entries, got %d", array.name, g.N, array.length)
		}
	}
	return nil
}

func checkEdges[T id](ctx context.Context, n int, ends []T) error {
	return parallel.For(ctx, len(ends)/2, 4*steps.Grain, func(_, lo, hi int) error {
		for i := lo; i < hi; i++ {
			if u, v := ends[2*i], ends[2*i+1]; u < 0 || u >= v || int(v) >= n {
				return failure.Invalidf("edges must have 0 <= u < v < n = %d, but edge %d is (%d, %d)", n, i, u, v)
			}
		}
		return nil
	})
}
