package paths

import (
	"context"
	"slices"

	"girg/internal/adjacency"
	"girg/internal/mem"
	"girg/internal/steps"
)

// outcome is the result of one search.
type outcome struct {
	distance, explored int64
	// The edge on which the two sides met: the one that was exploring, the place in its queue of the vertex
	// explored, and the neighbour that the other side had reached.
	side, place, neighbor int
}

// search holds the state of one query at a time. Side 0 runs forward from s, and side 1 backward from t.
type search[T adjacency.ID] struct {
	lists adjacency.Lists[T]
	marks []uint8 // for each vertex, 1 + the side that reached it, or 0
	sides [2]side[T]
	meter steps.Meter
}

// side is one breadth-first search.
type side[T adjacency.ID] struct {
	queue   []T // the vertices reached, level by level
	parents []T // for each place in the queue, that of the vertex which reached it
	level   int // where the last level starts; it has not been explored
	depth   int64
	// The cost of that level is summed only as far as a decision needs: each degree is a cache miss, and
	// a hub's neighbours are often never explored.
	priced int
	cost   int64
}

func newSearch[T adjacency.ID](lists adjacency.Lists[T]) (_ searcher, err error) {
	s, n := &search[T]{lists: lists}, lists.Len()
	s.marks, err = mem.Make[uint8](n)
	for i := 0; i < len(s.sides) && err == nil; i++ {
		// The spare place takes the store that explore makes for a vertex that it has seen.
		if s.sides[i].queue, err = mem.Make[T](n + 1); err == nil {
			s.sides[i].queue = s.sides[i].queue[:0]
			s.sides[i].parents, err = mem.Make[T](n + 1)
		}
	}
	if err != nil {
		s.free()
		return nil, err
	}
	return s, nil
}

func (s *search[T]) free() {
	mem.Free(s.marks)
	for _, side := range s.sides {
		mem.Free(side.queue)
		mem.Free(side.parents)
	}
}

// run explores whole levels until the sides meet or one runs out. As they had no vertex in common before,
// the first meeting lies between their last levels, on a shortest path.
func (s *search[T]) run(ctx context.Context, from, to int, strategy Strategy) (outcome, error) {
	s.start(from, to)
	if from == to {
		return outcome{}, nil
	}
	result := outcome{distance: -1}
	for turn := 0; ; turn++ {
		switch strategy {
		case Forward:
		case Alternate:
			result.side = turn % 2
		default:
			result.side = s.cheaperSide()
		}
		side := &s.sides[result.side]
		for side.priced < len(side.queue) {
			s.price(side)
		}
		result.explored += side.cost
		met, err := s.explore(ctx, &result)
		if met {
			result.distance = s.sides[0].depth + 1 + s.sides[1].depth
		}
		if met || err != nil || side.level == len(side.queue) {
			return result, err
		}
	}
}

// start clears the marks of the previous query, and puts one vertex in each side.
func (s *search[T]) start(from, to int) {
	if len(s.sides[0].queue)+len(s.sides[1].queue) > len(s.marks)/32 {
		clear(s.marks) // quicker than so many scattered stores
	} else {
		for i := range s.sides {
			for _, v := range s.sides[i].queue {
				s.marks[v] = 0
			}
		}
	}
	for i, v := range [2]int{from, to} {
		s.sides[i] = side[T]{queue: append(s.sides[i].queue[:0], T(v)), parents: s.sides[i].parents}
		s.marks[v] = uint8(i + 1)
	}
}

// cheaperSide is the greedy alternation strategy of Borassi and Natale (section 3.1 of the paper).
func (s *search[T]) cheaperSide() int {
	for {
		cheaper := 0
		if s.sides[1].cost < s.sides[0].cost {
			cheaper = 1
		}
		side := &s.sides[cheaper]
		if side.priced == len(side.queue) {
			return cheaper
		}
		s.price(side)
	}
}

// price adds a few more degrees to the cost of a side, enough for their cache misses to overlap.
func (s *search[T]) price(side *side[T]) {
	batch := side.queue[side.priced:min(side.priced+32, len(side.queue))]
	offsets, cost := s.lists.Offsets, side.cost
	for _, v := range batch {
		cost += offsets[int(v)+1] - offsets[v]
	}
	side.priced, side.cost = side.priced+len(batch), cost
}

// explore adds a level to the side of the result, unless it meets the other side and records where.
func (s *search[T]) explore(ctx context.Context, result *outcome) (met bool, err error) {
	side, own := &s.sides[result.side], uint8(result.side+1)
	marks, queue, parents := s.marks, side.queue[:cap(side.queue)], side.parents
	end, size := len(side.queue), len(side.queue)
	for place := side.level; place < end && err == nil; place++ {
		neighbors := s.lists.Of(int(queue[place]))
		for _, v := range neighbors {
			mark := marks[v]
			if mark == 3-own {
				side.queue, result.place, result.neighbor = queue[:size], place, int(v)
				return true, nil
			}
			// Whether v is new cannot be predicted. So store it anyway, and keep it by arithmetic.
			marks[v], queue[size], parents[size] = own, v, T(place)
			size += int((uint(mark) - 1) >> 63)
		}
		err = s.meter.Add(ctx, 1+len(neighbors))
	}
	side.queue, side.level, side.priced, side.cost = queue[:size], end, end, 0
	side.depth++
	return false, err
}

// path returns the path of the search that ran last, which must have found one.
func (s *search[T]) path(o outcome) ([]int64, error) {
	if o.distance == 0 {
		return []int64{int64(s.sides[0].queue[0])}, nil
	}
	if err := mem.Check(8*float64(o.distance), "the path"); err != nil {
		return nil, err
	}
	var places [2]int
	other := &s.sides[1-o.side]
	places[o.side] = o.place
	places[1-o.side] = other.level + slices.Index(other.queue[other.level:], T(o.neighbor))
	path := s.sides[0].appendAncestry(make([]int64, 0, o.distance+1), places[0])
	slices.Reverse(path)
	return s.sides[1].appendAncestry(path, places[1]), nil
}

// appendAncestry appends the vertices from a place in the last level back to the start.
func (s *side[T]) appendAncestry(path []int64, place int) []int64 {
	for range s.depth + 1 {
		path = append(path, int64(s.queue[place]))
		place = int(s.parents[place])
	}
	return path
}
