package main

import (
	"math"

	"github.com/mmcloughlin/avo/reg"

	"girg/internal/fmath"
	"girg/internal/kernel"
	"girg/internal/random"
)

// The vector forms of the functions in packages fmath and random, and in kernel/rough.go.

// polynomial64 is Horner's rule on the even and the odd terms, in square = x^2.
func (m *machine) polynomial64(coefficients []float64, x, square vector) vector {
	odd := m.mul64(x, m.chain64(coefficients, 1, square))
	return m.add64(m.chain64(coefficients, 0, square), odd)
}

// chain64 sums every second term from the first.
func (m *machine) chain64(coefficients []float64, first int, square vector) vector {
	k := first + (len(coefficients)-1-first)&^1
	sum := m.float64(coefficients[k])
	for k -= 2; k >= 0; k -= 2 {
		sum = m.add64(m.mul64(square, sum), m.float64(coefficients[k]))
	}
	return sum
}

func (m *machine) exp64(x vector) vector {
	x = m.load(x)
	shifted := m.add64(m.mul64(x, m.float64(math.Log2E)), m.float64(fmath.RoundingShift))
	k := m.sub64(shifted, m.float64(fmath.RoundingShift))
	r := m.sub64(m.sub64(x, m.mul64(k, m.float64(fmath.Ln2High))), m.mul64(k, m.float64(fmath.Ln2Low)))
	return m.addWords64(m.polynomial64(fmath.ExpSeries[:], r, m.mul64(r, r)), m.left64(shifted, 52))
}

func (m *machine) log64(x vector) vector {
	// AVX2 can neither shift a signed word nor convert it, so the exponent keeps its bias.
	one := math.Float64bits(1)
	original := x
	biasedOf := func(x vector) vector { return m.right64(m.addWords64(x, m.word64(one-fmath.SqrtHalfBits)), 52) }
	x = m.load(x)
	mantissa := m.apply(m.VPSUBQ, m.addWords64(x, m.word64(one)), m.left64(biasedOf(x), 52))
	s := m.apply(m.VDIVPD, m.sub64(mantissa, m.float64(1)), m.add64(mantissa, m.float64(1)))
	square := m.mul64(s, s)
	// Four turns are interleaved, so that few values may be live at once. The exponent is found anew.
	fourth := m.mul64(square, square)
	odd := m.mul64(square, m.chain64(fmath.AtanhSeries[:], 1, fourth))
	series := m.mul64(m.add64(m.chain64(fmath.AtanhSeries[:], 0, fourth), odd), m.add64(s, s))
	exponent := m.sub64(m.or(biasedOf(original), m.float64(0x1p52)), m.float64(0x1p52+1023))
	return m.add64(m.mul64(exponent, m.float64(math.Ln2)), series)
}

// uniform64 is Key.Uniform, given the state Start + index * Gamma.
func (m *machine) uniform64(state, tweak vector) vector {
	x := m.xor(m.mulWords64(m.xor(state, m.right64(state, 30)), random.FirstMix), tweak)
	x = m.mulWords64(m.xor(x, m.right64(x, 27)), random.SecondMix)
	x = m.xor(x, m.right64(x, 31))
	return m.sub64(m.or(m.right64(x, 12), m.float64(1)), m.float64(1-0x1p-53))
}

func (m *machine) polynomial(coefficients []float32, t vector) vector {
	sum := m.float(coefficients[len(coefficients)-1])
	for k := len(coefficients) - 2; k >= 0; k-- {
		sum = m.add(m.mul(t, sum), m.float(coefficients[k]))
	}
	return sum
}

func (m *machine) log2(x vector) vector {
	t := m.sub(m.or(m.and(x, m.word(1<<23-1)), m.float(1)), m.float(1))
	return m.add(m.mul(m.polynomial(kernel.Log2Series[:], t), t), m.toFloat(m.subWords(m.right(x, 23), m.word(127))))
}

func (m *machine) exp2(x vector) vector {
	x = m.clamp(x, m.float(-127), m.float(127))
	shifted := m.add(x, m.float(kernel.RoundingShift))
	t := m.sub(x, m.sub(shifted, m.float(kernel.RoundingShift)))
	return m.mul(m.polynomial(kernel.Exp2Series[:], t), m.left(shifted, 23))
}

func (m *machine) chord(angle vector) vector {
	return m.mul(m.polynomial(kernel.ChordSeries[:], m.mul(angle, angle)), angle)
}

// powerBound returns power.bound for a field of the screen.
func (m *machine) powerBound(screen reg.Register, name string) func(x vector) vector {
	slope, intercept := m.pinned(field[kernel.Screen](screen, name+".slope")), m.pinned(field[kernel.Screen](screen, name+".intercept"))
	return func(x vector) vector {
		bits := m.add(m.mul(m.toFloat(x), slope), intercept)
		return m.toWord(m.clamp(bits, m.float(kernel.LeastPowerBits), m.float(kernel.GreatestPowerBits)))
	}
}

// uniformBits returns Screen.UniformBits, as floats.
func (m *machine) uniformBits(screen reg.Register) func(pairs vector) vector {
	keys := field[kernel.Screen](screen, "keys")
	first, second := m.pinned(keys), m.pinned(keys.Offset(4))
	return func(pairs vector) vector {
		x := m.addWords(m.mulWords(pairs, m.word(kernel.FirstPairMix)), first)
		x = m.mulWords(m.xor(x, m.right(x, 16)), m.word(kernel.SecondPairMix))
		x = m.mulWords(m.addWords(m.xor(x, m.right(x, 15)), second), m.word(kernel.ThirdPairMix))
		return m.toFloat(m.right(x, 1))
	}
}
