package calibrate

import (
	"context"
	"math"
	"slices"

	"girg/internal/fmath"
)

// GIRG returns the equation of n >= 2 vertices with these weights. A pair's threshold is on its distance to
// the power depth, and no distance exceeds the diameter.
func GIRG(weights Atoms, curve *Curve, n, depth int, diameter float64) *Equation {
	temperature, degree := curve.temperature, girgDegree(weights, curve)
	// At this logarithm of the constant, the threshold of two unit weights reaches everywhere.
	everywhere := fmath.Log(float64(n)) + float64(float64(depth)*fmath.Log(diameter))
	lightest := fmath.Log(slices.Min(weights.Values))
	e := &Equation{
		n: float64(n), parameterName: "constant", parameterAt: fmath.Exp, xOf: fmath.Log,
		degreeAt: func(_ context.Context, x float64) (float64, error) { return degree(x - everywhere), nil },
		lo:       -maxLog, hi: maxLog, slope: 1 / max(1, temperature),
		tailExponent: temperature, overflowsBelow: math.Inf(-1),
	}
	e.guess = func(degree float64) float64 {
		if degree == e.n-1 {
			return everywhere - lightest - lightest + 1 + float64(20*temperature)
		}
		return everywhere - lightest - lightest - 2 + fmath.Log(degree/e.n)/e.slope
	}
	// A q that overflows means no edge. That is wrong only if such a q is still likely, or a hub makes up for it.
	if temperature > 10 || slices.Max(weights.Values) > 1e100 {
		e.overflowsBelow = everywhere - lightest - min(0, lightest) - maxLog
		e.lo = max(e.lo, min(e.overflowsBelow+1e-6, e.hi))
	}
	return e
}

// girgDegree returns the expected average degree of at least one vertex with these weights and uniform
// positions, by log(constant / (n * greatest distance^D)).
func girgDegree(weights Atoms, curve *Curve) func(logReach float64) float64 {
	logs := make([]float64, len(weights.Values))
	for i, weight := range weights.Values {
		logs[i] = fmath.Log(weight)
	}
	g := newGrid(weights.Counts, logs, func(span float64) float64 { return max(min(span/64, 1./16), span/2048) })
	pairsBySum := make([]float64, 2*len(g.mass))
	for i, a := range g.occupied {
		for _, b := range g.occupied[i:] {
			pairsBySum[a+b] += g.pairs(a, b)
		}
	}
	return func(logReach float64) float64 { return g.degree(pairsBySum, curve, logReach) }
}
