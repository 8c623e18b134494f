package calibrate

import "math"

// maxAnnulusWidth lets two circles integrate exp(-r / 2), to which most probabilities are proportional,
// within 1e-4.
const maxAnnulusWidth = 1.5

// annuli divides atoms of radii into annuli, which are halved when they are first found too wide.
type annuli struct {
	widest   []*annulus // from the rim inwards
	binWidth float64    // a vertex may lie this far from its atom

	// These are kept for the next reset.
	atoms Atoms
	pool  []annulus
}

// annulus holds the vertices with radii from lo to hi.
type annulus struct {
	atoms  Atoms
	count  float64
	lo, hi float64
	// The circles are Gauss's quadrature rule for the atoms: they have the same moments up to the third.
	circles     [2]circle
	circleCount int
	// width is at least hi - lo, or 0 if the circles are the vertices' own.
	width        float64
	edge         circle  // at lo
	middle       float64 // divides the atoms, if they are divisible
	divisible    bool
	inner, outer *annulus
}

// reset starts anew, with a copy of the atoms.
func (s *annuli) reset(radii Atoms, binWidth float64) {
	s.atoms = Atoms{append(s.atoms.Counts[:0], radii.Counts...), append(s.atoms.Values[:0], radii.Values...)}
	s.widest, s.pool, s.binWidth = s.widest[:0], s.pool[:0], binWidth
	lo, hi := extremes(radii.Values)
	s.cover(s.atoms, lo, hi, int(math.Ceil((hi-lo)/maxAnnulusWidth)))
}

// cover divides the atoms from lo to hi into parts of equal width, and appends those that are not empty.
func (s *annuli) cover(atoms Atoms, lo, hi float64, parts int) {
	switch {
	case len(atoms.Values) == 0:
	case parts <= 1:
		s.widest = append(s.widest, s.newAnnulus(atoms))
	default:
		cut := lo + (hi-lo)*float64(parts/2)/float64(parts)
		inner, outer := partition(atoms, cut)
		s.cover(outer, cut, hi, parts-parts/2)
		s.cover(inner, lo, cut, parts/2)
	}
}

// halve returns the halves of a divisible annulus.
func (s *annuli) halve(a *annulus) (inner, outer *annulus) {
	if a.inner == nil {
		innerAtoms, outerAtoms := partition(a.atoms, a.middle)
		a.inner, a.outer = s.newAnnulus(innerAtoms), s.newAnnulus(outerAtoms)
	}
	return a.inner, a.outer
}

// partition reorders the atoms, and returns those up to a radius and those beyond it.
func partition(atoms Atoms, radius float64) (inner, outer Atoms) {
	counts, values, beyond := atoms.Counts, atoms.Values, 0
	for i, value := range values {
		if value > radius {
			values[i], values[beyond] = values[beyond], value
			counts[i], counts[beyond] = counts[beyond], counts[i]
			beyond++
		}
	}
	return Atoms{counts[beyond:], values[beyond:]}, Atoms{counts[:beyond], values[:beyond]}
}

func (s *annuli) newAnnulus(atoms Atoms) *annulus {
	if len(s.pool) == cap(s.pool) {
		s.pool = make([]annulus, 0, max(32, 2*cap(s.pool)))
	}
	s.pool = append(s.pool, annulus{atoms: atoms})
	a := &s.pool[len(s.pool)-1]
	least, greatest := extremes(atoms.Values)
	count, moment := 0.0, 0.0
	for i, radius := range atoms.Values {
		count += atoms.Counts[i]
		moment += float64(atoms.Counts[i] * (radius - least))
	}
	a.count, a.lo, a.hi = count, max(0, least-s.binWidth), greatest+s.binWidth
	// The circles know nothing of the spread within a bin, so a bin counts as much wider than it is.
	a.width, a.edge = a.hi-a.lo+float64(12*s.binWidth), newCircle(count, a.lo)
	// The middle of two neighbouring floats may round to the greater.
	a.middle, a.divisible = min(float64((least+greatest)/2), math.Nextafter(greatest, 0)), least < greatest
	if len(atoms.Values) > len(a.circles) {
		a.fitCircles(least + moment/count)
		return a
	}
	for i, radius := range atoms.Values {
		a.circles[i] = newCircle(atoms.Counts[i], radius)
	}
	a.circleCount = len(atoms.Values)
	if s.binWidth == 0 {
		a.width = 0
	}
	return a
}

// fitCircles puts the circles at the roots of the atoms' orthogonal polynomial of degree 2.
func (a *annulus) fitCircles(mean float64) {
	second, third := 0.0, 0.0
	for i, count := range a.atoms.Counts {
		deviation := a.atoms.Values[i] - mean
		square := float64(count * deviation * deviation)
		second += square
		third += float64(square * deviation)
	}
	const leastVariance = 1e-28 // below it the radii differ by rounding alone
	variance := second / a.count
	if variance < leastVariance {
		a.circles[0], a.circleCount = newCircle(a.count, mean), 1
		return
	}
	// The roots, relative to the mean, have the sum third / second and the product -variance.
	middle := float64(third / second / 2)
	far := middle + math.Copysign(math.Sqrt(float64(middle*middle)+variance), middle)
	near := -variance / far
	farCount := a.count * near / (near - far)
	a.circles, a.circleCount = [2]circle{newCircle(farCount, mean+far), newCircle(a.count-farCount, mean+near)}, 2
}
