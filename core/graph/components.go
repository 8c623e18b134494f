package graph

import (
	"context"
	"sync/atomic"

	"girg/internal/mem"
	"girg/internal/steps"
)

// LargestComponent returns the largest connected component, and of several the one with the smallest
// vertex. Vertices and edges keep their order. The result carries its coordinates, and its labels are the
// earlier labels or, without those, the earlier ids.
func (g *Graph) LargestComponent(ctx context.Context) (*Graph, error) {
	if err := g.Check(ctx); err != nil {
		return nil, err
	}
	phases := steps.Phases(ctx, 1, 1)
	c, err := g.components(phases[0])
	if err != nil {
		return nil, err
	}
	members, err := c.membersOfLargest(ctx)
	mem.Free(c.roots)
	if err != nil {
		return nil, err
	}
	return g.restrict(phases[1], members)
}

// components is a union-find forest that threads share without locks. A root always goes below a smaller
// one, so no cycle can form, and each tree ends with its smallest vertex on top in whatever order they ran.
type components struct {
	roots                    []int64
	count                    int
	largestRoot, largestSize int64
}

func (g *Graph) components(ctx context.Context) (*components, error) {
	if err := mem.Check(16*float64(g.N), "finding components"); err != nil {
		return nil, err
	}
	roots, err := mem.Make[int64](g.N)
	if err != nil {
		return nil, err
	}
	c := &components{roots: roots}
	err = fillIdentity(steps.Quiet(ctx), roots)
	if err == nil {
		err = steps.Each(ctx, g.M(), func(lo, hi int) {
			for i := lo; i < hi; i++ {
				u, v := g.Edges.At(i)
				if a, b := atomic.LoadInt64(&roots[u]), atomic.LoadInt64(&roots[v]); a != b {
					c.join(int64(u), int64(v))
				}
			}
		})
	}
	if err == nil {
		err = c.measure(ctx)
	}
	if err != nil {
		mem.Free(roots)
		return nil, err
	}
	return c, nil
}

func (c *components) join(u, v int64) {
	for {
		u, v = c.find(u), c.find(v)
		if u == v || atomic.CompareAndSwapInt64(&c.roots[max(u, v)], max(u, v), min(u, v)) {
			return
		}
	}
}

// find halves the path that it walks. A lost race does no harm, since any ancestor is a valid parent.
func (c *components) find(v int64) int64 {
	for {
		parent := atomic.LoadInt64(&c.roots[v])
		grandparent := atomic.LoadInt64(&c.roots[parent])
		if parent == grandparent {
			return parent
		}
		atomic.StoreInt64(&c.roots[v], grandparent)
		v = grandparent
	}
}

// measure points every vertex at its root, counts the components and finds the largest.
func (c *components) measure(ctx context.Context) error {
	sizes, err := mem.Make[int64](len(c.roots))
	if err != nil {
		return err
	}
	defer mem.Free(sizes)
	return steps.InOrder(ctx, len(c.roots), func(lo, hi int) {
		for v := lo; v < hi; v++ {
			root := c.roots[c.roots[v]] // the parent is smaller, and so has been done
			c.roots[v] = root
			if root == int64(v) {
				c.count++
			}
			sizes[root]++
			if size := sizes[root]; size > c.largestSize || size == c.largestSize && root < c.largestRoot {
				c.largestRoot, c.largestSize = root, size
			}
		}
	})
}

func (c *components) membersOfLargest(ctx context.Context) ([]int64, error) {
	members, err := mem.Make[int64](int(c.largestSize))
	if err != nil {
		return nil, err
	}
	found := 0
	return steps.OrFree(members, steps.InOrder(ctx, len(c.roots), func(lo, hi int) {
		for v := lo; v < hi; v++ {
			if c.roots[v] == c.largestRoot {
				members[found] = int64(v)
				found++
			}
		}
	}))
}

func fillIdentity(ctx context.Context, ids []int64) error {
	return steps.Each(ctx, len(ids), func(lo, hi int) {
		for v := lo; v < hi; v++ {
			ids[v] = int64(v)
		}
	})
}
