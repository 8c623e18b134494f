package succinct

// A checksum shows that a file is as it was written, not that its writer was right. These checks make sure
// that whatever is loaded is a simple undirected graph.

import (
	"context"

	"girg/internal/mem"
	"girg/internal/random"
	"girg/internal/steps"
)

// unpackOrder reads the order and checks that it is a permutation.
func (s *store) unpackOrder(ctx context.Context, packed bitString) (err error) {
	if s.order, err = mem.Make[int64](s.n); err != nil {
		return err
	}
	seen, err := steps.MakeTouched[bool](ctx, s.n)
	if err != nil {
		return err
	}
	defer mem.Free(seen)
	width, distinct := s.orderWidth(), 0
	err = steps.InOrder(ctx, s.n, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			if v := packed.field(i*width, width); v < s.n && !seen[v] {
				s.order[i], seen[v] = int64(v), true
				distinct++
			}
		}
	})
	if err == nil && distinct != s.n {
		return damaged("its order is not a permutation")
	}
	return err
}

// verifyAndIndex checks the records, and that each edge stands at both its ends, and builds the index.
func (s *store) verifyAndIndex(ctx context.Context) error {
	positions, err := mem.Make[int64](s.n)
	if err != nil {
		return err
	}
	defer mem.Free(positions)
	// Each edge adds its hash at one end and takes it away at the other.
	var upward, downward int
	var balance uint64
	phases := steps.Phases(ctx, 9, 1)
	err = s.scan(phases[0], positions, func(u int, neighbors []int64) {
		for _, v := range neighbors {
			if int(v) > u {
				upward++
				balance += random.Key{Start: uint64(u)}.Bits(uint64(v))
			} else {
				downward++
				balance -= random.Key{Start: uint64(v)}.Bits(uint64(u))
			}
		}
	})
	if err != nil {
		return err
	}
	if upward != s.m || downward != s.m || balance != 0 {
		return damaged("its records do not hold %d edges at both their ends", s.m)
	}
	s.index, err = newIndex(phases[1], positions)
	return err
}
