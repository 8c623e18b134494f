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

// FillCoordinates gives a graph from this model's SampleEdges its coordinates. It reads only the graph's
// Origin, and after an error the graph is as it was.
func (m *Model) FillCoordinates(ctx context.Context, g *graph.Graph) error {
	var filled graph.Coordinates
	err := parallel.Guard(func() error {
		d := m.newDraw(g.Origin.Seed)
		defer d.close()
		d.parameter = g.Origin.Constant + g.Origin.Radius
		return d.handOver(ctx, &filled)
	})
	if err != nil {
		filled.Close()
		return err
	}
	g.Coordinates = filled
	return nil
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
