package core

import (
	"context"

	"girg/core/graph"
	"girg/internal/kernel"
	"girg/internal/layout"
	"girg/internal/mem"
	"girg/internal/parallel"
)

// copyGrain is the number of values that a thread copies at a time.
const copyGrain = 1 << 17

type visitor = layout.Visitor

// columnsOf returns the two arrays that this kind of model fills, and sets Dim.
func (m *Model) columnsOf(c *graph.Coordinates) (values, positions *[]float64) {
	if m.hyperbolic() {
		return &c.Radii, &c.Angles
	}
	c.Dim = m.dim
	return &c.Weights, &c.Positions
}

// allocate makes the arrays for a number of vertices, and returns a visitor that puts each at its id.
func (m *Model) allocate(c *graph.Coordinates, count int) (place visitor, err error) {
	valuesField, positionsField := m.columnsOf(c)
	if *valuesField, err = mem.Make[float64](count); err != nil {
		return nil, err
	}
	if *positionsField, err = mem.Make[float64](count * m.dim); err != nil {
		return nil, err
	}
	values, positions, dim := *valuesField, *positionsField, m.dim
	return func(vertices kernel.Table) {
		kernel.Scatter(values, positions, dim, vertices)
	}, nil
}

// fillCoordinates gives c the coordinates of all vertices. The work, which is done once, either shows
// every vertex to its visitor or stores them; a stored array is then handed over.
func (d *draw) fillCoordinates(ctx context.Context, c *graph.Coordinates, work func(visitor) error) (err error) {
	var place visitor
	if !d.storesVertices() {
		if place, err = d.allocate(c, d.n); err != nil {
			return err
		}
		return work(place)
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
