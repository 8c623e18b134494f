// Package fmath computes elementary functions with the same bits on every CPU, which package math does
// not promise. They are accurate to about 1e-14.
//
// Go may fuse x*y + z into one instruction with one rounding. Code that decides a graph therefore writes
// float64(x*y) + z, which forbids it; a test in package core looks for fused instructions.
package fmath

import "math"

// The constants that the vector kernels share with the functions here.
const (
	// Ln2High has 21 trailing zero bits, so that its product with an exponent is exact.
	Ln2High = 0x1.62e42feep-1
	Ln2Low  = math.Ln2 - Ln2High
	// RoundingShift, added to a small number, leaves the nearest integer in the low bits of the sum.
	RoundingShift = 0x1.8p52
	// SqrtHalfBits are the bits of sqrt(1/2), where the mantissas of Log begin.
	SqrtHalfBits = 0x3fe6a09e667f3bcd
	// MaxExponent bounds the arguments of ExpInRange.
	MaxExponent = 708
	// SmallestNormal is the least argument of LogInRange.
	SmallestNormal = 0x1p-1022
	// Tau is 2 pi, rounded, and TauLow what the rounding took.
	Tau    = float64(2 * math.Pi)
	TauLow = 2.4492935982947064e-16
)

// Taylor coefficients from the constant term up, for exp(x), atanh(x)/x in x^2, and sin(x)/x in x^2.
var (
	ExpSeries = [12]float64{
		1, 1, 1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320, 1. / 362880, 1. / 3628800,
		1. / 39916800,
	}
	AtanhSeries = [10]float64{1, 1. / 3, 1. / 5, 1. / 7, 1. / 9, 1. / 11, 1. / 13, 1. / 15, 1. / 17, 1. / 19}
	SinSeries   = [8]float64{
		1, -1. / 6, 1. / 120, -1. / 5040, 1. / 362880, -1. / 39916800, 1. / 6227020800, -1. / 1307674368000,
	}
)

// step is one step of Horner's rule.
func step(low, x, high float64) float64 { return low + float64(x*high) }

// ExpInRange returns e^x for |x| <= MaxExponent, within 1e-14.
func ExpInRange(x float64) float64 {
	shifted := float64(x*math.Log2E) + RoundingShift
	k := shifted - RoundingShift
	r := x - float64(k*Ln2High) - float64(k*Ln2Low)
	// The even and the odd terms are two chains, which halves the latency.
	c, s := &ExpSeries, float64(r*r)
	even := step(c[0], s, step(c[2], s, step(c[4], s, step(c[6], s, step(c[8], s, c[10])))))
	odd := step(c[1], s, step(c[3], s, step(c[5], s, step(c[7], s, step(c[9], s, c[11])))))
	return math.Float64frombits(math.Float64bits(step(even, r, odd)) + math.Float64bits(shifted)<<52)
}

// Exp returns e^x.
func Exp(x float64) float64 {
	if math.Abs(x) <= MaxExponent {
		return ExpInRange(x)
	}
	if math.IsNaN(x) {
		return x
	}
	root := ExpInRange(max(-MaxExponent, min(x/2, MaxExponent)))
	return float64(root * root)
}

// LogInRange returns the logarithm of a finite x >= SmallestNormal.
func LogInRange(x float64) float64 {
	exponent := int64(math.Float64bits(x)-SqrtHalfBits) >> 52
	m := math.Float64frombits(math.Float64bits(x) - uint64(exponent)<<52)
	s := (m - 1) / (m + 1) // log m = 2 atanh s
	c, s2 := &AtanhSeries, float64(s*s)
	s4 := float64(s2 * s2)
	even := step(c[0], s4, step(c[2], s4, step(c[4], s4, step(c[6], s4, c[8]))))
	odd := step(c[1], s4, step(c[3], s4, step(c[5], s4, step(c[7], s4, c[9]))))
	return float64(float64(exponent)*math.Ln2) + float64((s+s)*step(even, s2, odd))
}

// Log returns the natural logarithm.
func Log(x float64) float64 {
	switch {
	case x >= SmallestNormal && x <= math.MaxFloat64:
		return LogInRange(x)
	case x > 0 && x < SmallestNormal:
		return LogInRange(x*0x1p54) - 54*math.Ln2
	default:
		return math.Log(x) // an infinity or NaN
	}
}

// Log1p returns log(1 + x), accurate near 0.
func Log1p(x float64) float64 {
	sum := 1 + x
	if sum <= 0 || math.IsInf(sum, 1) {
		return Log(sum)
	}
	return Log(sum) + (x-(sum-1))/sum // the second term restores what the sum rounded away
}

// Expm1 returns e^x - 1, accurate near 0.
func Expm1(x float64) float64 {
	if math.Abs(x) >= 0.25 {
		return Exp(x) - 1
	}
	sum := 1.0
	for k := 13.0; k >= 2; k-- {
		sum = step(1, x/k, sum)
	}
	return float64(x * sum)
}

// Pow returns x^y for x > 0.
func Pow(x, y float64) float64 { return Exp(float64(y * Log(x))) }

// Sinh returns the hyperbolic sine.
func Sinh(x float64) float64 { return float64((Expm1(x) - Expm1(-x)) * 0.5) }

// Sin returns the sine of |x| <= pi/2, within 1e-11 (relative), and to the last place for |x| < 0.8.
func Sin(x float64) float64 {
	c, x2 := &SinSeries, float64(x*x)
	x4 := float64(x2 * x2)
	even := step(c[0], x4, step(c[2], x4, step(c[4], x4, c[6])))
	odd := step(c[1], x4, step(c[3], x4, step(c[5], x4, c[7])))
	return float64(x * step(even, x2, odd))
}
