package ordering

import (
	"context"

	"girg/core/job"
	"girg/internal/adjacency"
	"girg/internal/mem"
	"girg/internal/steps"
)

// Structural orders the vertices of a graph that has no coordinates. Nested clusters, each a contiguous range,
// stand in for the cells of the geometric order: in every round, each cluster joins the neighbour that it
// shares the most edges with for that neighbour's size.
//
// A round takes linear time and at least halves the clusters that still have a neighbour. In a graph with
// small separators, few edges outlast the first rounds.
func Structural[T adjacency.ID](ctx context.Context, n int, ends []T) ([]int64, error) {
	c, err := newClusters(ctx, n, ends)
	defer c.free()
	for err == nil && len(c.crossing) > 0 {
		job.Progress(ctx)(1 - float64(len(c.crossing))/float64(len(ends)))
		if err = c.merge(ctx); err == nil {
			err = c.contract(ctx)
		}
	}
	if err != nil {
		return nil, err
	}
	return c.order(ctx)
}

// clusters is a union-find forest that also keeps the members of each tree in order.
type clusters[T adjacency.ID] struct {
	parents, next []T     // next links the members of a cluster in a circle
	volumes       []int64 // at a root, the sum of the degrees of its members
	crossing      []T     // the edges between different clusters, by their roots
}

func newClusters[T adjacency.ID](ctx context.Context, n int, ends []T) (c *clusters[T], err error) {
	c = new(clusters[T])
	if c.parents, err = mem.Make[T](n); err != nil {
		return c, err
	}
	if c.next, err = mem.Make[T](n); err != nil {
		return c, err
	}
	if c.volumes, err = steps.MakeTouched[int64](ctx, n); err != nil {
		return c, err
	}
	if c.crossing, err = mem.Make[T](len(ends)); err != nil {
		return c, err
	}
	err = steps.InOrder(ctx, n, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			c.parents[v], c.next[v] = T(v), T(v)
		}
	})
	if err != nil {
		return c, err
	}
	return c, steps.InOrder(ctx, len(ends), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			c.crossing[i] = ends[i]
			c.volumes[ends[i]]++
		}
	})
}

func (c *clusters[T]) free() {
	mem.Free(c.parents)
	mem.Free(c.next)
	mem.Free(c.volumes)
	mem.Free(c.crossing)
}

func (c *clusters[T]) root(v T) T {
	for c.parents[v] != v {
		c.parents[v] = c.parents[c.parents[v]]
		v = c.parents[v]
	}
	return v
}

// merge lets each cluster join a neighbour.
func (c *clusters[T]) merge(ctx context.Context) error {
	lists, err := adjacency.Neighbors(steps.Quiet(ctx), len(c.parents), c.crossing)
	if err != nil {
		return err
	}
	defer lists.Free()
	var meter steps.Meter
	for v := range lists.Len() {
		neighbors := lists.Of(v)
		if host := c.closest(T(v), neighbors); host != T(v) {
			c.parents[v] = host
			c.volumes[host] += c.volumes[v]
			c.next[v], c.next[host] = c.next[host], c.next[v] // splices the two circles
		}
		if err := meter.Add(ctx, 1+len(neighbors)); err != nil {
			return err
		}
	}
	return nil
}

// closest returns the root of the other cluster with the most edges to v for its volume, or else v. Each
// edge gives an entry in the sorted neighbours.
func (c *clusters[T]) closest(v T, neighbors []T) T {
	best, bestShare := v, 0.0
	for len(neighbors) > 0 {
		edges := 1
		for edges < len(neighbors) && neighbors[edges] == neighbors[0] {
			edges++
		}
		root := c.root(neighbors[0])
		if share := float64(edges) / float64(c.volumes[root]); root != v && share > bestShare {
			best, bestShare = root, share
		}
		neighbors = neighbors[edges:]
	}
	return best
}

// contract drops the edges that now lie within a cluster.
func (c *clusters[T]) contract(ctx context.Context) error {
	kept := c.crossing[:0]
	err := steps.InOrder(ctx, len(c.crossing)/2, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			if u, v := c.root(c.crossing[2*i]), c.root(c.crossing[2*i+1]); u != v {
				kept = append(kept, u, v)
			}
		}
	})
	c.crossing = kept
	return err
}

// order lists the members of one cluster after another.
func (c *clusters[T]) order(ctx context.Context) ([]int64, error) {
	order, err := mem.Make[int64](len(c.parents))
	if err != nil {
		return nil, err
	}
	root, v := T(-1), T(-1)
	return steps.OrFree(order, steps.InOrder(ctx, len(order), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			if v == root {
				for root++; c.parents[root] != root; {
					root++
				}
				v = root
			}
			v = c.next[v]
			order[i] = int64(v)
		}
	}))
}
