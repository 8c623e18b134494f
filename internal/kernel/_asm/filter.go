package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (m *machine) filter(name string, s shape, warm bool) string {
	name = m.routine(name,
		"(m *Metric, box []float64, from, to Table, keepAbove float64, rates []uint64) int")
	bound := m.boundFrom(s)
	var (
		steepness, keepAbove vector
		rates                reg.Register
	)
	if warm {
		steepness, keepAbove = m.pin(m.broadcast(m.metric("steepness"))), m.parameter("keepAbove")
		rates = m.integer(m.Param("rates").Base())
	}
	from, to, remaining := m.open("from"), m.openEnd("to"), m.integer(m.Param("from").Field("Len"))
	m.while("vertex", remaining, func() {
		var keep operand.Op
		if q := bound(from); warm {
			const rateShift = 0x1p12
			p := m.powerBound(q, steepness)
			keep = m.compare(keepAbove, less, p)
			rate := m.subWords(m.add(m.add(m.mul(p, p), p), m.float(rateShift)), m.word(math.Float64bits(rateShift)-1))
			m.store(m.zeroWhere(keep, rate), memory{Base: rates})
			m.ADDQ(operand.U8(8*m.lanes), rates)
		} else {
			keep = m.compare(q, atMost, m.float(1))
		}
		kept := m.selecting(keep, remaining)
		m.copyRows(s, kept, from, to)
		kept.advance(to.row)
		m.ADDQ(operand.U8(8*m.lanes), from.row)
	})
	m.returnLength("to", to.row, 0)
	return name
}

func (m *machine) copyRows(s shape, kept selection, from, to cursor) {
	columns := firstAxis + s.axes
	if s.hyperbolic {
		columns = decay + 1
	}
	for column := range columns {
		kept.store(m.load(from.column(column)), to.column(column))
	}
	if s.axes == 0 {
		x, y := from.at(firstAxis), to.at(firstAxis)
		m.repeat("column", m.axes(), func() {
			kept.store(memory{Base: x}, memory{Base: y})
			m.ADDQ(from.stride, x)
			m.ADDQ(to.stride, y)
		})
	}
}

// boundFrom loads the box, and returns a function that emits Metric.Bound for single vertices.
func (m *machine) boundFrom(s shape) func(from cursor) vector {
	box := memory{Base: m.integer(m.Param("box").Base())}
	factor := m.pin(m.mul(m.factor(m.broadcast(box), m.broadcast(m.metric("Scale"))), m.float(1-1e-10)))
	period := m.pin(m.broadcast(m.metric("shorter")))
	sides := make([]vector, 2*s.axes)
	for i := range sides {
		sides[i] = m.pin(m.broadcast(box.Offset(8 + 8*i)))
	}
	gap := func(lo, hi, x vector) vector {
		x = m.load(x)
		a, b := m.sub(lo, x), m.sub(x, hi)
		signed := m.max(a, b)
		if !s.direct {
			signed = m.min(signed, m.add(m.min(a, b), period))
		}
		if s.euclidean {
			return m.max(signed, m.float(0))
		}
		return signed
	}
	return func(from cursor) vector {
		onAxis := func(axis int) vector { return gap(sides[2*axis], sides[2*axis+1], from.column(firstAxis+axis)) }
		if s.axes == 0 {
			side, x := m.integer(m.Param("box").Base()), from.at(firstAxis)
			onAxis = func(int) vector {
				result := gap(m.broadcast(memory{Base: side, Disp: 8}), m.broadcast(memory{Base: side, Disp: 16}), memory{Base: x})
				m.ADDQ(operand.U8(16), side)
				m.ADDQ(from.stride, x)
				return result
			}
		}
		size := m.size(s, onAxis)
		if !s.euclidean && s.axes > 0 { // once is enough for the max norm
			size = m.max(size, m.float(0))
		}
		if s.hyperbolic {
			chord := m.mul(size, m.sub(m.float(0.5), m.mul(m.mul(size, size), m.float(1./48))))
			size = m.mul(chord, chord)
		}
		return m.mul(m.mul(m.power(s, size), from.column(lightness)), factor)
	}
}
