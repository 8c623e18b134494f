package kernel

import (
	"math"

	"girg/internal/fmath"
)

// Geometry is a way to measure distance.
type Geometry int

// The geometries.
const (
	MaxNorm Geometry = iota
	Euclidean
	Hyperbolic
)

// A shape is a geometry with a dimension that has vector routines of its own.
const (
	max1 = iota
	max2
	max3
	maxAny
	euclidean2
	euclidean3
	euclideanAny
	hyperbolic
	shapes
)

const (
	// boundMargin keeps a lower bound below the value that it bounds, whatever the rounding of either.
	boundMargin = 1 - 1e-10
	// periodMargin does the same for distances that wrap, whose rounding error is absolute.
	periodMargin = 1 - 0x1p-50
)

// Metric gives a pair its remoteness q, on which alone its edge probability depends. At temperature 0
// the pair is an edge if q <= 1. With the vertices' Lightness l,
//
//	q = Scale * l1 * l2 * distance^Axes    in a GIRG, where it is 1 / a;
//	q = Scale * 4 sinh^2(distance / 2)     in the hyperbolic plane.
//
// The vector routines know the order of the first five fields.
type Metric struct {
	Scale   float64
	period  float64 // of every axis; infinite where nothing wraps
	shorter float64 // the period, for lower bounds
	// steepness is at most 1 / temperature, so that q^-steepness bounds the edge probability.
	steepness float64
	Axes      int

	periodLow   float64 // what rounding took from the period
	geometry    Geometry
	shape       int
	temperature float64
}

// NewMetric returns a metric whose edge probability is at most q^(-1 / temperature).
func NewMetric(geometry Geometry, axes int, wraps bool, scale, temperature float64) *Metric {
	m := &Metric{Scale: scale, period: math.Inf(1), Axes: axes, geometry: geometry, temperature: temperature}
	if wraps {
		m.period = 1
	}
	switch {
	case geometry == Hyperbolic:
		m.shape, m.period, m.periodLow = hyperbolic, fmath.Tau, fmath.TauLow
	case geometry == MaxNorm || axes == 1:
		m.shape, m.geometry = min(max1+axes-1, maxAny), MaxNorm
	default:
		m.shape = min(euclidean2+axes-2, euclideanAny)
	}
	m.shorter, m.steepness = m.period*periodMargin, min(1/temperature, 1e6)
	return m
}

// Direct returns the metric without its wrapping, which is quicker, for pairs that cannot wrap.
func (m *Metric) Direct() *Metric {
	flat := *m
	flat.period, flat.shorter = math.Inf(1), math.Inf(1)
	return &flat
}

func (m *Metric) variant() int {
	if m.period > math.MaxFloat64 {
		return direct
	}
	return wrapping
}

// MayWrap reports whether the shortest way between two boxes' vertices can cross the ends of an axis.
func (m *Metric) MayWrap(a, b []float64) bool {
	for k := 1; k < 1+2*m.Axes; k += 2 {
		if 2*greater(a[k+1]-b[k], b[k+1]-a[k]) > m.period {
			return true
		}
	}
	return false
}

func (m *Metric) columns() int {
	if m.geometry == Hyperbolic {
		return Decay + 1
	}
	return FirstAxis + m.Axes
}

// Separation returns the distance of two coordinates. Each way round is found without cancellation.
func (m *Metric) Separation(x, y float64) float64 {
	a, b := math.Float64bits(x), math.Float64bits(y)
	lo, hi := math.Float64frombits(min(a, b)), math.Float64frombits(max(a, b))
	return lesserSize(hi-lo, m.period-hi+lo+m.periodLow)
}

// Separations replaces each coordinate in xs by its Separation from the one in ys. It is not for angles.
func (m *Metric) Separations(xs, ys []float64) {
	active.separations(padded(xs), padded(ys[:len(xs)]), m.period)
}

func separationsGo(xs, ys []float64, period float64) {
	m := Metric{period: period}
	for i, y := range ys {
		xs[i] = m.Separation(xs[i], y)
	}
}

