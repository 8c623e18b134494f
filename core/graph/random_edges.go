package graph

// The long-range edges of von Looz, Staudt, Meyerhenke and Prutkin, "Fast generation of complex networks
// with underlying hyperbolic geometry", section 4, which shrink the diameter and change little else.

import (
	"context"
	"math"
	"math/rand/v2"

	"girg/internal/adjacency"
	"girg/internal/failure"
	"girg/internal/mem"
	"girg/internal/random"
	"girg/internal/steps"
)

// randomEdgesLabel keeps these draws apart from those of a graph sampled with the same seed.
const randomEdgesLabel = 0x6c6f6e6772616e67

// WithRandomEdges returns the graph with fraction * M more edges, rounded to the nearest count. They stand
// last, and are a uniform sample without replacement of the pairs that are not adjacent. The result carries
// its coordinates, and its labels are the earlier labels or, without those, the ids.
func (g *Graph) WithRandomEdges(ctx context.Context, fraction float64, seed uint64) (*Graph, error) {
	if err := g.Check(ctx); err != nil {
		return nil, err
	}
	if !(fraction >= 0) || math.IsInf(fraction, 1) {
		return nil, failure.Invalidf("fraction must be finite and at least 0, got %v", fraction)
	}
	m := float64(g.M())
	count, absent := math.RoundToEven(fraction*m), pairCount(g.N)-m
	if count > absent {
		return nil, failure.Invalidf("fraction must be at most %v, since only %.0f pairs are not adjacent, got %v",
			absent/m, absent, fraction)
	}
	if err := mem.Check(float64(g.Width()/4)*(m+count)+float64(8*float64(g.N)), "the graph with random edges"); err != nil {
		return nil, err
	}
	source := rand.New(&random.Stream{Key: random.NewKey(seed).Sub(randomEdgesLabel)})
	phases := steps.Phases(ctx, 3, 1)
	var edges Edges
	var err error
	if g.Width() == Int64 {
		edges.Int64, err = appendRandom(phases[0], g.N, g.Edges.Int64, int(count), source)
	} else {
		edges.Int32, err = appendRandom(phases[0], g.N, g.Edges.Int32, int(count), source)
	}
	if err != nil {
		return nil, err
	}
	vertices, err := mem.Make[int64](g.N)
	if err == nil {
		vertices, err = steps.OrFree(vertices, fillIdentity(steps.Quiet(ctx), vertices))
	}
	if err != nil {
		(&Graph{Edges: edges}).Close()
		return nil, err
	}
	return g.derive(phases[1], vertices, edges)
}

func pairCount(n int) float64 { return float64(float64(n) * float64(max(n-1, 0)) / 2) }

func appendRandom[T id](ctx context.Context, n int, old []T, count int, source *rand.Rand) ([]T, error) {
	ends, err := mem.Make[T](len(old) + 2*count)
	if err != nil {
		return nil, err
	}
	phases := steps.Phases(ctx, 1, 4)
	err = steps.Each(phases[0], len(old), func(lo, hi int) { copy(ends[lo:hi], old[lo:hi]) })
	if dense := float64(len(ends)) > pairCount(n); dense && count > 0 && err == nil {
		return steps.OrFree(ends, selectAbsent(phases[1], n, old, ends[len(old):], source))
	}
	for filled := len(old); filled < len(ends) && err == nil; {
		var added int
		added, err = drawAbsent(phases[1], n, ends[:filled], ends[filled:], source)
		filled += added
	}
	return steps.OrFree(ends, err)
}

// selectAbsent fills fresh by walking all absent pairs, and taking each with the probability of what is
// still needed over what is still to come. It serves where most pairs end up adjacent.
func selectAbsent[T id](ctx context.Context, n int, present, fresh []T, source *rand.Rand) error {
	lists, err := adjacency.Neighbors(ctx, n, present)
	if err != nil {
		return err
	}
	defer lists.Free()
	left := uint64(n*(n-1)/2 - len(present)/2)
	for v := 1; v < n && len(fresh) > 0; v++ {
		neighbors := lists.Of(v)
		for u := 0; u < v && len(fresh) > 0; u++ {
			if len(neighbors) > 0 && int(neighbors[0]) == u {
				neighbors = neighbors[1:]
				continue
			}
			if source.Uint64N(left) < uint64(len(fresh)/2) {
				fresh[0], fresh[1] = T(u), T(v)
				fresh = fresh[2:]
			}
			left--
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// drawAbsent draws pairs, about enough to fill fresh, and writes those that are new. It returns the number of
// endpoints written. Only the drawn pairs are hashed, so the present edges cost one pass and no memory.
func drawAbsent[T id](ctx context.Context, n int, present, fresh []T, source *rand.Rand) (int, error) {
	taken := float64(len(present)+len(fresh)) / 2 / pairCount(n) // at most 1/2
	draws := int(float64(len(fresh)/2)/(1-taken)) + 1
	set, err := newPairSet[T](ctx, draws)
	if err != nil {
		return 0, err
	}
	defer set.free()
	err = steps.InOrder(ctx, draws, func(lo, hi int) {
		for range hi - lo {
			u := source.Int64N(int64(n))
			v := (u + 1 + source.Int64N(int64(n-1))) % int64(n)
			set.add(T(min(u, v)), T(max(u, v)))
		}
	})
	if err == nil {
		err = steps.Each(ctx, len(present)/2, func(lo, hi int) {
			for i := lo; i < hi; i++ {
				set.strike(present[2*i], present[2*i+1])
			}
		})
	}
	written := 0
	if err == nil {
		err = steps.InOrder(ctx, set.count, func(lo, hi int) {
			for i := lo; i < hi && written < len(fresh); i++ {
				if set.struck[i] == 0 {
					written += copy(fresh[written:], set.ends[2*i:2*i+2])
				}
			}
		})
	}
	return written, err
}
