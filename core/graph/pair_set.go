package graph

import (
	"context"
	"math/bits"
	"sync/atomic"

	"girg/internal/adjacency"
	"girg/internal/mem"
	"girg/internal/random"
	"girg/internal/steps"
)

// pairSet holds distinct pairs in the order of their arrival, behind a hash table with linear probing.
type pairSet[T id] struct {
	count  int
	ends   []T
	struck []uint32 // for each pair, 1 if it was struck out
	table  []int64  // 1 + the number of a pair, or 0
}

func newPairSet[T id](ctx context.Context, capacity int) (s *pairSet[T], err error) {
	s = new(pairSet[T])
	const slotsPerPair = 4 // most look-ups miss, and should end at their first slot
	err = mem.Check(float64(capacity)*float64(2*adjacency.Bytes[T]()+4+8*slotsPerPair), "drawing random edges")
	if err == nil {
		s.ends, err = mem.Make[T](2 * capacity)
	}
	if err == nil {
		s.struck, err = mem.Make[uint32](capacity)
	}
	if err == nil {
		s.table, err = steps.MakeTouched[int64](ctx, slotsPerPair*capacity)
	}
	if err != nil {
		s.free()
	}
	return s, err
}

func (s *pairSet[T]) free() {
	mem.Free(s.ends)
	mem.Free(s.struck)
	mem.Free(s.table)
}

// slot returns the slot that holds a pair, or the empty one where it belongs.
func (s *pairSet[T]) slot(u, v T) *int64 {
	at, _ := bits.Mul64(random.Key{Tweak: uint64(u)}.Bits(uint64(v)), uint64(len(s.table)))
	for ; s.table[at] != 0; at = (at + 1) % uint64(len(s.table)) {
		if i := s.table[at] - 1; s.ends[2*i] == u && s.ends[2*i+1] == v {
			break
		}
	}
	return &s.table[at]
}

func (s *pairSet[T]) add(u, v T) {
	if slot := s.slot(u, v); *slot == 0 {
		s.ends[2*s.count], s.ends[2*s.count+1] = u, v
		s.count++
		*slot = int64(s.count)
	}
}

// strike marks a pair, if the set has it. Several threads may call it.
func (s *pairSet[T]) strike(u, v T) {
	if number := *s.slot(u, v); number != 0 {
		atomic.StoreUint32(&s.struck[number-1], 1)
	}
}
