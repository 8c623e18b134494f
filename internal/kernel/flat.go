package kernel

// Where the angles in reach are small, the angle itself is nearly the distance of the Chord shape, and
// much quicker to test. These kernels let a first screen do so, at temperature 0.

// AngleSeries is at least angle / chord, in chord^2, for every chord up to 2. The true series has positive
// terms, begins with the first two of these, and sums to less than this one at 2.
var AngleSeries = [3]float32{1.000001, 1. / 24, 0.0254}

// Flat returns the screen that tests angles, for the limits that Flatten gives.
func (s Screen) Flat() Screen {
	s.shape, s.reachCubic = Line, 0
	return s
}

// Flatten turns the Limits of some targets into limits on the angle. A chord is at most its angle, and with
// a height h it is surely within a limit l if it is within l - h / l.
func (s *Screen) Flatten(t Table, lo, hi int) {
	active.flatten(s, padded(t[Sure][lo:hi]), t[Maybe][lo:hi], t[Height][lo:hi])
}

func flattenGo(s *Screen, sure, maybe, heights []float32) {
	for i, height := range heights {
		sure[i] -= height / greater(sure[i], Tiny)
		reach := lesser(maybe[i]*s.reachFactor, Everywhere)
		c, square := &AngleSeries, reach*reach
		maybe[i] *= float32((float32(c[2]*square)+c[1])*square) + c[0]
	}
}

// Judge is Limits and Sweep for a single pair, without guards. It is the second screen, for the doubts of the first.
func (s *Screen) Judge(t Table, pair uint32) (sure, maybe bool) {
	var distance [1]float32
	source, target := Rows(pair)
	s.weighedDistances(distance[:], t, source, target)
	inverseWeight := t[InverseWeight][target]
	return distance[0] <= s.sureProduct/inverseWeight-s.blur, distance[0] <= s.maybeProduct/inverseWeight+s.blur
}
