package graph

import (
	"context"
	"sync/atomic"

	"girg/core/job"
	"girg/internal/adjacency"
	"girg/internal/failure"
	"girg/internal/mem"
	"girg/internal/steps"
)

// Clustering returns the mean local clustering coefficient of the vertices with at least the given degree,
// or 0 if there are none. A vertex with fewer than two neighbours counts as 0.
//
// It is exact. Each triangle is found once, from its vertex of least degree, so hubs cost little: the time
// is O(m * arboricity).
func (g *Graph) Clustering(ctx context.Context, minDegree int) (float64, error) {
	if minDegree < 0 {
		return 0, failure.Invalidf("min_degree must be at least 0, got %d", minDegree)
	}
	phases := steps.Phases(ctx, 1, 19)
	degrees, err := g.Degrees(phases[0])
	if err != nil {
		return 0, err
	}
	defer mem.Free(degrees)
	return g.clustering(phases[1], degrees, minDegree)
}

func (g *Graph) clustering(ctx context.Context, degrees []int64, minDegree int) (float64, error) {
	if g.Width() == Int64 {
		return meanClustering(ctx, g.Edges.Int64, degrees, minDegree)
	}
	return meanClustering(ctx, g.Edges.Int32, degrees, minDegree)
}

func meanClustering[T id](ctx context.Context, ends []T, degrees []int64, minDegree int) (float64, error) {
	ranks, err := rankByDegree[T](ctx, degrees)
	if err != nil {
		return 0, err
	}
	defer mem.Free(ranks)
	phases := steps.Phases(ctx, 1, 3)
	higher, err := adjacency.Group(phases[0], adjacency.Grouping[T]{
		Lists: len(degrees), Pairs: len(ends) / 2,
		Read: func(lo, hi int, pairs []T) []T {
			for i := range hi - lo {
				u, v := ranks[ends[2*(lo+i)]], ranks[ends[2*(lo+i)+1]]
				pairs[2*i], pairs[2*i+1] = min(u, v), max(u, v)
			}
			return pairs
		},
	})
	if err != nil {
		return 0, err
	}
	defer higher.Free()
	triangles, err := countTriangles(phases[1], &higher)
	if err != nil {
		return 0, err
	}
	defer mem.Free(triangles)
	sum, count := 0.0, 0
	err = steps.InOrder(ctx, len(degrees), func(lo, hi int) {
		for v := lo; v < hi; v++ {
			if degrees[v] < int64(minDegree) {
				continue
			}
			count++
			if d := float64(degrees[v]); d >= 2 {
				sum += 2 * float64(triangles[ranks[v]]) / (d * (d - 1))
			}
		}
	})
	return sum / float64(max(count, 1)), err
}

// rankByDegree numbers the vertices by ascending degree, which also packs the hubs into few cache lines.
func rankByDegree[T id](ctx context.Context, degrees []int64) ([]T, error) {
	const highest = 1 << 14 // the few vertices beyond this degree may stand in any order
	var next [highest + 1]T
	err := steps.InOrder(ctx, len(degrees), func(lo, hi int) {
		for _, degree := range degrees[lo:hi] {
			next[min(degree, highest)]++
		}
	})
	if err != nil {
		return nil, err
	}
	var total T // wraps at n = 2^31, but only past the last rank, where no vertex reads it
	for degree := range next {
		next[degree], total = total, total+next[degree]
	}
	ranks, err := mem.Make[T](len(degrees))
	if err != nil {
		return nil, err
	}
	return steps.OrFree(ranks, steps.InOrder(ctx, len(degrees), func(lo, hi int) {
		for v := lo; v < hi; v++ {
			rank := &next[min(degrees[v], highest)]
			ranks[v] = *rank
			*rank++
		}
	}))
}

// countTriangles returns the number of triangles at each vertex, given its neighbours of higher rank.
func countTriangles[T id](ctx context.Context, higher *adjacency.Lists[T]) ([]int64, error) {
	n := higher.Len()
	triangles, err := steps.MakeTouched[int64](ctx, n)
	if err != nil {
		return nil, err
	}
	counters := make([]*triangleCounter[T], job.Threads(ctx))
	defer func() {
		for _, counter := range counters {
			if counter != nil {
				mem.Free(counter.slots)
			}
		}
	}()
	return steps.OrFree(triangles, steps.For(ctx, n, 256, func(worker, lo, hi int) (err error) {
		if counters[worker] == nil {
			counters[worker] = &triangleCounter[T]{higher: higher, triangles: triangles}
			counters[worker].slots, err = mem.Make[uint32](n)
		}
		for u := lo; u < hi && err == nil; u++ {
			err = counters[worker].countFrom(ctx, u)
		}
		return err
	}))
}

// triangleCounter is one thread's state.
type triangleCounter[T id] struct {
	higher    *adjacency.Lists[T]
	triangles []int64  // shared
	slots     []uint32 // for each vertex, 1 + its place among the current neighbours, or 0
	found     []int64  // triangles at each slot, so that the shared counts change once an edge
	meter     steps.Meter
}

// countFrom counts the triangles whose vertex of least rank is u.
func (c *triangleCounter[T]) countFrom(ctx context.Context, u int) error {
	neighbors := c.higher.Of(u)
	if len(neighbors) < 2 {
		return nil
	}
	c.found = append(c.found[:0], make([]int64, len(neighbors)+1)...)
	for i, v := range neighbors {
		c.slots[v] = uint32(i + 1)
	}
	var total int64
	for i, v := range neighbors {
		candidates := c.higher.Of(int(v))
		closed := tally(candidates, c.slots, c.found)
		c.found[i+1] += closed
		total += closed
		if err := c.meter.Add(ctx, len(candidates)); err != nil {
			return err
		}
	}
	for i, v := range neighbors {
		c.slots[v] = 0
		if found := c.found[i+1]; found > 0 {
			atomic.AddInt64(&c.triangles[v], found)
		}
	}
	atomic.AddInt64(&c.triangles[u], total)
	return nil
}

// tally adds one at the slot of each candidate, and returns how many have one. Slot 0 takes the misses,
// which saves a branch that could not be predicted.
func tally[T id](candidates []T, slots []uint32, found []int64) int64 {
	found[0] = 0
	for _, w := range candidates {
		found[slots[w]]++
	}
	return int64(len(candidates)) - found[0]
}
