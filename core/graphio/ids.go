package graphio

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"girg/internal/mem"
	"girg/internal/parallel"
	"girg/internal/steps"
)

// shiftIDs adds a number to the first ends of all edges, and another to the second.
func shiftIDs(ctx context.Context, ends []int64, first, second int64) error {
	if first == 0 && second == 0 {
		return nil
	}
	return parallel.For(ctx, len(ends)/2, grain, func(_, lo, hi int) error {
		for i := lo; i < hi; i++ {
			ends[2*i] += first
			ends[2*i+1] += second
		}
		return nil
	})
}

// idRange returns the least id, and the greatest of the first ends and of the second.
func idRange(ctx context.Context, ends []int64) (low int64, high [2]int64, err error) {
	low, high = math.MaxInt64, [2]int64{-1, -1}
	err = steps.InOrder(ctx, len(ends)/2, func(lo, hi int) {
		least, first, second := low, high[0], high[1]
		for i := lo; i < hi; i++ {
			u, v := ends[2*i], ends[2*i+1]
			least, first, second = min(least, u, v), max(first, u), max(second, v)
		}
		low, high = least, [2]int64{first, second}
	})
	return low, high, err
}

// renumber makes vertices of the ids that occur in the edges or in extra, in ascending order. It keeps
// the ids as labels unless they are 0 to n-1. Its memory follows the number of edges, however large an id is.
func (in *input) renumber(ctx context.Context, extra []int64) error {
	ends := in.raw.Edges.Int64
	low, highs, err := idRange(ctx, ends)
	if err != nil || len(ends)+len(extra) == 0 {
		return err
	}
	high := max(highs[0], highs[1])
	for _, id := range extra {
		low, high = min(low, id), max(high, id)
	}
	if low >= 0 && high/64 <= int64(len(ends)+len(extra)) {
		return in.renumberDense(ctx, extra, high)
	}
	return in.renumberSparse(ctx, extra)
}

// renumberDense finds an id's rank in a bit vector.
func (in *input) renumberDense(ctx context.Context, extra []int64, high int64) error {
	ends := in.raw.Edges.Int64
	words, err := mem.Make[uint64](2 * int(high/64+1)) // 64 bits, then the number of ones before them
	if err != nil {
		return err
	}
	defer mem.Free(words)
	for _, ids := range [][]int64{ends, extra} {
		err := steps.InOrder(ctx, len(ids), func(lo, hi int) {
			for _, id := range ids[lo:hi] {
				words[id>>6*2] |= 1 << (id & 63)
			}
		})
		if err != nil {
			return err
		}
	}
	n := 0
	for i := 0; i < len(words); i += 2 {
		words[i+1] = uint64(n)
		n += bits.OnesCount64(words[i])
	}
	if in.raw.N = n; int64(n) == high+1 {
		return nil
	}
	if in.raw.Labels.Numbers, err = mem.Make[int64](n); err != nil {
		return err
	}
	labels := in.raw.Labels.Numbers[:0]
	for i := 0; i < len(words); i += 2 {
		for word := words[i]; word != 0; word &= word - 1 {
			labels = append(labels, int64(i/2*64+bits.TrailingZeros64(word)))
		}
	}
	return replaceIDs(ctx, ends, func(id int64) int64 {
		return int64(words[id>>6*2+1]) + int64(bits.OnesCount64(words[id>>6*2]&(1<<(id&63)-1)))
	})
}

func (in *input) renumberSparse(ctx context.Context, extra []int64) (err error) {
	var (
		seen  interner[int64]
		meter steps.Meter
	)
	for _, ids := range [][]int64{in.raw.Edges.Int64, extra} {
		for _, id := range ids {
			if _, known := seen.index[id]; !known {
				err = seen.add(id, 0)
			}
			if err == nil {
				err = meter.Add(ctx, 8)
			}
			if err != nil {
				return err
			}
		}
	}
	if err := sortIDs(ctx, seen.keys, 63); err != nil {
		return err
	}
	in.raw.N, in.raw.Labels.Numbers = len(seen.keys), seen.keys
	err = steps.InOrder(ctx, len(seen.keys), func(lo, hi int) {
		for v := lo; v < hi; v++ {
			seen.index[seen.keys[v]] = int64(v)
		}
	})
	if err != nil {
		return err
	}
	return replaceIDs(ctx, in.raw.Edges.Int64, func(id int64) int64 { return seen.index[id] })
}

// sortIDs splits distinct ids that agree above the given bit until the parts are small enough to sort
// without a look at ctx.
func sortIDs(ctx context.Context, ids []int64, bit int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if len(ids) <= 4*grain {
		slices.Sort(ids)
		return nil
	}
	split := 0
	for i, id := range ids {
		if (uint64(id)^1<<63)>>bit&1 == 0 {
			ids[i], ids[split] = ids[split], id
			split++
		}
	}
	if err := sortIDs(ctx, ids[:split], bit-1); err != nil {
		return err
	}
	return sortIDs(ctx, ids[split:], bit-1)
}

func replaceIDs(ctx context.Context, ids []int64, replacement func(int64) int64) error {
	return parallel.For(ctx, len(ids), grain, func(_, lo, hi int) error {
		for i := lo; i < hi; i++ {
			ids[i] = replacement(ids[i])
		}
		return nil
	})
}

// interner numbers keys in the order of their first appearance.
type interner[K comparable] struct {
	index       map[K]int64
	keys        []K
	used, limit float64 // bytes of Go's heap, taken and known to be there
}

// add gives the next number to a new key that refers to size more bytes.
func (t *interner[K]) add(key K, size int) error {
	const entrySize = 128 // with the slack of a growing map and slice
	if t.index == nil {
		t.index = map[K]int64{}
	}
	if t.used += float64(entrySize + size); t.used > t.limit {
		if err := mem.Check(t.used/2, "the table of vertex ids"); err != nil {
			return err
		}
		t.limit = 1.5 * t.used
	}
	t.index[key], t.keys = int64(len(t.keys)), append(t.keys, key)
	return nil
}
