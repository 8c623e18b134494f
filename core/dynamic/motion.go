package dynamic

import (
	"context"
	"math/rand/v2"

	"girg/internal/fmath"
	"girg/internal/polar"
	"girg/internal/random"
)

// motion is a random walk with steps of one length, whose stationary distribution is the model's: uniform
// angles, and radii with the density sinh(alpha r) on [0, rim].
type motion struct{ alpha, rim, length float64 }

// next proposes a step in a uniform direction. The proposal is symmetric with respect to area, so the
// Metropolis rule keeps the distribution of radii. A refused step goes along the point's circle instead of
// nowhere, which changes no radius; and as no direction is special, angles stay uniform and independent.
func (m motion) next(p polar.Point, key random.Key) polar.Point {
	if m.length == 0 {
		return p
	}
	heading := float64(2*key.Uniform(0)) - 1
	if q := p.Step(m.length, heading); q.Radius <= m.rim && key.Uniform(1) < m.densityRatio(q.Radius, p.Radius) {
		return q
	}
	return p.Rotate(m.length, heading)
}

// densityRatio compares the density per area, sinh(alpha r) / sinh(r), at two radii, without overflow.
func (m motion) densityRatio(to, from float64) float64 {
	const tiny = 1e-100 // stands for the limit at 0
	alpha := max(m.alpha, tiny)
	// The density is exp((alpha - 1) r) times this.
	correction := func(r float64) float64 {
		r = max(r, tiny)
		return fmath.Expm1(float64(-2*alpha*r)) / fmath.Expm1(float64(-2*r))
	}
	return fmath.Exp(float64((alpha-1)*(to-from))) * correction(to) / correction(from)
}

// selection is the set of vertices that move in a step. Choosing the next costs nothing for the others.
type selection struct {
	vertices []int32
	marks    []int // by vertex: base + 1 + its rank in vertices, or at most base
	base     int
}

// rank returns the place of a vertex in the selection, which is negative if it stays where it is.
func (s *selection) rank(v int32) int { return s.marks[v] - s.base - 1 }

// choose draws a uniform subset of the given size, by Floyd's algorithm.
func (s *selection) choose(ctx context.Context, count int, key random.Key) error {
	s.base += len(s.vertices)
	s.vertices = make([]int32, 0, count)
	stream := random.Stream{Key: key}
	source := rand.New(&stream)
	return inOrder(ctx, count, func(rank int) {
		last := int32(len(s.marks) - count + rank)
		v := source.Int32N(last + 1)
		if s.rank(v) >= 0 {
			v = last
		}
		s.vertices = append(s.vertices, v)
		s.marks[v] = s.base + 1 + rank
	})
}
