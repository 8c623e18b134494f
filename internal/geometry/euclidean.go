package geometry

import (
	"math"
	"slices"

	"girg/internal/fmath"
	"girg/internal/kernel"
	"girg/internal/volume"
)

// Euclidean returns the Euclidean norm.
func Euclidean(dim int, wraps bool) *Geometry {
	if dim == 1 {
		return Max(dim, wraps)
	}
	g, ball := ofNorm(dim, wraps, kernel.Euclidean, length), volume.Euclidean(dim, wraps)
	g.BallShare = func(y float64) float64 { return ball(g.Diameter * fmath.Exp(y/float64(dim))) }
	return g
}

// length divides by the greatest separation first, so that no square underflows.
func length(separations []float64) float64 {
	greatest, sum := slices.Max(separations), 0.0
	if greatest == 0 {
		return 0
	}
	for _, separation := range separations {
		share := separation / greatest
		sum += float64(share * share)
	}
	return greatest * math.Sqrt(sum)
}
