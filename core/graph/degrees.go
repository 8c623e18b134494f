package graph

import (
	"context"

	"girg/core/job"
	"girg/internal/mem"
	"girg/internal/steps"
)

// Degrees returns the degree of each vertex. Pass the array to Free.
func (g *Graph) Degrees(ctx context.Context) ([]int64, error) {
	if err := g.Check(ctx); err != nil {
		return nil, err
	}
	return g.degrees(ctx)
}

func (g *Graph) degrees(ctx context.Context) ([]int64, error) {
	if g.Width() == Int64 {
		return countEnds(ctx, g.N, g.Edges.Int64)
	}
	return countEnds(ctx, g.N, g.Edges.Int32)
}

// countEnds gives each thread counters of its own, and uses so few that these stay smaller than the edges.
func countEnds[T id](ctx context.Context, n int, ends []T) ([]int64, error) {
	parts := max(1, min(job.Threads(ctx), len(ends)/(2*n+4*steps.Grain)))
	if err := mem.Check(8*float64(n)*float64(parts), "counting degrees"); err != nil {
		return nil, err
	}
	others, err := steps.MakeTouched[int64](ctx, (parts-1)*n)
	if err != nil {
		return nil, err
	}
	defer mem.Free(others)
	degrees, err := steps.MakeTouched[int64](ctx, n)
	if err != nil {
		return nil, err
	}
	err = steps.Parts(ctx, len(ends), parts, steps.Grain, func(part, lo, hi int) {
		counts := degrees
		if part > 0 {
			counts = others[(part-1)*n:]
		}
		for _, v := range ends[lo:hi] {
			counts[v]++
		}
	})
	for part := 1; part < parts && err == nil; part++ {
		err = steps.Each(steps.Quiet(ctx), n, func(lo, hi int) {
			for i, count := range others[(part-1)*n:][lo:hi] {
				degrees[lo+i] += count
			}
		})
	}
	return steps.OrFree(degrees, err)
}
