package calibrate

import (
	"math"

	"girg/internal/fmath"
)

// Search is a search for the x at which a degree that grows with x is on target.
type Search struct {
	Degree    func(x float64) (float64, error)
	Target    float64
	Tolerance float64 // relative
	Start     float64
	Lo, Hi    float64
	Slope     float64 // a guess, of log degree
	// Stride, if not nil, bounds a step up from x. Where the degree has a hump, that finds the least root.
	Stride func(x float64) float64
}

// Point is a degree with the x that gives it.
type Point struct{ X, Degree float64 }

// finest is the width at which a bracket holds a jump. Pairs this near the threshold may fall either way.
const finest = 1e-8

// Run returns a point within the tolerance or, where the degree jumps or ends, the nearest that it met.
func (s Search) Run() (Point, error) {
	var last, below, above Point
	best, x := Point{Degree: math.Inf(1)}, max(s.Lo, min(s.Start, s.Hi))
	hasBelow, hasAbove, stride := false, false, 0.0
	widths := [2]float64{math.Inf(1), math.Inf(1)} // of the last two brackets
	for round := 0; ; round++ {
		degree, err := s.Degree(x)
		if err != nil {
			return best, err
		}
		point := Point{x, degree}
		if math.Abs(degree-s.Target) < math.Abs(best.Degree-s.Target) {
			best = point
		}
		if degree < s.Target {
			below, hasBelow = point, true
		} else {
			above, hasAbove = point, true
		}
		slope := s.Slope
		if round > 0 {
			slope = fmath.Log(degree/last.Degree) / (x - last.X)
		}
		last = point
		step := fmath.Log(s.Target/degree) / slope
		secant := slope > 0 && !math.IsInf(slope, 0) && !math.IsInf(step, 0)

		switch width := above.X - below.X; {
		case math.Abs(degree-s.Target) <= s.Tolerance*s.Target:
			return point, nil
		case hasBelow && hasAbove:
			if width <= finest {
				return best, nil
			}
			if x += step; !secant || x <= below.X || x >= above.X || width > widths[0]/2 {
				x = below.X + float64(width/2)
			}
			widths = [2]float64{widths[1], width}
		case (hasBelow && x == s.Hi) || (hasAbove && x == s.Lo):
			return best, nil
		default:
			stride = s.nextStride(round, stride, math.Abs(step), secant)
			if hasAbove {
				x = max(s.Lo, x-stride)
			} else if s.Stride != nil {
				x = min(s.Hi, x+min(stride, s.Stride(x)))
			} else {
				x = min(s.Hi, x+stride)
			}
		}
	}
}

// nextStride follows the secant while that is new, and then grows until there is a bracket.
func (Search) nextStride(round int, last, secantStep float64, secant bool) float64 {
	switch {
	case !secant && round == 0:
		return 1
	case !secant:
		return 3 * last
	case round >= 6:
		secantStep = max(secantStep, 2*last)
	}
	return max(finest, min(secantStep, max(4, 3*last)))
}
