package kernel

import (
	"math"

	"girg/internal/fmath"
	"girg/internal/random"
)

// Count fills dst with first, first + 1, and so on.
func Count(dst []uint64, first int) { active.count(padded(dst), first) }

func countGo(dst []uint64, first int) {
	for i := range dst {
		dst[i] = uint64(first + i)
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

// Sequence is Uniforms for the indices first, first + 1, and so on.
func Sequence(dst []float64, first int, key random.Key, scale, offset float64) {
	active.sequence(padded(dst), key.Start+uint64(first)*random.Gamma, key.Tweak, scale, offset)
}

func sequenceGo(dst []float64, start, tweak uint64, scale, offset float64) {
	key := random.Key{Start: start, Tweak: tweak}
	for i := range dst {
		dst[i] = float64(key.Uniform(uint64(i))*scale) + offset
	}
}

// Affine sets dst to offset + scale * src, held within [lo, hi].
func Affine(dst, src []float64, scale, offset, lo, hi float64) {
	active.affine(padded(dst), padded(src[:len(dst)]), scale, offset, lo, hi)
}

func affineGo(dst, src []float64, scale, offset, lo, hi float64) {
	for i, x := range src {
		dst[i] = clamp(float64(x*scale)+offset, lo, hi)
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

// RootSum replaces x by sqrt(x) + sqrt(x + shift).
func RootSum(values []float64, shift float64) { active.rootSum(padded(values), shift) }

func rootSumGo(values []float64, shift float64) {
	for i, x := range values {
		values[i] = math.Sqrt(x) + math.Sqrt(x+shift)
	}
}

// RoughExp sets dst to exp(offset + scale * src). From 2^-126 to 2^127 that is within 1e-5 (relative), and
// below it is less than 2^-126.
func RoughExp(dst []float32, src []float64, scale, offset float64) {
	active.roughExp(padded(dst), padded(src[:len(dst)]), scale*math.Log2E, offset*math.Log2E)
}

func roughExpGo(dst []float32, src []float64, scale, offset float64) {
	for i, x := range src {
		dst[i] = exp2(float32(float64(x*scale) + offset))
	}
}

// Recenter sets dst to src - middle, by the shorter way around a period that may be infinite.
func Recenter(dst []float32, src []float64, middle, period float64) {
	turns := 1 / period
	if turns == 0 {
		period = 0
	}
	active.recenter(padded(dst), padded(src[:len(dst)]), middle, period, turns)
}

func recenterGo(dst []float32, src []float64, middle, period, turns float64) {
	for i, x := range src {
		x -= middle
		whole := float64(x*turns) + fmath.RoundingShift - fmath.RoundingShift
		dst[i] = float32(x - float64(whole*period))
	}
}

// Truncate sets dst to the low 32 bits of src.
func Truncate(dst []uint32, src []uint64) { active.truncate(padded(dst), padded(src[:len(dst)])) }

func truncateGo(dst []uint32, src []uint64) {
	for i, x := range src {
		dst[i] = uint32(x)
	}
}

// Gather sets dst to a column's values at the rows in the low 16 bits of rows >> shift.
func Gather(dst []uint32, column *Column, rows []uint32, shift uint32) {
	active.gather(padded(dst), column, padded(rows[:len(dst)]), shift)
}

func gatherGo(dst []uint32, column *Column, rows []uint32, shift uint32) {
	for i, row := range rows {
		dst[i] = column.Words()[row>>(shift&31)&0xffff]
	}
}

// Prefetch starts to load the elements step * index of an array that is about to be written at random. It
// changes nothing, and needs no slack.
func Prefetch(array []float64, step int, indices []uint64) { active.prefetch(array, step, indices) }

func prefetchGo([]float64, int, []uint64) {}

// Orient writes each pair of ids as two elements of dst, the smaller first. It needs no slack.
func Orient(dst []int32, us, vs []uint32) {
	whole := len(us) &^ (Slack - 1)
	active.orient(dst[:2*whole], us[:whole], vs[:whole])
	orientGo(dst[2*whole:], us[whole:], vs[whole:])
}

func orientGo(dst []int32, us, vs []uint32) {
	for i, u := range us {
		dst[2*i], dst[2*i+1] = int32(min(u, vs[i])), int32(max(u, vs[i]))
	}
}
