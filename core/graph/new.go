package graph

import (
	"context"
	"math/bits"

	"girg/internal/adjacency"
	"girg/internal/failure"
	"girg/internal/mem"
	"girg/internal/steps"
)

// Dropped counts the edges that New left out.
type Dropped struct{ Loops, Repeats int }

// New returns the simple graph on n vertices with a copy of the given edges, each turned to u < v. It drops
// loops and repeats. Without repeats the edges keep their order; otherwise they are sorted. The ids keep
// their width, unless n needs 64 bits. Time and memory are linear in the number of edges, whatever n is.
func New(ctx context.Context, n int, edges Edges) (*Graph, Dropped, error) {
	if err := checkShape(n, edges); err != nil {
		return nil, Dropped{}, err
	}
	switch {
	case edges.Int64 != nil:
		return simplify[int64](ctx, n, edges.Int64)
	case WidthFor(n) == Int64:
		return simplify[int64](ctx, n, edges.Int32)
	}
	return simplify[int32](ctx, n, edges.Int32)
}

func simplify[T, Given id](ctx context.Context, n int, given []Given) (*Graph, Dropped, error) {
	ends, err := mem.Make[T](len(given))
	if err != nil {
		return nil, Dropped{}, err
	}
	proper, sorted, err := orient(ctx, n, given, ends)
	distinct := proper
	if err == nil && !sorted {
		distinct, err = dropRepeats(ctx, n, ends[:2*proper])
	}
	if err != nil {
		mem.Free(ends)
		return nil, Dropped{}, err
	}
	kept, err := mem.Resize(ends, 2*distinct)
	if err != nil {
		mem.Free(ends)
		return nil, Dropped{}, err
	}
	return &Graph{N: n, Edges: edgesOf(kept)}, Dropped{Loops: len(given)/2 - proper, Repeats: proper - distinct}, nil
}

// orient copies the edges that are not loops, and tells how many they are and whether they strictly ascend.
func orient[T, Given id](ctx context.Context, n int, given []Given, ends []T) (m int, sorted bool, err error) {
	var invalid error
	var lastU, lastV Given
	sorted = true
	err = steps.InOrder(ctx, len(given)/2, func(lo, hi int) {
		for i := lo; i < hi && invalid == nil; i++ {
			a, b := given[2*i], given[2*i+1]
			switch u, v := min(a, b), max(a, b); {
			case u < 0 || int(v) >= n:
				invalid = failure.Invalidf("edges must join vertices in [0, n) with n = %d, but edge %d is (%d, %d)", n, i, a, b)
			case u != v:
				sorted = sorted && (u > lastU || u == lastU && v > lastV)
				ends[2*m], ends[2*m+1], lastU, lastV = T(u), T(v), u, v
				m++
			}
		}
	})
	if err == nil {
		err = invalid
	}
	return m, sorted, err
}

// dropRepeats returns the number of distinct edges. If that is not all, it moves them to the front.
func dropRepeats[T id](ctx context.Context, n int, ends []T) (int, error) {
	if sparsity := n / (2 * len(ends)); sparsity > 0 {
		return dropRepeatsBy[int64](ctx, n, ends, min(bits.Len(uint(sparsity)), 63-bits.Len(uint(n))))
	}
	return dropRepeatsBy[T](ctx, n, ends, 0)
}

// dropRepeatsBy sorts the edges into lists by u. So that a huge n costs nothing, 2^shared vertices share a
// list, whose keys carry the low bits of u above v.
func dropRepeatsBy[Key, T id](ctx context.Context, n int, ends []T, shared int) (int, error) {
	idBits := bits.Len(uint(n))
	lists, err := adjacency.Group(ctx, adjacency.Grouping[Key]{
		Lists: n>>shared + 1, Pairs: len(ends) / 2, Sorted: true,
		Read: func(lo, hi int, pairs []Key) []Key {
			for i := range hi - lo {
				u, v := Key(ends[2*(lo+i)]), Key(ends[2*(lo+i)+1])
				pairs[2*i], pairs[2*i+1] = u>>shared, u&(1<<shared-1)<<idBits|v
			}
			return pairs
		},
	})
	if err != nil {
		return 0, err
	}
	defer lists.Free()
	distinct, err := eachDistinct(ctx, lists, func(int, int, Key) {})
	if err != nil || distinct == len(ends)/2 {
		return distinct, err
	}
	return eachDistinct(ctx, lists, func(i, list int, key Key) {
		ends[2*i], ends[2*i+1] = T(Key(list)<<shared|key>>idBits), T(key&(1<<idBits-1))
	})
}

// eachDistinct numbers the distinct values of sorted lists, visits them and returns their count.
func eachDistinct[T id](ctx context.Context, lists adjacency.Lists[T], visit func(i, list int, value T)) (int, error) {
	var meter steps.Meter
	count := 0
	for list := range lists.Len() {
		values := lists.Of(list)
		for i, value := range values {
			if i == 0 || value != values[i-1] {
				visit(count, list, value)
				count++
			}
		}
		if err := meter.Add(ctx, 1+len(values)); err != nil {
			return 0, err
		}
	}
	return count, nil
}
