package main

import (
	"math"

	"girg/internal/fmath"
	"girg/internal/random"
)

// The vector forms of the functions in packages fmath and random.

// polynomial is Horner's rule on the even and the odd terms, in square = x^2.
func (m *machine) polynomial(coefficients []float64, x, square vector) vector {
	even, odd := m.chain(coefficients, 0, square), m.chain(coefficients, 1, square)
	return m.add(even, m.mul(x, odd))
}

// chain sums every second term from the first.
func (m *machine) chain(coefficients []float64, first int, square vector) vector {
	k := first + (len(coefficients)-1-first)&^1
	sum := m.float(coefficients[k])
	for k -= 2; k >= 0; k -= 2 {
		sum = m.add(m.mul(square, sum), m.float(coefficients[k]))
	}
	return sum
}

func (m *machine) exp(x vector) vector {
	x = m.load(x)
	shifted := m.add(m.mul(x, m.float(math.Log2E)), m.float(fmath.RoundingShift))
	k := m.sub(shifted, m.float(fmath.RoundingShift))
	r := m.sub(m.sub(x, m.mul(k, m.float(fmath.Ln2High))), m.mul(k, m.float(fmath.Ln2Low)))
	return m.addWords(m.polynomial(fmath.ExpSeries[:], r, m.mul(r, r)), m.left(shifted, 52))
}

func (m *machine) log(x vector) vector {
	// AVX2 can neither shift a signed word nor convert it, so the exponent keeps its bias.
	one := math.Float64bits(1)
	x = m.load(x)
	biased := m.right(m.addWords(x, m.word(one-fmath.SqrtHalfBits)), 52)
	mantissa := m.subWords(m.addWords(x, m.word(one)), m.left(biased, 52))
	exponent := m.sub(m.or(biased, m.float(0x1p52)), m.float(0x1p52+1023))
	s := m.div(m.sub(mantissa, m.float(1)), m.add(mantissa, m.float(1)))
	square := m.mul(s, s)
	series := m.polynomial(fmath.AtanhSeries[:], square, m.mul(square, square))
	return m.add(m.mul(exponent, m.float(math.Ln2)), m.mul(m.add(s, s), series))
}

func (m *machine) sin(x vector) vector {
	square := m.mul(x, x)
	return m.mul(x, m.polynomial(fmath.SinSeries[:], square, m.mul(square, square)))
}

// uniform is Key.Uniform, given the state Start + index * Gamma.
func (m *machine) uniform(state, tweak vector) vector {
	x := m.xor(m.mulWords(m.xor(state, m.right(state, 30)), random.FirstMix), tweak)
	x = m.mulWords(m.xor(x, m.right(x, 27)), random.SecondMix)
	x = m.xor(x, m.right(x, 31))
	return m.sub(m.or(m.right(x, 12), m.float(1)), m.float(1-0x1p-53))
}

// uniformSource returns a function that gives the next uniform numbers of the key in the parameters.
func (m *machine) uniformSource() func() vector {
	state, tweak := m.addWords(m.parameter("start"), m.steps(random.Gamma)), m.parameter("tweak")
	return func() vector {
		u := m.uniform(state, tweak)
		m.VPADDQ(m.word(random.Gamma*uint64(m.lanes)), state, state)
		return u
	}
}
