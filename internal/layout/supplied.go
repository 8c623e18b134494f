package layout

import (
	"context"

	"girg/core/job"
	"girg/internal/fmath"
	"girg/internal/kernel"
	"girg/internal/mem"
	"girg/internal/parallel"
	"girg/internal/population"
)

// supplied holds a sorted copy of the vertices, a row each: weight or radius, id, coordinates.
type supplied struct {
	rows  []float64
	width int
	roots []*Node
}

// Supplied returns the layout of stored vertices, seen along some of their axes. Close it.
//
// One parallel pass deals the vertices into buckets by layer and place. Each bucket then fits a cache,
// if the positions are anything like uniform, and is sorted by one thread.
func Supplied(ctx context.Context, arrays Arrays, axes []int, hyperbolic bool, temperature float64) (*Layout, error) {
	s := &supplied{width: kernel.FirstAxis + len(axes)}
	l := &Layout{Space: Space{len(axes), hyperbolic}, N: len(arrays.Values), store: s}
	if l.N == 0 {
		return l, nil
	}
	d := dealer{Space: l.Space, arrays: arrays, axes: axes}
	octaves := population.LayerOctaves(temperature)
	err := d.findLayers(ctx, octaves)
	if err != nil {
		return nil, err
	}
	if s.rows, err = mem.Make[float64](l.N * s.width); err != nil {
		return nil, err
	}
	starts, err := d.deal(ctx, s.rows)
	if err == nil {
		err = s.sortBuckets(ctx, &d, starts)
	}
	if err != nil {
		l.Close()
		return nil, err
	}
	toTypical := fmath.Pow(2, min(octaves, 2)/2)
	for _, layer := range d.layers {
		l.Layers = append(l.Layers, Layer{layer.count, float64(toTypical * l.leastLightness(layer.heaviest))})
	}
	return l, nil
}

func (s *supplied) sortBuckets(ctx context.Context, d *dealer, starts []int) error {
	buckets, sorters := make([]Node, len(starts)-1), make([]sorter, min(job.Threads(ctx), len(starts)))
	defer func() {
		for i := range sorters {
			sorters[i].close()
		}
	}()
	grain := 1
	if len(d.arrays.Values) < bucketSize { // not worth a second thread
		grain = len(buckets)
	}
	err := parallel.For(ctx, len(buckets), grain, func(worker, lo, hi int) error {
		sorter := &sorters[worker]
		sorter.supplied, sorter.ctx = s, ctx
		for b := lo; b < hi && sorter.err == nil; b++ {
			if starts[b] < starts[b+1] {
				sorter.lightness = d.leastLightness(d.layerOfBucket(b).heaviest)
				buckets[b] = sorter.sort(starts[b], starts[b+1])
			}
		}
		return sorter.err
	})
	if err != nil {
		return err
	}
	for _, layer := range d.layers {
		root := join(buckets[layer.firstBucket:][:1<<layer.bits])
		s.roots = append(s.roots, &root)
	}
	return nil
}

// join returns the tree over a power of two of nodes, without those that are empty.
func join(nodes []Node) Node {
	if len(nodes) == 1 {
		return nodes[0]
	}
	return parent(join(nodes[:len(nodes)/2]), join(nodes[len(nodes)/2:]))
}

func parent(left, right Node) Node {
	if left.Count == 0 {
		return right
	}
	if right.Count == 0 {
		return left
	}
	box := make([]float64, len(left.Box))
	unite(box, left.Box, right.Box)
	return Node{First: left.First, Count: left.Count + right.Count, Box: box, children: &[2]Node{left, right}}
}

func (s *supplied) root(layer int) *Node { return s.roots[layer] }

func (s *supplied) split(node *Node) *[2]Node { return node.children }

func (s *supplied) tiling(layer, size int) Tiling {
	t := Tiling{layer: layer}
	var add func(node *Node)
	add = func(node *Node) {
		if node.IsBlock || (node.Count <= size && crowding(node, node) <= maxCrowding) {
			t.nodes = append(t.nodes, node)
			return
		}
		add(&node.children[0])
		add(&node.children[1])
	}
	add(s.roots[layer])
	t.Count = len(t.nodes)
	return t
}

// maxCrowding keeps clusters out of large tiles, whose cells are all of one size.
const maxCrowding = 4

// crowding returns a node's part of the density that the vertices of a tile find around them, relative to
// the tile's mean density.
func crowding(node, tile *Node) float64 {
	if !node.IsBlock {
		return crowding(&node.children[0], tile) + crowding(&node.children[1], tile)
	}
	volume, share := 1.0, float64(node.Count)/float64(tile.Count)
	for k := 1; k < len(tile.Box); k += 2 {
		if side := tile.Box[k+1] - tile.Box[k]; side > 0 {
			volume *= (node.Box[k+1] - node.Box[k]) / side
		}
	}
	return share * share / max(volume, 1/float64(tile.Count))
}

func (s *supplied) place(block *Node, dst kernel.Table) {
	kernel.Count(dst.Words(kernel.ID), block.First)
	s.gather(nil, dst)
}

func (s *supplied) gather(_ []*Node, dst kernel.Table) {
	for c := kernel.FirstAxis; c < s.width; c++ {
		column, rows, width := dst.Column(c), s.rows[c:], s.width
		for i, slot := range dst.Words(kernel.ID)[:len(column)] {
			column[i] = rows[int(slot)*width]
		}
	}
}

func (s *supplied) identify(_ int, dst kernel.Table) {
	values, ids, rows, width := dst.Column(kernel.Lightness), dst.Column(kernel.ID), s.rows, s.width
	for i, slot := range kernel.Words(ids)[:len(values)] {
		row := rows[int(slot)*width:]
		values[i], ids[i] = row[kernel.Lightness], row[kernel.ID]
	}
}

func (s *supplied) close() {
	mem.Free(s.rows)
	s.rows = nil
}
