package calibrate

import "math"

// scan is run for a degree that may rise and fall. It visits the given x, which ascend, and returns the
// first root between two of them. Failing that it looks closer around the nearest, where a peak may hide.
func (s search) scan(xs []float64) (point, error) {
	const zooms, parts = 5, 8
	best := point{degree: math.Inf(1)}
	for range 1 + zooms {
		var last point
		nearest, nearestMiss := 0, math.Inf(1)
		for i, x := range xs {
			degree, err := s.degreeAt(x)
			here, miss := point{x, degree}, math.Abs(degree-s.target)
			switch {
			case err != nil || miss <= s.tolerance*s.target:
				return here, err
			case i > 0 && (degree < s.target) != (last.degree < s.target):
				return s.between(last, here)
			case miss < nearestMiss:
				nearest, nearestMiss = i, miss
			}
			if miss < math.Abs(best.degree-s.target) {
				best = here
			}
			last = here
		}
		lo, hi := xs[max(0, nearest-1)], xs[min(nearest+1, len(xs)-1)]
		xs = nil
		for part := range parts {
			xs = append(xs, lo+float64((hi-lo)*float64(part)/parts))
		}
		xs = append(xs, hi)
	}
	return best, nil
}

// between returns a root between two points on either side of the target, with left.x < right.x.
func (s search) between(left, right point) (point, error) {
	s.maxStride = nil
	if left.degree < right.degree {
		s.lo, s.start, s.hi = left.x, right.x, right.x
		return s.run()
	}
	falling := s.degreeAt
	s.degreeAt = func(x float64) (float64, error) { return falling(-x) }
	s.lo, s.start, s.hi = -right.x, -left.x, -left.x
	found, err := s.run()
	return point{-found.x, found.degree}, err
}
