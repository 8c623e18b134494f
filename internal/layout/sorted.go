package layout

import (
	"context"
	"math"
	"slices"

	"girg/core/job"
	"girg/internal/kernel"
	"girg/internal/mem"
	"girg/internal/parallel"
	"girg/internal/population"
)

// sorted holds a sorted copy of stored vertices, a row each.
type sorted struct {
	rows         []float64
	width, axes  int
	roots        []*Node
	toLogWeights func([]float64)
}

// The entries of a row.
const (
	valueEntry  = iota
	numberEntry // bit for bit
	firstAxis
)

// NewSorted returns the layout of stored vertices, seen along some of their axes and carrying others
// along. Close it.
//
// One parallel pass deals the vertices into buckets by layer and place. Each bucket then fits a cache,
// if the positions are anything like uniform, and is sorted by one thread.
func NewSorted(ctx context.Context, arrays Arrays, axes, carried []int, side, temperature float64) (*Layout, error) {
	s := &sorted{width: firstAxis + len(axes) + len(carried), axes: len(axes), toLogWeights: arrays.ToLogWeights}
	l := &Layout{N: len(arrays.Values), Axes: len(axes), store: s}
	if l.N == 0 {
		return l, nil
	}
	var err error
	d := dealer{arrays: arrays, axes: axes, columns: slices.Concat(axes, carried), side: side}
	if d.bucketOf, err = mem.Make[uint32](l.N); err != nil {
		return nil, err
	}
	defer mem.Free(d.bucketOf)
	if err = d.findLayers(ctx, population.LayerOctaves(temperature)); err != nil {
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
	for _, layer := range d.layers {
		l.Layers = append(l.Layers, layer.Layer)
	}
	return l, nil
}

func (s *sorted) sortBuckets(ctx context.Context, d *dealer, starts []int) error {
	buckets, sorters := make([]Node, len(starts)-1), make([]sorter, min(job.Threads(ctx), len(starts)))
	defer func() {
		for i := range sorters {
			sorters[i].close()
		}
	}()
	grain := 1 + len(buckets)*bucketSize/len(d.arrays.Values)
	err := parallel.For(ctx, len(buckets), grain, func(worker, lo, hi int) error {
		sorter := &sorters[worker]
		sorter.sorted, sorter.ctx = s, ctx
		for b := lo; b < hi && sorter.err == nil; b++ {
			if starts[b] < starts[b+1] {
				sorter.blockSize = d.layerOfBucket(b).blockSize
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

func (s *sorted) root(layer int) *Node { return s.roots[layer] }

func (s *sorted) split(*Node, *[2]Node, []float64) { panic("a sorted tree is made whole") }

func (s *sorted) tiling(layer, size int) Tiling {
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
	for k := 0; k < len(tile.Box); k += 2 {
		if side := tile.Box[k+1] - tile.Box[k]; side > 0 {
			volume *= (node.Box[k+1] - node.Box[k]) / side
		}
	}
	return share * share / max(volume, 1/float64(tile.Count))
}

func (s *sorted) place(block *Node, v *Vertices, at int) {
	kernel.Count(v.Numbers[at:at+block.Count], block.First)
	s.fetch(0, v, at, at+block.Count)
}

func (s *sorted) fetch(_ int, v *Vertices, lo, hi int) {
	slots, width := v.Numbers[lo:hi], uint64(s.width)
	for entry := firstAxis; entry < s.width; entry++ {
		coordinates, rows := v.Positions[entry-firstAxis][lo:hi][:len(slots)], s.rows[entry:]
		for i, slot := range slots {
			coordinates[i] = rows[slot*width]
		}
	}
	values, rows := v.LogWeights[lo:hi][:len(slots)], s.rows
	for i, slot := range slots {
		slots[i], values[i] = math.Float64bits(rows[slot*width+numberEntry]), rows[slot*width+valueEntry]
	}
}

func (s *sorted) weigh(values []float64) { s.toLogWeights(values) }

func (s *sorted) close() {
	mem.Free(s.rows)
	s.rows = nil
}
