package core

import (
	"context"

	"girg/core/graph"
	"girg/internal/layout"
	"girg/internal/mem"
	"girg/internal/parallel"
)

// copyGrain is the number of values that a thread copies at a time.
const copyGrain = 1 << 17

// columnsOf returns the two arrays that this kind of model fills, and sets Dim.
func (m *Model) columnsOf(c *graph.Coordinates) (values, positions *[]float64) {
	if m.hyperbolic() {
		return &c.Radii, &c.Angles
	}
	c.Dim = m.dim
	return &c.Weights, &c.Positions
}

// handOver gives c the coordinates of all vertices. The draw no longer stores them afterwards.
func (d *draw) handOver(ctx context.Context, c *graph.Coordinates) (err error) {
	d.forgetSorted()
	if err = d.store(ctx, d.parameter); err != nil {
		return err
	}
	values, positions := d.columnsOf(c)
	*values, *positions, d.arrays = d.arrays.Values, d.arrays.Positions, layout.Arrays{}
	if d.values != nil {
		*values, err = copyOf(ctx, d.values)
	}
	if d.positions != nil && err == nil {
		*positions, err = copyOf(ctx, d.positions)
	}
	return err
}

// copyOf returns an array to be freed, also with an error.
func copyOf(ctx context.Context, values []float64) ([]float64, error) {
	copied, err := mem.Make[float64](len(values))
	if err != nil {
		return nil, err
	}
	return copied, parallel.For(ctx, len(values), copyGrain, func(_, lo, hi int) error {
		copy(copied[lo:hi], values[lo:hi])
		return nil
	})
}
