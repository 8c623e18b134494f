package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func newRandom() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// assertAtBound also fails if the bound is far too wide, since the inputs would then have missed the worst.
func assertAtBound(t *testing.T, bound, worst float64) {
	t.Helper()
	assert.LessOrEqual(t, worst, bound)
	assert.Greater(t, worst, bound/2)
}

// worstOver returns the greatest absolute error at about a million evenly spaced float32 from lo to hi > 0.
func worstOver(lo, hi float32, errorAt func(x float32) float64) (worst float64) {
	first, last := math.Float32bits(lo), math.Float32bits(hi)
	for bits := first; bits < last; bits += (last-first)>>20 | 1 {
		worst = max(worst, math.Abs(errorAt(math.Float32frombits(bits))))
	}
	return max(worst, math.Abs(errorAt(hi)))
}

func TestLog2IsWithinItsBound(t *testing.T) {
	assertAtBound(t, 2.5e-5, worstOver(0x1p-126, math.MaxFloat32, func(x float32) float64 { return float64(log2(x)) - math.Log2(float64(x)) }))
}

func TestExp2IsWithinItsBound(t *testing.T) {
	relative := func(x float32) float64 { return float64(exp2(x))/math.Exp2(float64(x)) - 1 }
	assertAtBound(t, 3e-6, max(worstOver(0x1p-26, 127, relative), worstOver(0x1p-26, 126, func(x float32) float64 { return relative(-x) })))
	assert.Less(t, worstOver(126.0001, infinity, func(x float32) float64 { return float64(exp2(-x)) }), 0x1p-126)
	assert.Less(t, worstOver(127, infinity, func(x float32) float64 { return float64(exp2(x))/0x1p127 - 1 }), 3e-6)
}

func TestChordIsWithinItsBound(t *testing.T) {
	relative := func(x float32) float64 { return float64(chord(x))/(2*math.Sin(float64(x)/2)) - 1 }
	assertAtBound(t, 1.1e-4, max(worstOver(0x1p-120, 1, relative), worstOver(1, math.Pi, relative)))
}

func TestRoughExpIsWithinItsBound(t *testing.T) {
	r, worst, dst, src := newRandom(), 0.0, Padded[float32](1000), Padded[float64](1000)
	for range 500 {
		scale, offset := oneOf(r, 4, -1, -1./32), between(r, -700, 700)
		for i := range src {
			src[i] = (between(r, -100, 127*math.Ln2) - offset) / scale
		}
		RoughExp(dst, src, scale, offset)
		for i, got := range dst {
			if want := math.Exp(offset + scale*src[i]); want >= 0x1p-126 {
				worst = max(worst, math.Abs(float64(got)/want-1))
			} else if !(got >= 0 && got < 0x1p-126*(1+1e-5)) {
				require.Failf(t, "no underflow", "%v for %v", got, want)
			}
		}
	}
	assertAtBound(t, 1e-5, worst)
}

// The bound touches the function where the argument and the result are both powers of two.
func TestPowerBoundIsNeverTooSmallNorFarTooLarge(t *testing.T) {
	r, touches, shortWithoutMargin := newRandom(), 0, 0
	for range 500_000 {
		exponent, logX, logWant := logUniform(r, 1e-6, steepest), between(r, -126, 127), between(r, -110, 30)
		if r.IntN(2) == 0 {
			logX, logWant = math.Round(logX), math.Round(logWant)
		}
		x := float32(math.Exp2(logX))
		logFactor := logWant + exponent*math.Log2(float64(x))
		p, want := newPower(exponent, logFactor), max(math.Exp2(min(logWant, 24)), Tiny)
		excess := float64(p.bound(x)) / want
		if !(excess >= 1 && excess <= math.Pow(1.063, 1+exponent)) {
			require.Failf(t, "wrong bound", "2^%v * %v^-%v is bounded by %v times itself", logFactor, x, exponent, excess)
		}
		touches += oneIf(excess > 1 && excess < 1.001)
		p.intercept = float32(0x1p23 * (127*exponent + logFactor + 127))
		shortWithoutMargin += oneIf(float64(p.bound(x)) < want)
	}
	assert.Positive(t, touches)
	assert.Positive(t, shortWithoutMargin)
}
