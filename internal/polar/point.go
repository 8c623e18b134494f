// Package polar holds points of the hyperbolic plane, and the polar quadtree of M. von Looz, H. Meyerhenke,
// R. Prutkin and C. Staudt, "Fast generation of complex networks with underlying hyperbolic geometry".
//
// The paper works in the Poincaré disk, where radii past 37 all round to 1. This package stays in native
// coordinates, and compares distances d through their spread sinh^2(d/2), which has no cancellation:
//
//	sinh^2((r1 - r2) / 2) + sinh r1 sinh r2 sin^2(t / 2)
package polar

import (
	"math"

	"girg/internal/fmath"
)

// MaxRadius keeps the product of two hyperbolic sines finite.
const MaxRadius = 300

// Point is a point in native polar coordinates, made by NewPoint.
type Point struct {
	Radius, Angle float64
	sinh          float64 // of the radius
}

// NewPoint takes a radius in [0, MaxRadius] and a finite angle, which it wraps into [0, 2 pi).
func NewPoint(radius, angle float64) Point {
	if angle = math.Mod(angle, fmath.Tau); angle < 0 {
		angle += fmath.Tau
	}
	if angle == fmath.Tau {
		angle = 0
	}
	return Point{Radius: radius, Angle: angle, sinh: fmath.Sinh(radius)}
}

// Step returns the end of the geodesic from p that has the given length, at most MaxRadius, and leaves at
// the angle pi * heading to the way to the origin, with heading in [-1, 1]. Its radius may be any.
func (p Point) Step(length, heading float64) Point {
	sine := fmath.Sin(math.Pi / 2 * math.Abs(heading)) // of half that angle
	cosine := fmath.Sin(math.Pi / 2 * (1 - math.Abs(heading)))
	reach := float64(fmath.Sinh(length) * sine)
	radius := distanceOf(spreadOf(p.Radius-length) + float64(p.sinh*reach*sine))
	cosh := math.Sqrt(1 + float64(p.sinh*p.sinh))
	turn := atan2(reach*cosine, float64(fmath.Sinh(p.Radius-length)/2)+float64(cosh*reach*sine))
	return NewPoint(radius, p.Angle+math.Copysign(turn, heading))
}

// Rotate returns the point of the same radius at the given positive distance from p, on the side that the
// sign of heading gives. Where the circle is too small for that, it returns the opposite point.
func (p Point) Rotate(distance, heading float64) Point {
	sine := 1.0 // of half the turn
	if reach := fmath.Sinh(distance / 2); reach < p.sinh {
		sine = reach / p.sinh
	}
	turn := 2 * atan2(sine, math.Sqrt((1-sine)*(1+sine)))
	return NewPoint(p.Radius, p.Angle+math.Copysign(turn, heading))
}

// spread returns sinh^2 of half the distance to q.
func (p Point) spread(q Point) float64 {
	return spreadOf(p.Radius-q.Radius) + p.angularSpread(q.sinh, angleBetween(p.Angle, q.Angle))
}

func (p Point) angularSpread(otherSinh, angle float64) float64 {
	sine := fmath.Sin(angle / 2)
	return float64(p.sinh * otherSinh * sine * sine)
}

// angleBetween keeps its relative accuracy for angles on both sides of 0.
func angleBetween(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	if a-b <= math.Pi {
		return a - b
	}
	return fmath.Tau - a + b + fmath.TauLow
}

// spreadOf returns sinh^2(distance / 2), for a distance of either sign up to 700.
func spreadOf(distance float64) float64 {
	grown := fmath.Expm1(math.Abs(distance))
	return float64(grown / 4 * (grown / (1 + grown)))
}

// distanceOf inverts spreadOf.
func distanceOf(spread float64) float64 {
	return float64(2 * fmath.Log1p(math.Sqrt(spread)+spread/(1+math.Sqrt(1+spread))))
}

// atan2 returns the angle of (x, y) for y >= 0, with the same bits on every CPU.
func atan2(y, x float64) float64 {
	if x < 0 {
		return math.Pi - atan2(y, -x)
	}
	scale := max(x, y)
	if scale == 0 {
		return 0
	}
	x, y = x/scale, y/scale
	const halvings = 4
	for range halvings {
		x += math.Sqrt(float64(x*x) + float64(y*y))
	}
	tangent, series := y/x, 0.0
	for i := len(fmath.AtanhSeries) - 1; i >= 0; i-- {
		series = fmath.AtanhSeries[i] - float64(tangent*tangent*series)
	}
	return float64(tangent * series * (1 << halvings))
}
