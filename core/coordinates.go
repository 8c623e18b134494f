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

// allocate makes the arrays for a number of vertices.
func (m *Model) allocate(c *graph.Coordinates, count int) (_ *layout.Arrays, err error) {
	values, positions := m.columnsOf(c)
	if *values, err = mem.Make[float64](count); err == nil {
		*positions, err = mem.Make[float64](count * m.dim)
	}
	return &layout.Arrays{Values: *values, Positions: *positions, Dim: m.dim}, err
}

// fillCoordinates gives c the coordinates of all vertices. The work either puts them into the arrays that
// it is given or, given none, stores them; a stored array is then handed over.
func (d *draw) fillCoordinates(ctx context.Context, c *graph.Coordinates, work func(*layout.Arrays) error) (err error) {
	if !d.storesVertices() {
		output, err := d.allocate(c, d.n)
		if err != nil {
			return err
		}
		return work(output)
	}
	if err = work(nil); err != nil {
		return err
	}
	d.forgetSorted()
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
