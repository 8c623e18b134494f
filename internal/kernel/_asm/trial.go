package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"

	"girg/internal/fmath"
)

func (m *machine) powerBound(x, exponent vector) vector {
	const logOfOne = 1 + 1023./4096
	log := m.or(m.right(x, 12), m.float(1))
	log = m.add(m.mul(m.sub(m.float(logOfOne), log), exponent), m.float(logOfOne+0x1p-40))
	return m.left(m.min(m.max(log, m.float(logOfOne-200./4096)), m.float(1+2047./4096)), 12)
}

func (m *machine) trialRoutines() []string {
	return []string{
		m.mapping("trials", "(luck, limits []float64, start, tweak uint64, temperature float64)", "luck limits",
			func() func([]memory) {
				next, temperature := m.uniformSource(), m.parameter("temperature")
				return func(at []memory) {
					luck := next()
					m.store(luck, at[0])
					m.store(m.powerBound(luck, temperature), at[1])
				}
			}),
		m.mapping("thin", "(rates []float64, start, tweak uint64)", "rates", m.thin),
		m.mapping("exponentOf", "(remoteness []float64, decay float64)", "remoteness", func() func([]memory) {
			decay := m.parameter("decay")
			return func(at []memory) {
				q := m.load(at[0])
				root := m.mul(m.sqrt(m.add(m.mul(q, m.float(0.25)), decay)), m.sqrt(q))
				m.store(m.add(m.add(root, m.mul(q, m.float(0.5))), decay), at[0])
			}
		}),
		"decide: " + m.decide(),
	}
}

func (m *machine) thin() func([]memory) {
	series, factorial := make([]float64, 17), 1.0
	for k := range series {
		factorial *= float64(k + 1)
		series[k] = 1 / factorial
	}
	next := m.uniformSource()
	return func(at []memory) {
		rate := m.load(at[0])
		square := m.mul(rate, rate)
		sum := m.sub(m.chain(series, 0, square), m.mul(m.chain(series, 1, square), rate))
		m.store(m.mul(m.mul(sum, rate), next()), at[0])
	}
}

func (m *machine) decide() string {
	name := m.routine("decide", "(hits Table, temperature, logistic float64) int")
	temperature, logistic := m.parameter("temperature"), m.parameter("logistic")
	in := m.open("hits")
	out, remaining := m.copyOf(in.row), m.integer(m.Param("hits").Field("Len"))
	m.while("hits", remaining, func() {
		q, luck := m.load(in.column(1)), m.load(in.column(2))
		odds := m.div(m.sub(m.float(1), m.mul(luck, logistic)), luck)
		log := m.log(m.min(m.max(q, m.float(fmath.SmallestNormal)), m.float(math.MaxFloat64)))
		edge := m.either(m.compare(log, atMost, m.mul(m.log(odds), temperature)), m.compare(q, atMost, m.float(0)))
		edges := m.selecting(edge, remaining)
		edges.store(in.column(0), memory{Base: out})
		edges.advance(out)
		m.ADDQ(operand.U8(8*m.lanes), in.row)
	})
	m.returnLength("hits", out, 0)
	return name
}
