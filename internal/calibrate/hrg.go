package calibrate

import (
	"context"
	"math"
	"slices"

	"girg/internal/fmath"
)

// The range of a disk's radius.
const (
	MaxRadius   = 300  // keeps every intermediate value within float64
	LeastRadius = 1e-3 // below it, distances near the threshold lose their nine digits
)

// DrawnHRG returns the equation of n >= 2 vertices whose radii move outwards as the disk grows, which lowers
// the degree. The atoms that radiiAt returns are neither changed nor used after its next call.
func DrawnHRG(radiiAt func(radius float64) Atoms, curve *Curve, n int) *Equation {
	// Small disks have a hump, so the search comes from large ones, in short steps near the end.
	const beyondHump = 8
	heat, negate := max(1, curve.temperature), func(x float64) float64 { return -x }
	e := hrgEquation(curve, n, negate)
	e.lo, e.hi = -MaxRadius, -LeastRadius
	e.degreeAt = func(_ context.Context, x float64) (float64, error) { return hrgDegree(radiiAt(-x), curve, -x), nil }
	e.guess = func(degree float64) float64 { return -max(beyondHump, (1.5+fmath.Log(e.n/degree))/e.slope) }
	e.maxStride = func(x float64) float64 { return max(0.05, -x/8, -x-float64(beyondHump*heat)) }
	return e
}

// SuppliedHRG returns the equation of at least two vertices with fixed radii, which it keeps and does not change.
func SuppliedHRG(ctx context.Context, radii []float64, curve *Curve) (*Equation, error) {
	coarse, err := ofValues(ctx, radii, radiusBins)
	if err != nil {
		return nil, err
	}
	var fine Atoms
	e := hrgEquation(curve, len(radii), func(x float64) float64 { return x })
	e.lo, e.hi = LeastRadius, MaxRadius
	e.degreeAt = func(ctx context.Context, radius float64) (_ float64, err error) {
		if !isSharp(radius, curve.temperature) {
			return hrgDegree(coarse, curve, radius), nil
		}
		if fine.Counts == nil {
			if fine, err = ofValues(ctx, radii, fineRadiusBins); err != nil {
				return 0, err
			}
		}
		return hrgDegree(fine, curve, radius), nil
	}
	outermost := slices.Max(coarse.Values)
	e.guess = func(degree float64) float64 {
		if degree == e.n-1 {
			return outermost + outermost + 1 + float64(40*curve.temperature)
		}
		return outermost
	}
	return e, nil
}

// hrgEquation returns what drawn and supplied radii share. The sign maps a radius to x, and back.
func hrgEquation(curve *Curve, n int, sign func(float64) float64) *Equation {
	return &Equation{
		n: float64(n), parameterName: "radius", parameterAt: sign, xOf: sign,
		slope: 0.5 / max(1, curve.temperature), tailExponent: 2 * curve.temperature, overflowsBelow: math.Inf(-1),
	}
}

// NewHRGCurve returns the curve of pairs that lie far from the centre, by y = (R - r1 - r2) / 2. The
// threshold angle t of such a pair has sin(t / 2) = exp(y).
func NewHRGCurve(temperature float64) *Curve {
	return NewCurve(func(y float64) float64 { return angleShare(fmath.Exp(y)) }, temperature, true)
}

// isSharp reports whether only vertices of nearly the same radius are adjacent. Atoms must then be fine.
func isSharp(radius, temperature float64) bool { return radius+float64(100*temperature) < 4 }

// hrgDegree returns the expected average degree of at least one vertex with these radii and uniform angles.
func hrgDegree(radii Atoms, curve *Curve, radius float64) float64 {
	logs := make([]float64, len(radii.Values))
	for i, r := range radii.Values {
		logs[i] = float64(-r / 2)
	}
	temperature, reach := curve.temperature, math.Inf(1)
	g := newGrid(radii.Counts, logs, func(span float64) float64 {
		switch {
		case temperature >= 0.2: // pairs near the centre then take an integral each, but vary smoothly
			return min(span/24, 1./6)
		case isSharp(radius, temperature):
			reach = radius + float64(40*temperature)
			return min(span/64, max((radius+float64(100*temperature))/128, span/32768))
		}
		return min(span/64, 1./16)
	})
	// The curve is off by about exp(-2 r) and exp(|r1 - r2| - R), and by more at a high temperature.
	const centre = 3.5
	margin := 5 + float64(2*min(temperature, 2))
	pairsBySum, central := make([]float64, 2*len(g.mass)), 0.0
	for i, a := range g.occupied {
		outer := float64(-2 * g.logWeight(a))
		for _, b := range g.occupied[i:] {
			inner := max(0, float64(-2*g.logWeight(b)))
			if outer-inner > reach {
				break
			}
			if inner > centre && outer-inner < radius-margin {
				pairsBySum[a+b] += g.pairs(a, b)
			} else {
				central += float64(g.pairs(a, b) * pairProbability(inner, max(inner, outer), radius, curve.noise))
			}
		}
	}
	return g.degree(pairsBySum, curve, float64(radius/2)) + central/g.n
}

// pairProbability returns the edge probability of two radii at a uniform angle, without approximation.
func pairProbability(inner, outer, radius float64, n noise) float64 {
	if inner < 1e-50 { // as good as the centre, where the formula is 0 / 0
		inner = 0
	}
	// With 2s for the distance, sin^2(t / 2) = (cosh 2s - cosh(outer - inner)) / (2 sinh inner sinh outer).
	// All of it is divided by exp(outer + inner).
	lo, hi := float64((outer-inner)/2), float64((outer+inner)/2)
	spread := fmath.Expm1(-2*inner) * fmath.Expm1(-2*outer)
	least, leastInverse := fmath.Exp(-2*inner), fmath.Exp(-2*outer)
	return n.mean(func(s float64) float64 {
		e := fmath.Exp(2 * (s - hi))
		return angleShare(math.Sqrt(max(0, (e-least)*(1-leastInverse/e)/spread)))
	}, lo, hi, float64(radius/2))
}

// angleShare returns t / pi, given sin(t / 2), within 1e-7 (relative).
func angleShare(sine float64) float64 {
	if sine <= 0.5 {
		return float64(asin(sine) * (2 / math.Pi))
	}
	return 1 - float64(asin(math.Sqrt(max(0, 1-sine)/2))*(4/math.Pi))
}

// asin sums the Taylor series, for x <= 1/2.
func asin(x float64) float64 {
	sum, square := 0.0, x*x
	for _, c := range [...]float64{6435. / 557056, 143. / 10240, 231. / 13312, 63. / 2816, 35. / 1152, 5. / 112, 3. / 40, 1. / 6, 1} {
		sum = float64(sum*square) + c
	}
	return sum * x
}
