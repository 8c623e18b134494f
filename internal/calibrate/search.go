package calibrate

import (
	"math"

	"girg/internal/fmath"
)

// search looks for the x at which a degree that grows with x is on target.
type search struct {
	degreeAt  func(x float64) (float64, error)
	target    float64
	tolerance float64 // relative
	start     float64
	lo, hi    float64
	slope     float64 // a guess, of log degree
	// maxStride, if not nil, bounds a step up from x. Where the degree has a hump, that finds the least root.
	maxStride func(x float64) float64
}

// point is a degree with the x that gives it.
type point struct{ x, degree float64 }

// finest is the width at which a bracket holds a jump. Pairs this near the threshold may fall either way.
const finest = 1e-8

// run returns a point within the tolerance or, where the degree jumps or ends, the nearest that it met.
func (s search) run() (point, error) {
	var last, below, above point
	best, x := point{degree: math.Inf(1)}, max(s.lo, min(s.start, s.hi))
	hasBelow, hasAbove, stride := false, false, 0.0
	widths := [2]float64{math.Inf(1), math.Inf(1)} // of the last two brackets
	for round := 0; ; round++ {
		degree, err := s.degreeAt(x)
		if err != nil {
			return best, err
		}
		here := point{x, degree}
		if math.Abs(degree-s.target) < math.Abs(best.degree-s.target) {
			best = here
		}
		if degree < s.target {
			below, hasBelow = here, true
		} else {
			above, hasAbove = here, true
		}
		slope := s.slope
		if round > 0 {
			slope = fmath.Log(degree/last.degree) / (x - last.x)
		}
		last = here
		step := fmath.Log(s.target/degree) / slope
		secant := slope > 0 && !math.IsInf(slope, 0) && !math.IsInf(step, 0)

		switch width := above.x - below.x; {
		case math.Abs(degree-s.target) <= s.tolerance*s.target:
			return here, nil
		case hasBelow && hasAbove:
			if width <= finest {
				return best, nil
			}
			if x += step; !secant || x <= below.x || x >= above.x || width > widths[0]/2 {
				x = below.x + float64(width/2)
			}
			widths = [2]float64{widths[1], width}
		case (hasBelow && x == s.hi) || (hasAbove && x == s.lo):
			return best, nil
		default:
			stride = s.nextStride(round, stride, math.Abs(step), secant)
			if hasAbove {
				x = max(s.lo, x-stride)
			} else if s.maxStride != nil {
				x = min(s.hi, x+min(stride, s.maxStride(x)))
			} else {
				x = min(s.hi, x+stride)
			}
		}
	}
}

// nextStride follows the secant while that is new, and then grows until there is a bracket.
func (search) nextStride(round int, last, secantStep float64, secant bool) float64 {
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
