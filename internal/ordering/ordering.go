// Package ordering numbers vertices so that neighbours tend to be close. An order lists the earlier id of
// each vertex; it comes from package mem, and the caller frees it.
package ordering

import (
	"context"

	"girg/internal/adjacency"
	"girg/internal/steps"
)

// Invert returns the place in the order of each of n vertices, and -1 for those that it leaves out.
func Invert[T adjacency.ID](ctx context.Context, n int, order []int64) ([]T, error) {
	places, err := steps.MakeTouched[T](ctx, n)
	if err != nil {
		return nil, err
	}
	if len(order) < n {
		err = steps.Each(steps.Quiet(ctx), n, func(lo, hi int) {
			for v := lo; v < hi; v++ {
				places[v] = -1
			}
		})
	}
	if err == nil {
		err = steps.Each(ctx, len(order), func(lo, hi int) {
			for i := lo; i < hi; i++ {
				places[order[i]] = T(i)
			}
		})
	}
	return steps.OrFree(places, err)
}
