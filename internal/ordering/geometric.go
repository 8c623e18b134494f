package ordering

// The geometric order of Bringmann, Keusch and Lengler, "Sampling geometric inhomogeneous random graphs
// in linear time", section 3.1: every cell of the recursive subdivision is a contiguous range. Of such
// orders this is the Hilbert curve, on which consecutive cells also touch.

import (
	"context"
	"math"
	"math/bits"

	"girg/internal/adjacency"
	"girg/internal/failure"
	"girg/internal/mem"
	"girg/internal/steps"
)

const (
	keyBits = 60 // the most that byKey can pack beside an id
	maxDim  = 32 // further coordinates are ignored
)

// Geometric orders points, given as rows of dim coordinates, along a Hilbert curve through the unit cube,
// which grows to hold any point outside it. In one dimension that is ascending order. Ties go by id.
func Geometric(ctx context.Context, points []float64, dim int) ([]int64, error) {
	low, high, err := bounds(ctx, points, dim)
	if err != nil {
		return nil, err
	}
	keys, err := mem.Make[int64](len(points) / dim)
	if err != nil {
		return nil, err
	}
	defer mem.Free(keys)
	used := min(dim, maxDim)
	levels := keyBits / used
	cells := uint64(1) << levels
	scale := float64(cells) / (float64(high/2) - float64(low/2)) // halves, because the difference may overflow
	phases := steps.Phases(ctx, 1, 1)
	err = steps.Each(phases[0], len(keys), func(lo, hi int) {
		cell := make([]uint64, used)
		for v := lo; v < hi; v++ {
			for axis := range cell {
				cell[axis] = min(uint64((float64(points[v*dim+axis]/2)-float64(low/2))*scale), cells-1)
			}
			keys[v] = int64(hilbertIndex(cell, levels) << (keyBits - used*levels))
		}
	})
	if err != nil {
		return nil, err
	}
	return byKey(phases[1], keys)
}

// bounds returns the smallest interval that holds [0, 1] and every coordinate.
func bounds(ctx context.Context, points []float64, dim int) (low, high float64, err error) {
	high = 1
	bad := -1
	err = steps.InOrder(ctx, len(points), func(lo, hi int) {
		for i := lo; i < hi && bad < 0; i++ {
			switch x := points[i]; {
			case x >= low && x <= high:
			case math.IsNaN(x) || math.IsInf(x, 0):
				bad = i
			default:
				low, high = min(low, x), max(high, x)
			}
		}
	})
	if bad >= 0 {
		err = failure.Invalidf("coordinates must be finite, but vertex %d has %v", bad/dim, points[bad])
	}
	return low, high, err
}

// hilbertIndex returns the place of a cell on the curve, and overwrites the cell. The method is that of
// Skilling, "Programming the Hilbert curve" (2004), with masks for its branches.
func hilbertIndex(cell []uint64, levels int) uint64 {
	if len(cell) == 1 {
		return cell[0]
	}
	var gray uint64
	first := cell[0]
	for level := uint(levels) - 1; level < 64; level-- {
		below := uint64(1)<<level - 1
		gray = gray<<1 | first>>level&1
		first ^= below & -(first >> level & 1)
		for axis := 1; axis < len(cell); axis++ {
			// A set bit reflects the lower levels of the first axis; a clear one swaps them with this axis.
			x := cell[axis]
			bit := x >> level & 1
			swap := (first ^ x) & below & (bit - 1)
			first ^= swap | below&-bit
			cell[axis] = x ^ swap
			gray = gray<<1 | bit
		}
	}
	for shift := 1; shift < 64; shift *= 2 {
		gray ^= gray >> shift
	}
	return gray
}

// byKey returns the indices of the keys, ordered by key and then by index. The high bits of a key choose a
// list, in which its other bits are sorted with the index below them.
func byKey(ctx context.Context, keys []int64) ([]int64, error) {
	idBits := bits.Len(uint(len(keys)))
	lowBits := min(63-idBits, keyBits)
	phases := steps.Phases(ctx, 9, 1)
	lists, err := adjacency.Group(phases[0], adjacency.Grouping[int64]{
		Lists: 1 << (keyBits - lowBits), Pairs: len(keys), Sorted: true,
		Read: func(lo, hi int, pairs []int64) []int64 {
			for i, key := range keys[lo:hi] {
				pairs[2*i], pairs[2*i+1] = key>>lowBits, key&(1<<lowBits-1)<<idBits|int64(lo+i)
			}
			return pairs
		},
	})
	if err != nil {
		return nil, err
	}
	mem.Free(lists.Offsets)
	order := lists.Values
	return steps.OrFree(order, steps.Each(phases[1], len(order), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			order[i] &= 1<<idBits - 1
		}
	}))
}
