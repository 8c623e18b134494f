// Package adjacency groups pairs into lists by their first member, in linear time and on all threads.
//
// Scattering straight into the lists would miss the cache once an entry. So the entries first go to a few
// buckets of consecutive lists, and each bucket is then arranged while it is in the cache.
package adjacency

import (
	"context"
	"math/bits"

	"girg/core/job"
	"girg/internal/mem"
	"girg/internal/steps"
)

// ID is a vertex id of either width.
type ID interface{ int32 | int64 }

// Lists holds lists of non-negative values back to back.
type Lists[T ID] struct {
	Offsets []int64 // list i is Values[Offsets[i]:Offsets[i+1]]
	Values  []T
}

// Len returns the number of lists.
func (l *Lists[T]) Len() int { return len(l.Offsets) - 1 }

// Of returns list i.
func (l *Lists[T]) Of(i int) []T { return l.Values[l.Offsets[i]:l.Offsets[i+1]] }

// Free releases the arrays.
func (l *Lists[T]) Free() {
	mem.Free(l.Offsets)
	mem.Free(l.Values)
	*l = Lists[T]{}
}

// Grouping describes the lists to build.
type Grouping[T ID] struct {
	Lists, Pairs int
	// Read returns the pairs from lo to hi as list, value, list, value ... It may use the buffer, which has
	// that length. Several threads call it, and it must give the same answer twice.
	Read      func(lo, hi int, buffer []T) []T
	Symmetric bool // also put the first member of each pair in the list of the second
	Sorted    bool // sort each list, which otherwise has the order of the pairs
}

// Neighbors returns the sorted neighbours of each vertex, given the endpoints of the edges.
func Neighbors[T ID](ctx context.Context, n int, ends []T) (Lists[T], error) {
	return Group(ctx, Grouping[T]{
		Lists: n, Pairs: len(ends) / 2, Symmetric: true, Sorted: true,
		Read: func(lo, hi int, _ []T) []T { return ends[2*lo : 2*hi] },
	})
}

const (
	readPairs     = 1 << 11 // pairs in one call of Read
	bucketEntries = 1 << 14 // the size aimed for
	maxBuckets    = 1 << 10 // more would thrash the cache while they fill
	maxShift      = 16      // a list's place in its bucket is a uint16
)

// Group builds the lists. The result does not depend on the thread count.
func Group[T ID](ctx context.Context, g Grouping[T]) (Lists[T], error) {
	b := builder[T]{Grouping: g}
	defer func() { mem.Free(b.places) }()
	phases := steps.Phases(ctx, 2, 3)
	err := b.allocate(ctx)
	if err == nil {
		err = b.fillBuckets(phases[0])
	}
	if err == nil {
		err = b.arrangeBuckets(phases[1])
	}
	if err != nil {
		b.result.Free()
	}
	return b.result, err
}

type builder[T ID] struct {
	Grouping[T]
	result Lists[T]
	shift  uint     // list i lies in bucket i >> shift
	starts []int    // of each bucket in result.Values, and the end
	places []uint16 // for each entry, which list of its bucket it belongs to
}

func (b *builder[T]) allocate(ctx context.Context) (err error) {
	entries := b.Pairs
	if b.Symmetric {
		entries *= 2
	}
	entryBytes := float64(Bytes[T]() + 2)
	if err = mem.Check(8*float64(b.Lists)+entryBytes*float64(entries), "building adjacency lists"); err != nil {
		return err
	}
	if b.result.Offsets, err = mem.Make[int64](b.Lists + 1); err != nil {
		return err
	}
	if b.result.Values, err = steps.MakeTouched[T](ctx, entries); err != nil {
		return err
	}
	buckets := min(entries/bucketEntries+1, maxBuckets)
	b.shift = min(uint(bits.Len(uint(b.Lists/buckets))), maxShift)
	b.starts = make([]int, (b.Lists+1<<b.shift-1)>>b.shift+1)
	b.places, err = steps.MakeTouched[uint16](ctx, entries)
	return err
}

