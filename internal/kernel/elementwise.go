package kernel

import (
	"math"

	"girg/internal/fmath"
	"girg/internal/random"
)

// Count fills dst with first, first + 1, and so on.
func Count(dst []uint64, first int) {
	next := uint64(first)
	for ; len(dst) >= 4; dst, next = dst[4:], next+4 {
		dst[0], dst[1], dst[2], dst[3] = next, next+1, next+2, next+3
	}
	for i := range dst {
		dst[i] = next + uint64(i)
	}
}

// Uniforms sets dst to offset + scale * U, with the key's uniform number U at each index.
func Uniforms(dst []float64, indices []uint64, key random.Key, scale, offset float64) {
	active.uniforms(padded(dst), padded(indices[:len(dst)]), key.Start, key.Tweak, scale, offset)
}

func uniformsGo(dst []float64, indices []uint64, start, tweak uint64, scale, offset float64) {
	key := random.Key{Start: start, Tweak: tweak}
	for i, index := range indices {
		dst[i] = float64(key.Uniform(index)*scale) + offset
	}
}

// Affine sets dst to offset + scale * src, held within [lo, hi].
func Affine(dst, src []float64, scale, offset, lo, hi float64) {
	active.affine(padded(dst), padded(src[:len(dst)]), scale, offset, lo, hi)
}

func affineGo(dst, src []float64, scale, offset, lo, hi float64) {
	for i, x := range src {
		dst[i] = lesser(greater(float64(x*scale)+offset, lo), hi)
	}
}

// Log applies fmath.LogInRange.
func Log(values []float64) { active.log(padded(values)) }

func logGo(values []float64) {
	for i, x := range values {
		values[i] = fmath.LogInRange(x)
	}
}

// Exp applies fmath.ExpInRange.
func Exp(values []float64) { active.exp(padded(values)) }

func expGo(values []float64) {
	for i, x := range values {
		values[i] = fmath.ExpInRange(x)
	}
}

// Invert sets dst to 1 / src.
func Invert(dst, src []float64) { active.invert(padded(dst), padded(src[:len(dst)])) }

func invertGo(dst, src []float64) {
	for i, x := range src {
		dst[i] = 1 / x
	}
}

// RootSum replaces x by sqrt(x) + sqrt(x + shift).
func RootSum(values []float64, shift float64) { active.rootSum(padded(values), shift) }

func rootSumGo(values []float64, shift float64) {
	for i, x := range values {
		values[i] = math.Sqrt(x) + math.Sqrt(x+shift)
	}
}

// DoubleSinh sets dst to 2 sinh r, given exp(-r).
func DoubleSinh(dst, decays []float64) { active.doubleSinh(padded(dst), padded(decays[:len(dst)])) }

func doubleSinhGo(dst, decays []float64) {
	for i, decay := range decays {
		dst[i] = 1/decay - decay
	}
}

// OrientPairs writes each pair of 32-bit ids as two elements of dst, the smaller first. It needs no slack.
func OrientPairs(dst []int32, pairs []uint64) {
	whole := len(pairs) &^ (Slack - 1)
	active.orientPairs(dst[:2*whole], pairs[:whole])
	orientPairsGo(dst[2*whole:], pairs[whole:])
}

func orientPairsGo(dst []int32, pairs []uint64) {
	for i, pair := range pairs {
		u, v := int32(pair), int32(pair>>32)
		dst[2*i], dst[2*i+1] = min(u, v), max(u, v)
	}
}

// lesser and greater are min and max as the vector instructions have them, without the cost of NaN rules.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}