// Remoteness returns q for row i of the sources and row j of the targets.
func (m *Metric) Remoteness(sources *Table, i int, targets *Table, j int) float64 {
	s, t := sources.Data[i:], targets.Data[j:]
	factor := m.factor(s[Lightness])
	if m.geometry == Hyperbolic {
		decay := s[Decay*sources.Stride]
		angle := m.Separation(s[FirstAxis*sources.Stride], t[FirstAxis*targets.Stride])
		return hyperbolicRemoteness(haversine(angle), decay, factor, (s[Lightness]+decay)*m.Scale,
			t[Decay*targets.Stride], t[Lightness])
	}
	size := 0.0
	for column := FirstAxis; column < FirstAxis+m.Axes; column++ {
		size = m.include(size, m.Separation(s[column*sources.Stride], t[column*targets.Stride]))
	}
	return m.power(size) * t[Lightness] * factor
}

// hyperbolicRemoteness uses 4 sinh^2(d/2) = 4 sinh^2((r1 - r2)/2) + 4 sinh r1 sinh r2 sin^2(t/2), in which
// nothing cancels. The factor and the growth, exp(r1), are the source's and include the scale.
func hyperbolicRemoteness(haversine, decay, factor, growth, otherDecay, otherLightness float64) float64 {
	gap := otherDecay - decay
	return float64(gap*gap*(otherLightness+otherDecay)*growth) + float64(haversine*otherLightness*factor)
}

// narrowAngle is the greatest angle for which three terms of the haversine's series are enough.
const narrowAngle = 0x1p-5

// haversine returns sin^2(t/2).
func haversine(t float64) float64 {
	if t > narrowAngle {
		return wideHaversine(t)
	}
	return narrowHaversine(t)
}

func narrowHaversine(t float64) float64 {
	square := t * t
	return (float64((float64(square*(1./1440))-1./48)*square) + 0.25) * square
}

func wideHaversine(t float64) float64 {
	sine := fmath.Sin(t * 0.5)
	return sine * sine
}

// Bound returns a lower bound on q for the vertices of two boxes. A box holds the least Lightness of its
// vertices, then the least and the greatest coordinate on each axis.
func (m *Metric) Bound(sources, targets []float64) float64 {
	size := 0.0
	for k := 1; k < 1+2*m.Axes; k += 2 {
		size = m.include(size, m.gap(sources[k]-targets[k+1], targets[k]-sources[k+1]))
	}
	return m.boundPower(size) * targets[0] * (m.factor(sources[0]) * boundMargin)
}

// factor is finite, so that a distance of 0 gives q = 0.
func (m *Metric) factor(lightness float64) float64 { return lesser(lightness*m.Scale, math.MaxFloat64) }

// gap returns the distance of two intervals, given how far each begins after the other's end.
func (m *Metric) gap(a, b float64) float64 {
	// Integers with the same bits compare without a branch. They misorder only two negative numbers, and
	// then the intervals overlap.
	x, y := int64(math.Float64bits(a)), int64(math.Float64bits(b))
	around := int64(math.Float64bits(m.shorter + math.Float64frombits(uint64(min(x, y)))))
	return math.Float64frombits(uint64(max(0, min(max(x, y), around))))
}

// include adds an axis to the size of a difference: its greatest coordinate, or its sum of squares.
func (m *Metric) include(size, separation float64) float64 {
	if m.geometry == Euclidean {
		return size + float64(separation*separation)
	}
	return greaterSize(size, separation)
}

// power returns distance^Axes, given the size.
func (m *Metric) power(size float64) float64 {
	power, factors := size, m.Axes-1
	if m.geometry == Euclidean {
		if factors /= 2; m.Axes%2 == 1 {
			power = math.Sqrt(size)
		}
	}
	for range factors {
		power *= size
	}
	return power
}

// boundPower is power, or for an angle t a lower bound on sin^2(t/2).
func (m *Metric) boundPower(size float64) float64 {
	if m.geometry != Hyperbolic {
		return m.power(size)
	}
	chord := size * (0.5 - float64(size*size*(1./48)))
	return chord * chord
}

// lesserSize and greaterSize compare numbers without a sign bit as integers, which needs no branch.
func lesserSize(a, b float64) float64 {
	return math.Float64frombits(min(math.Float64bits(a), math.Float64bits(b)))
}

func greaterSize(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}
