package core

import (
	"context"
	"fmt"

	"girg/core/graph"
	"girg/internal/kernel"
	"girg/internal/layout"
	"girg/internal/mem"
	"girg/internal/parallel"
	"girg/internal/sampler"
)

// Vertices holds some vertices of a graph. Entry i of each array belongs to the vertex IDs[i].
type Vertices struct {
	IDs []int64
	graph.Coordinates
	Labels []int64 // in spatial order, each vertex's row in the supplied arrays; otherwise nil
}

// Close releases the arrays. They must not be used afterwards.
func (v *Vertices) Close() {
	mem.Free(v.IDs)
	mem.Free(v.Labels)
	v.IDs, v.Labels = nil, nil
	v.Coordinates.Close()
}

// Vertices returns a shard of the vertices of the seed's graph, without sampling its edges. The caller
// closes them. The shards of one count are disjoint and hold every vertex; the Whole is in the order of ids.
func (m *Model) Vertices(ctx context.Context, seed uint64, shard Shard) (*Vertices, error) {
	if err := shard.check(); err != nil {
		return nil, err
	}
	v := &Vertices{}
	err := m.withDraw(ctx, seed, func(d *draw) error {
		share := float64(d.n) / float64(shard.Count)
		bytes := float64(share*float64(16+8*d.dim)) + float64(d.storageBytes())
		if err := mem.Check(bytes, fmt.Sprintf("a table of %.0f vertices", share)); err != nil {
			return err
		}
		if d.storesVertices() || shard == Whole {
			return d.verticesByID(ctx, v, shard)
		}
		return d.verticesByTile(ctx, v, shard)
	})
	if err != nil {
		v.Close()
		return nil, err
	}
	return v, nil
}

// verticesByID gives a shard a range of ids.
func (d *draw) verticesByID(ctx context.Context, v *Vertices, shard Shard) (err error) {
	lo := int(sampler.Portion(uint64(d.n), uint64(shard.Index), uint64(shard.Count)))
	hi := int(sampler.Portion(uint64(d.n), uint64(shard.Index)+1, uint64(shard.Count)))
	if v.IDs, err = mem.Make[int64](hi - lo); err != nil {
		return err
	}
	err = parallel.For(ctx, hi-lo, copyGrain, func(_, from, to int) error {
		for i := from; i < to; i++ {
			v.IDs[i] = int64(lo + i)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if shard == Whole {
		return d.handOver(ctx, &v.Coordinates)
	}
	values, positions := d.columnsOf(&v.Coordinates)
	if err = d.store(ctx, d.parameter); err != nil {
		return err
	}
	if *values, err = copyOf(ctx, d.arrays.Values[lo:hi]); err == nil {
		*positions, err = copyOf(ctx, d.arrays.Positions[lo*d.dim:hi*d.dim])
	}
	return err
}

// verticesByTile gives a shard the sources of its edges, which it finds without the other vertices.
func (d *draw) verticesByTile(ctx context.Context, v *Vertices, shard Shard) error {
	pass, count := &sampler.Pass{Rule: d.rule(d.parameter), Layout: d.drawnLayout()}, 0
	err := pass.Sources(ctx, sampler.Shard(shard), func(_ *layout.Reader, tile *layout.Node) { count += tile.Count })
	if err != nil {
		return err
	}
	values, positions := d.columnsOf(&v.Coordinates)
	if v.IDs, err = mem.Make[int64](count); err != nil {
		return err
	}
	if *values, err = mem.Make[float64](count); err != nil {
		return err
	}
	if *positions, err = mem.Make[float64](count * d.dim); err != nil {
		return err
	}
	var vertices kernel.Table
	row := 0
	return pass.Sources(ctx, sampler.Shard(shard), func(r *layout.Reader, tile *layout.Node) {
		r.Raw(tile, &vertices)
		copy((*values)[row:], vertices.Column(kernel.Lightness))
		for i, id := range vertices.Words(kernel.ID) {
			v.IDs[row] = int64(id)
			for axis := range d.dim {
				(*positions)[row*d.dim+axis] = vertices.Column(kernel.FirstAxis + axis)[i]
			}
			row++
		}
	})
}
