package geometry

import (
	"girg/internal/fmath"
	"girg/internal/kernel"
)

// Circle returns the angles of the hyperbolic plane, with the chord as their distance. It has no BallShare,
// since an HRG's calibration has a curve of its own.
func Circle() *Geometry {
	g := ofNorm(1, true, kernel.Chord, func(angle []float64) float64 { return float64(2 * fmath.Sin(angle[0]/2)) })
	g.Side, g.Diameter, g.Shape = fmath.Tau, 2, kernel.Chord
	return g
}
