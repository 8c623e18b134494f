package oracle

import (
	"fmt"
	"math"
	"slices"

	"girg/core/graph"
	"girg/core/model"
)

// Pair is an edge.
type Pair struct{ U, V int }

// Pairs returns the edges in the order given.
func Pairs(edges graph.Edges) []Pair {
	pairs := make([]Pair, edges.Len())
	for i := range pairs {
		pairs[i].U, pairs[i].V = edges.At(i)
	}
	return pairs
}

// Sorted returns the edges of a graph with at most 2^32 vertices in ascending order.
func Sorted(pairs []Pair) []Pair {
	keys := make([]uint64, len(pairs))
	for i, pair := range pairs {
		keys[i] = uint64(pair.U)<<32 | uint64(pair.V)
	}
	slices.Sort(keys)
	sorted := make([]Pair, len(pairs))
	for i, key := range keys {
		sorted[i] = Pair{int(key >> 32), int(key & math.MaxUint32)}
	}
	return sorted
}

// neighbors returns each vertex's neighbours, or an error unless each edge stands once, as u < v < n.
func neighbors(n int, edges []Pair) ([][]int32, error) {
	degrees := make([]int, n)
	for _, e := range edges {
		if e.U < 0 || e.U >= e.V || e.V >= n {
			return nil, fmt.Errorf("edge %v is not of the form 0 <= u < v < %d", e, n)
		}
		degrees[e.U]++
		degrees[e.V]++
	}
	lists, room := make([][]int32, n), make([]int32, 2*len(edges))
	for u, degree := range degrees {
		lists[u], room = room[:0:degree], room[degree:]
	}
	for _, e := range edges {
		lists[e.U], lists[e.V] = append(lists[e.U], int32(e.V)), append(lists[e.V], int32(e.U))
	}
	seenBy := make([]int, n)
	for u, list := range lists {
		for _, v := range list {
			if seenBy[v] == u+1 {
				return nil, fmt.Errorf("edge {%d %d} is repeated", u, v)
			}
			seenBy[v] = u + 1
		}
	}
	return lists, nil
}

// Check returns an error unless the edges are a simple graph that the rule can give: none has
// probability 0, and no pair of probability 1 is missing at the given rows (nil for all). At T = 0 that
// leaves one graph, but for the pairs within 1e-9 of the threshold.
func (r *Rule) Check(edges []Pair, rows []int) (err error) {
	lists, err := neighbors(r.n, edges)
	if err != nil {
		return err
	}
	slack := 1e-9
	if r.params.Kind == model.HRG {
		slack *= r.scale / 2
	}
	for _, e := range edges {
		if closeness := r.Closeness(e.U, e.V); !(r.falloff(closeness+slack) > 0) {
			return fmt.Errorf("false edge: %s", r.describe(e.U, e.V))
		}
	}
	row, adjacentTo := -1, make([]int, r.n)
	r.eachPair(rows, func(u, v int) {
		if u != row {
			row = u
			for _, neighbor := range lists[u] {
				adjacentTo[neighbor] = u + 1
			}
		}
		if err != nil || adjacentTo[v] == u+1 {
			return
		}
		if closeness := r.Closeness(u, v) - slack; !(closeness < 0) && !(r.falloff(closeness) < 1) {
			err = fmt.Errorf("missing edge: %s", r.describe(u, v))
		}
	})
	return err
}

func (r *Rule) describe(u, v int) string {
	vertex := func(v int) string {
		if r.params.Kind == model.HRG {
			return fmt.Sprintf("%d (radius %v, angle %v)", v, r.Radii[v], r.Angles[v])
		}
		return fmt.Sprintf("%d (weight %v, position %v)", v, r.Weights[v], r.Positions[v*r.Dim:][:r.Dim])
	}
	return fmt.Sprintf("%s and %s have closeness %v", vertex(u), vertex(v), r.Closeness(u, v))
}
