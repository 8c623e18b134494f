package kernel

import "math"

// The screens' functions, in float32. Each product is converted before it is added, which forbids a fused
// operation, so that every CPU rounds alike.

// Minimax polynomials, from the constant term up.
var (
	// Log2Series is log2(1 + t) / t on [0, 1]. Times t, it is within 1.5e-5.
	Log2Series = [5]float32{1.44196561, -0.709662784, 0.417595686, -0.19626953, 0.046385319}
	// Exp2Series is 2^t on [-1/2, 1/2], within 2.6e-6 (relative).
	Exp2Series = [5]float32{0.999999261, 0.693121815, 0.240247448, 0.0559178603, 0.00957010186}
	// ChordSeries is 2 sin(t / 2) / t in t^2, for t up to pi, within 1.1e-4 (relative).
	ChordSeries = [3]float32{0.999891752, -0.0414899563, 0.000475172298}
)

const (
	// RoundingShift, added to a number from -127 to 127, leaves the nearest integer in the low bits of the
	// sum, with the bias of an exponent.
	RoundingShift = 0x1.8p23 + 127
	// Tiny stands for every float32 that may have underflowed.
	Tiny = 0x1p-100
	// The bits of Tiny and of 2^24, between which powerBound stays.
	LeastPowerBits, GreatestPowerBits = (127 - 100) << 23, (127 + 24) << 23
)

func quartic(c *[5]float32, t float32) float32 {
	return float32((float32((float32((float32(c[4]*t)+c[3])*t)+c[2])*t)+c[1])*t) + c[0]
}

// log2 is within 2.5e-5 for a normal x > 0.
func log2(x float32) float32 {
	bits := math.Float32bits(x)
	t := math.Float32frombits(bits&(1<<23-1)|127<<23) - 1
	return float32(quartic(&Log2Series, t)*t) + float32(int32(bits>>23)-127)
}

// exp2 is within 3e-6 (relative) from 2^-126 to 2^127. Below, it is less than 2^-126; above, it is 2^127.
func exp2(x float32) float32 {
	x = clamp(x, -127, 127)
	shifted := x + RoundingShift
	return quartic(&Exp2Series, x-(shifted-RoundingShift)) * math.Float32frombits(math.Float32bits(shifted)<<23)
}

// chord returns the distance of two points of the unit circle at an angle.
func chord(angle float32) float32 {
	c, square := &ChordSeries, angle*angle
	return (float32((float32(c[2]*square)+c[1])*square) + c[0]) * angle
}

// power stands for the function factor * x^-exponent.
type power struct{ slope, intercept float32 }

// newPower is given log2 of the factor.
//
// The bits of a float32 x, read as an integer, are 2^23 (127 + L(x)), where L is piecewise linear and
// log2 x - 0.087 <= L(x) <= log2 x. Taking L for the logarithm, and its inverse for the exponential, errs
// upwards both times. The margin covers the three roundings, of 2^-24 of the greatest term each.
func newPower(exponent, logFactor float64) power {
	margin := float64(0x1p-21 * (float64(256*exponent) + math.Abs(logFactor) + 256))
	return power{float32(-exponent), float32(0x1p23 * (float64(127*exponent) + logFactor + 127 + margin))}
}

// bound returns at least the function's value at a normal x > 0, or 2^24 if that is less, and at least
// Tiny. It is too large by at most the factor 1.063^(1 + exponent).
func (p power) bound(x float32) float32 {
	bits := float32(float32(int32(math.Float32bits(x)))*p.slope) + p.intercept
	return math.Float32frombits(uint32(int32(clamp(bits, LeastPowerBits, GreatestPowerBits))))
}

// clamp is min and max as the vector instructions have them: NaN gives lo.
func clamp[F float32 | float64](x, lo, hi F) F {
	if !(x > lo) { //nolint:staticcheck // x <= lo would let NaN through.
		x = lo
	}
	if x < hi {
		return x
	}
	return hi
}

// lesser and greater compare the bits as signed integers, which needs no branch. That is the order of the
// numbers, unless both are negative.
func lesser(a, b float32) float32 {
	return math.Float32frombits(uint32(min(int32(math.Float32bits(a)), int32(math.Float32bits(b)))))
}

func greater(a, b float32) float32 {
	return math.Float32frombits(uint32(max(int32(math.Float32bits(a)), int32(math.Float32bits(b)))))
}

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
