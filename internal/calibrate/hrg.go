package calibrate

import (
	"context"
	"errors"
	"math"

	"girg/core/job"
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
	var radii annuli
	var pairs hrgPairSum
	e.degreeAt = func(ctx context.Context, x float64) (float64, error) {
		radii.reset(radiiAt(-x), 0)
		sum, err := pairs.sum(ctx, &radii, curve, -x)
		return sum / e.n, err
	}
	e.guess = func(degree float64) float64 {
		return -max(beyondHump, (1.5+logNoiseGain(curve.temperature)+fmath.Log(e.n/degree))/e.slope)
	}
	e.maxStride = func(x float64) float64 { return max(0.05, -x/8, -x-float64(beyondHump*heat)) }
	// Few vertices or a heavy tail can put a hump anywhere, but only in a dense graph.
	e.humps = func(degree float64) (xs []float64) {
		if degree < (e.n-1)/4 {
			return nil
		}
		for x := e.lo; x < e.hi; x += max(0.05, float64(-x/8)) {
			xs = append(xs, x)
		}
		return append(xs, e.hi)
	}
	return e
}

// SuppliedHRG returns the equation of at least two vertices with fixed radii, which it keeps and does not change.
func SuppliedHRG(ctx context.Context, radii []float64, curve *Curve) (*Equation, error) {
	atoms, binWidth, err := ofRadii(ctx, radii)
	if err != nil {
		return nil, err
	}
	var coarse annuli
	coarse.reset(atoms, binWidth)
	var fine *annuli
	var pairs hrgPairSum
	e := hrgEquation(curve, len(radii), func(x float64) float64 { return x })
	e.lo, e.hi = LeastRadius, MaxRadius
	e.degreeAt = func(ctx context.Context, radius float64) (float64, error) {
		sum, err := pairs.sum(ctx, &coarse, curve, radius)
		if !errors.Is(err, errBinsTooWide) {
			return sum / e.n, err
		}
		if fine == nil {
			if fine, err = fineAnnuli(ctx, radii); err != nil {
				return 0, err
			}
		}
		sum, err = pairs.sum(ctx, fine, curve, radius)
		return sum / e.n, err
	}
	outermost := coarse.widest[0].hi
	e.guess = func(degree float64) float64 {
		if degree == e.n-1 {
			return outermost + outermost + 1 + float64(40*curve.temperature)
		}
		return outermost
	}
	return e, nil
}

// fineAnnuli returns the annuli of the radii themselves, or of very narrow bins if those save memory.
func fineAnnuli(ctx context.Context, radii []float64) (*annuli, error) {
	fine := &annuli{}
	if len(radii) <= 1<<fineRadiusBins.leadingBits {
		fine.reset(oneByOne(radii), 0)
		return fine, nil
	}
	// Each thread would take up to 20 MB for these bins.
	atoms, err := fineRadiusBins.atoms(job.WithThreads(ctx, 1), radii)
	if err != nil {
		return nil, err
	}
	fine.reset(atoms, 0)
	return fine, nil
}

// hrgEquation returns what drawn and supplied radii share. The sign maps a radius to x, and back.
func hrgEquation(curve *Curve, n int, sign func(float64) float64) *Equation {
	return &Equation{
		n: float64(n), parameterName: "radius", parameterAt: sign, xOf: sign,
		slope: 0.5 / max(1, curve.temperature), tailExponent: 2 * curve.temperature, overflowsBelow: math.Inf(-1),
	}
}

// logNoiseGain returns about log(pi T / sin(pi T)), by which a temperature below 1 raises the logarithm of the
// degree in a large disk. The curve's end at 1 bounds it.
func logNoiseGain(temperature float64) float64 {
	if temperature >= 1 {
		return 0
	}
	return min(float64(2.6*temperature*temperature), 2.1)
}

// NewHRGCurve returns the curve of pairs that lie far from the centre, by y = (R - r1 - r2) / 2. The
// threshold angle t of such a pair has sin(t / 2) = exp(y).
func NewHRGCurve(temperature float64) *Curve {
	return NewCurve(func(y float64) float64 { return angleShare(fmath.Exp(y)) }, temperature, true)
}