// Bytes returns the size of an id.
func Bytes[T ID]() int {
	if _, narrow := any(T(0)).(int32); narrow {
		return 4
	}
	return 8
}

// fillBuckets is one stable pass of a radix sort, with a part of the pairs for each thread.
func (b *builder[T]) fillBuckets(ctx context.Context) error {
	parts, buckets := min(job.Threads(ctx), b.Pairs/steps.Grain+1), len(b.starts)-1
	stride := buckets + 16 // keeps the threads' counters on different cache lines
	cursors, err := mem.Make[int](parts * stride)
	if err != nil {
		return err
	}
	defer mem.Free(cursors)
	size := 2 * min(readPairs, b.Pairs)
	buffers := make([]T, parts*size)
	phases := steps.Phases(ctx, 1, 3)
	pass := func(ctx context.Context, visit func(pairs []T, cursors []int)) error {
		return steps.Parts(ctx, b.Pairs, parts, readPairs, func(part, lo, hi int) {
			visit(b.Read(lo, hi, buffers[part*size:][:2*(hi-lo)]), cursors[part*stride:])
		})
	}
	if err := pass(phases[0], b.count); err != nil {
		return err
	}
	total := 0
	for bucket := range buckets {
		for part := range parts {
			cursor := &cursors[part*stride+bucket]
			*cursor, total = total, total+*cursor
		}
		b.starts[bucket+1] = total
	}
	return pass(phases[1], b.scatter)
}

func (b *builder[T]) count(pairs []T, counts []int) {
	shift, stride := b.shift&63, 2
	if b.Symmetric {
		stride = 1
	}
	for i := 0; i < len(pairs); i += stride {
		counts[pairs[i]>>shift]++
	}
}

func (b *builder[T]) scatter(pairs []T, cursors []int) {
	shift, stride := b.shift&63, 2
	if b.Symmetric {
		stride = 1
	}
	values, places, mask := b.result.Values, b.places, T(1)<<shift-1
	for i := 0; i < len(pairs); i += stride {
		list := pairs[i]
		at := cursors[list>>shift]
		cursors[list>>shift] = at + 1
		values[at], places[at] = pairs[i^1], uint16(list&mask)
	}
}

func (b *builder[T]) arrangeBuckets(ctx context.Context) error {
	spares := make([][]T, job.Threads(ctx))
	defer func() {
		for _, spare := range spares {
			mem.Free(spare)
		}
	}()
	return steps.For(ctx, len(b.starts)-1, 1, func(worker, bucket, _ int) (err error) {
		if size := b.starts[bucket+1] - b.starts[bucket]; size > len(spares[worker]) {
			mem.Free(spares[worker])
			if spares[worker], err = mem.Make[T](size + size/4); err != nil {
				return err
			}
		}
		return b.arrange(ctx, bucket, spares[worker])
	})
}

// arrange sorts one bucket by list, and writes the offsets at which its lists end.
func (b *builder[T]) arrange(ctx context.Context, bucket int, spare []T) error {
	start, end, first := b.starts[bucket], b.starts[bucket+1], bucket<<b.shift
	values, places := b.result.Values, b.places[start:end]
	cursors := b.result.Offsets[first+1 : min(b.Lists, first+1<<b.shift)+1]
	err := steps.InOrder(ctx, end-start, func(lo, hi int) {
		copy(spare[lo:hi], values[start+lo:])
		for _, place := range places[lo:hi] {
			cursors[place]++
		}
	})
	if err != nil {
		return err
	}
	total := int64(start)
	for i, count := range cursors {
		cursors[i], total = total, total+count
	}
	err = steps.InOrder(ctx, end-start, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			at := cursors[places[i]]
			cursors[places[i]], values[at] = at+1, spare[i]
		}
	})
	for i := 0; b.Sorted && err == nil && i < len(cursors); i++ {
		err = sort(ctx, values[start:cursors[i]], spare)
		start = int(cursors[i])
	}
	return err
}
