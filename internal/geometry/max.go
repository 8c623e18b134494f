package geometry

import (
	"slices"

	"girg/internal/fmath"
	"girg/internal/kernel"
)

// Max returns the maximum norm.
func Max(dim int, wraps bool) *Geometry {
	g := ofNorm(dim, wraps, kernel.Max, slices.Max[[]float64])
	g.BallShare = func(y float64) float64 {
		within := g.shareOnAxis(y)
		share := within
		for range dim - 1 {
			share *= within
		}
		return share
	}
	return g
}

// shareOnAxis is BallShare for one coordinate.
func (g *Geometry) shareOnAxis(y float64) float64 {
	within := fmath.Exp(y / float64(g.Depth))
	if !g.Wraps {
		within *= 2 - within
	}
	return within
}
