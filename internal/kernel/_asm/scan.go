package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"

	"girg/internal/fmath"
)

// scan keeps the state of its outer loop in its own parameters, which leaves the registers to the inner one.
func (m *machine) scan(s shape) string {
	name := m.routine(s.routineName("scan"),
		"(m *Metric, sources Table, tags []uint64, targets Table, grow int, trials, hits Table) int")
	sources, targets := m.Param("sources"), m.Param("targets")
	hits, trials := m.openEnd("hits"), m.open("trials")
	m.CMPQ(address(sources.Field("Len")), operand.U8(0))
	m.JLE(operand.LabelRef("done"))
	period, scale := m.pin(m.broadcast(m.metric("period"))), m.pin(m.broadcast(m.metric("Scale")))
	m.repeat("source", address(sources.Field("Len")), func() {
		tag := m.pin(m.broadcast(memory{Base: m.integer(m.Param("tags").Base())}))
		remoteness := m.remotenessFrom(s, m.open("sources"), period, scale)
		target, remaining := m.open("targets"), m.integer(targets.Field("Len"))
		m.while("target", remaining, func() {
			q := remoteness(target)
			found := m.selecting(m.compare(q, atMost, trials.column(1)), remaining)
			found.store(m.or(tag, target.column(id)), hits.column(0))
			found.store(q, hits.column(1))
			found.store(trials.column(0), hits.column(2))
			found.advance(hits.row)
			m.ADDQ(operand.U8(8*m.lanes), trials.row)
			m.ADDQ(operand.U8(8*m.lanes), target.row)
		})
		m.LEAQ(memory{Base: trials.row, Index: remaining, Scale: 8}, trials.row) // the lanes past the end took none
		m.ADDQ(m.integer(m.Param("grow")), address(targets.Field("Len")))
		m.ADDQ(operand.U8(8), address(sources.Field("Data").Base()))
		m.ADDQ(operand.U8(8), address(m.Param("tags").Base()))
	})
	m.Label("done")
	m.returnLength("hits", hits.row, 0)
	return name
}

// remotenessFrom loads a vertex, and returns a function that emits Metric.Remoteness for it.
func (m *machine) remotenessFrom(s shape, source cursor, period, scale vector) func(target cursor) vector {
	ownLightness := m.broadcast(source.column(lightness))
	factor := m.pin(m.factor(ownLightness, scale))
	position := make([]vector, s.axes)
	for axis := range position {
		position[axis] = m.pin(m.broadcast(source.column(firstAxis + axis)))
	}
	separation := func(x, y vector) vector {
		if s.direct {
			return m.and(m.sub(x, y), m.word(math.MaxInt64))
		}
		y = m.load(y)
		lo, hi := m.min(y, x), m.max(y, x)
		around := m.add(m.sub(period, hi), lo)
		if s.hyperbolic {
			around = m.add(around, m.float(fmath.TauLow))
		}
		return m.min(m.sub(hi, lo), around)
	}
	if s.hyperbolic {
		ownDecay := m.pin(m.broadcast(source.column(decay)))
		growth := m.pin(m.mul(m.add(ownLightness, ownDecay), scale))
		return func(target cursor) vector {
			haversine := m.haversine(separation(position[0], target.column(firstAxis)))
			otherLightness, otherDecay := m.load(target.column(lightness)), m.load(target.column(decay))
			gap := m.sub(otherDecay, ownDecay)
			radial := m.mul(m.mul(m.mul(gap, gap), m.add(otherLightness, otherDecay)), growth)
			return m.add(radial, m.mul(m.mul(haversine, otherLightness), factor))
		}
	}
	return func(target cursor) vector {
		onAxis := func(axis int) vector { return separation(position[axis], target.column(firstAxis+axis)) }
		if s.axes == 0 {
			x, y := source.at(firstAxis), target.at(firstAxis)
			onAxis = func(int) vector {
				result := separation(m.broadcast(memory{Base: x}), memory{Base: y})
				m.ADDQ(source.stride, x)
				m.ADDQ(target.stride, y)
				return result
			}
		}
		return m.mul(m.mul(m.power(s, m.size(s, onAxis)), target.column(lightness)), factor)
	}
}

// haversine skips the long series unless a lane needs it.
func (m *machine) haversine(angle vector) vector {
	square := m.mul(angle, angle)
	series := m.add(m.mul(m.sub(m.mul(square, m.float(1./1440)), m.float(1./48)), square), m.float(0.25))
	result := m.mul(series, square)
	wide := m.compare(m.float(0x1p-5), less, angle)
	m.ifAny(wide, "narrow", func() {
		sine := m.sin(m.mul(angle, m.float(0.5)))
		m.replaceWhere(wide, result, m.mul(sine, sine))
	})
	return result
}
