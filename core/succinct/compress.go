package succinct

import (
	"context"
	"sort"
	"sync"

	"girg/core/graph"
	"girg/internal/adjacency"
	"girg/internal/failure"
	"girg/internal/mem"
	"girg/internal/ordering"
	"girg/internal/steps"
)

// Compress returns the compressed form of the edges of g, in linear time. It numbers the vertices as
// g.SpatialOrder does, or by the edges alone where g has no coordinates. Coordinates and labels are not kept.
func Compress(ctx context.Context, g *graph.Graph) (*Graph, error) {
	if err := g.Check(ctx); err != nil {
		return nil, err
	}
	c := &Graph{store: store{n: g.N, m: g.M()}}
	var err error
	if g.Width() == graph.Int64 {
		err = build(ctx, &c.store, &g.Coordinates, g.Edges.Int64)
	} else {
		err = build(ctx, &c.store, &g.Coordinates, g.Edges.Int32)
	}
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

func build[T adjacency.ID](ctx context.Context, s *store, coordinates *graph.Coordinates, ends []T) (err error) {
	// Order, ids, offsets and positions; the lists and what sorting them takes.
	id := float64(adjacency.Bytes[T]())
	if err = mem.Check((24+id)*float64(s.n)+(id+2)*float64(len(ends)), "compressing the graph"); err != nil {
		return err
	}
	phases := steps.Phases(ctx, 2, 4, 1, 3)
	switch {
	case len(coordinates.Positions) > 0:
		s.order, err = ordering.Geometric(phases[0], coordinates.Positions, coordinates.Dim)
	case len(coordinates.Angles) > 0:
		s.order, err = ordering.Geometric(phases[0], coordinates.Angles, 1)
	default:
		s.order, err = ordering.Structural(phases[0], s.n, ends)
	}
	if err != nil {
		return err
	}
	lists, err := renumberedLists(phases[1], ends, s.order)
	if err != nil {
		return err
	}
	defer lists.Free()
	if err = fitCodes(phases[2], s, &lists); err != nil {
		return err
	}
	return encode(phases[3], s, &lists)
}

func renumberedLists[T adjacency.ID](ctx context.Context, ends []T, order []int64) (adjacency.Lists[T], error) {
	ids, err := ordering.Invert[T](steps.Quiet(ctx), len(order), order)
	if err != nil {
		return adjacency.Lists[T]{}, err
	}
	defer mem.Free(ids)
	return adjacency.Group(ctx, adjacency.Grouping[T]{
		Lists: len(order), Pairs: len(ends) / 2, Symmetric: true, Sorted: true,
		Read: func(lo, hi int, pairs []T) []T {
			for i, v := range ends[2*lo : 2*hi] {
				pairs[i] = ids[v]
			}
			return pairs
		},
	})
}

// eachRange spreads the vertices over the threads, in ranges with about the same number of entries.
func eachRange[T adjacency.ID](ctx context.Context, lists *adjacency.Lists[T], fn func(lo, hi int) error) error {
	vertexAt := func(work int) int {
		return sort.Search(lists.Len(), func(v int) bool { return v+int(lists.Offsets[v]) >= work })
	}
	return steps.For(ctx, lists.Len()+len(lists.Values), steps.Grain, func(_, from, to int) error {
		if lo, hi := vertexAt(from), vertexAt(to); lo < hi {
			return fn(lo, hi)
		}
		return nil
	})
}

func fitCodes[T adjacency.ID](ctx context.Context, s *store, lists *adjacency.Lists[T]) error {
	var total [kinds]histogram
	var mutex sync.Mutex
	err := eachRange(ctx, lists, func(lo, hi int) error {
		var counts [kinds]histogram
		for v := lo; v < hi; v++ {
			neighbors := lists.Of(v)
			for i := range neighbors {
				if i > 0 && neighbors[i] == neighbors[i-1] {
					return failure.Invalidf("edges must not repeat, but (%d, %d) does", s.order[v], s.order[neighbors[i]])
				}
				kind, value := entry(v, neighbors, i)
				counts[kind][bitLength(value)]++
			}
			counts[degreeKind][bitLength(len(neighbors))]++
		}
		mutex.Lock()
		defer mutex.Unlock()
		for kind := range counts {
			for class, count := range counts[kind] {
				total[kind][class] += count
			}
		}
		return nil
	})
	for kind := range total {
		s.codes[kind].assign(total[kind].fit())
	}
	return err
}

// encode measures the records, and then writes them and their index.
func encode[T adjacency.ID](ctx context.Context, s *store, lists *adjacency.Lists[T]) error {
	positions, err := mem.Make[int64](s.n)
	if err != nil {
		return err
	}
	defer mem.Free(positions)
	phases := steps.Phases(ctx, 3, 6, 1)
	err = eachRange(phases[0], lists, func(lo, hi int) error {
		for v := lo; v < hi; v++ {
			size, _ := measure(&s.codes, v, lists.Of(v))
			positions[v] = int64(size)
		}
		return nil
	})
	if err != nil {
		return err
	}
	err = steps.InOrder(ctx, s.n, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			positions[v], s.length = int64(s.length), s.length+int(positions[v])
		}
	})
	if err != nil {
		return err
	}
	if s.records, err = newBitString(s.length); err != nil {
		return err
	}
	err = eachRange(phases[1], lists, func(lo, hi int) error {
		w := bitWriter{to: s.records, position: int(positions[lo])}
		for v := lo; v < hi; v++ {
			writeRecord(&w, &s.codes, v, lists.Of(v))
		}
		w.flush()
		return nil
	})
	if err == nil {
		s.index, err = newIndex(phases[2], positions)
	}
	return err
}
