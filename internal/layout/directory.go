package layout

import (
	"context"
	"math"

	"girg/internal/kernel"
	"girg/internal/mem"
	"girg/internal/parallel"
)

const (
	// A directory has a signpost every 2^signpostBits slots, which is less than a typical block.
	signpostBits = 6
	// The fields of a directory's entry, which are followed by the intervals of the block's box.
	entryEnd, entryLayer, entryBox = 0, 1, 2
)

// directory finds the block of any slot of a drawn layout.
type directory struct {
	*drawn
	entries   []float64 // of the blocks that are not empty
	width     int
	used      int      // values of entries
	signposts []uint64 // where the entry of their slot begins
}

// Fill gives the arrays every vertex of a drawn layout, with its coordinates on the listed axes.
//
// It draws each a second time, by id. That is quicker than to scatter the sampler's, where every value
// would miss the cache.
func (l *Layout) Fill(ctx context.Context, arrays Arrays, axes []int) (err error) {
	d := &directory{drawn: l.store.(*drawn), width: entryBox + 2*l.Axes}
	defer func() {
		mem.Free(d.entries)
		mem.Free(d.signposts)
	}()
	blocks := 0
	for _, layer := range d.layers {
		blocks += 1 << layer.depth
	}
	if d.entries, err = mem.Make[float64](blocks * d.width); err != nil {
		return err
	}
	if d.signposts, err = mem.Make[uint64](l.N>>signpostBits + 1); err != nil {
		return err
	}
	for layer, slots := range d.people.Layers {
		d.add(ctx, layer, 1, 0, slots.First, slots.Count, d.whole(0)[1:])
	}
	return parallel.For(ctx, l.N, 1<<15, func(_, lo, hi int) error {
		d.fill(arrays, axes, lo, hi)
		return nil
	})
}

// add enters the blocks of a node, unless the context ends.
func (d *directory) add(ctx context.Context, layer int, path uint64, depth, first, count int, box []float64) {
	if count == 0 || (count > 1<<20 && ctx.Err() != nil) {
		return
	}
	if depth < d.layers[layer].depth {
		lower, side := d.layers[layer].halve(path, count), box[2*(depth%d.Axes):]
		lo, hi := side[0], side[1]
		side[1] = midpoint(lo, hi)
		d.add(ctx, layer, 2*path, depth+1, first, lower, box)
		side[0], side[1] = side[1], hi
		d.add(ctx, layer, 2*path+1, depth+1, first+lower, count-lower, box)
		side[0] = lo
		return
	}
	entry := d.entries[d.used:][:d.width]
	entry[entryEnd], entry[entryLayer] = math.Float64frombits(uint64(first+count)), math.Float64frombits(uint64(layer))
	copy(entry[entryBox:], box)
	for post := (first-1)>>signpostBits + 1; post<<signpostBits < first+count; post++ {
		d.signposts[post] = uint64(d.used)
	}
	d.used += d.width
}

func (d *directory) fill(arrays Arrays, axes []int, lo, hi int) {
	const batch = 512
	var (
		slotBuffer  [batch]uint64
		valueBuffer [batch]float64
		places      [batch]uint64
		layers      [batch]int32
	)
	for first := lo; first < hi; first += batch {
		count := min(batch, hi-first)
		slots, values := slotBuffer[:count], valueBuffer[:count]
		d.people.Locate(slots, first)
		d.find(places[:count], layers[:count], slots)
		d.people.Quantiles(values, first, slots, layers[:])
		d.law(values)
		copy(arrays.Values[first:], values)
		for k, axis := range axes {
			kernel.Uniforms(values, slots, d.axisKeys[k], 1, 0)
			d.spread(arrays.Positions[first*arrays.Dim+axis:], arrays.Dim, values, places[:], d.entries[entryBox+2*k:])
		}
	}
}

// find gives each slot the place of its entry, and its layer.
func (d *directory) find(places []uint64, layers []int32, slots []uint64) {
	places, layers = places[:len(slots)], layers[:len(slots)]
	entries, signposts, width := kernel.Words(d.entries), d.signposts, uint64(d.width)
	// In a loop of their own, many cache misses overlap.
	for i, slot := range slots {
		places[i] = signposts[slot>>signpostBits]
	}
	kernel.Prefetch(d.entries, 1, places)
	for i, slot := range slots {
		place := places[i]
		// The first step is often needed, and so has no branch.
		place += width & uint64(int64(entries[place+entryEnd]-slot-1)>>63)
		for entries[place+entryEnd] <= slot {
			place += width
		}
		places[i], layers[i] = place, int32(entries[place+entryLayer])
	}
}

// spread writes coordinates a step apart, given their uniform numbers and the places of their intervals.
func (d *drawn) spread(dst []float64, step int, uniforms []float64, places []uint64, intervals []float64) {
	places = places[:len(uniforms)]
	last := d.lastValue
	for i, uniform := range uniforms {
		place := places[i]
		hi, lo := intervals[place+1], intervals[place]
		dst[i*step] = within(uniform, lo, hi, last)
	}
}
