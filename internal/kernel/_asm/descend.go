package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"girg/internal/kernel"
)

func (m *machine) descend(name string, s shape) string {
	symbol := m.routine(name,
		"(s *Screen, level *Level, cells *Cells, from Visits, lo, hi int, to Visits, length int, far *Rates) int", 6)
	screen, level, cells, far := m.integer("s"), m.integer("level"), m.integer("cells"), m.integer("far")
	lo, end := m.integer("lo"), m.integer("hi")
	m.SUBQ(lo, end)
	count := m.spill(end)
	from := m.addressOf(memory{Base: m.base("from"), Index: lo, Scale: 4})
	cursor := m.addressOf(memory{Base: m.base("to"), Index: m.integer("length"), Scale: 4})
	g, bound := m.newMetric(s, screen, from, visitBytes), m.powerBound(screen, "rate")
	fields := fieldsOf[kernel.Level](m, "level")
	side, nearRate, nearMass := fields("Side"), fields("NearRate"), fields("NearMass")

	index := m.zero()
	visit := func(base reg.Register, c int) memory { return memory{Base: base, Index: index, Scale: 4, Disp: c * visitBytes} }
	// eachAxis returns a function that is called for the axes in order, and gives their values in the level.
	eachAxis := func() func(axis reg.Register) reg.Register {
		values := level
		if !s.hasOneAxis() {
			values = m.copyOf(level)
		}
		return func(axis reg.Register) reg.Register {
			if axis != from {
				m.ADDQ(operand.U8(4), values)
			}
			return values
		}
	}
	shifted := func(axis, values reg.Register) vector {
		return m.sub(visit(axis, kernel.VisitFirstAxis), m.broadcast(field[kernel.Level](values, "Shift")))
	}
	m.loop(index, count, m.lanes, 1, func(int) {
		place := m.load(visit(from, kernel.VisitPlace))
		place = m.addWords(m.addWords(place, m.and(place, m.word(0xffff))), side)
		rows := m.gather(memory{Base: cells}, m.and(place, m.word(kernel.MaxCells-1)))
		sources := m.subWords(m.lesser(m.right(rows, 16), m.right(place, 16)), m.and(rows, m.word(0xffff)))
		sources = m.greater(sources, m.word(0))

		valuesOf := eachAxis()
		distance := g.distance(func(axis reg.Register) vector {
			values := valuesOf(axis)
			return m.greater(m.sub(g.separation(shifted(axis, values)), m.broadcast(field[kernel.Level](values, "Half"))), m.word(0))
		}, nil)
		inverseWeight := visit(from, kernel.VisitInverseWeight)
		product := m.mul(distance, inverseWeight)
		rate, asFloat := bound(product), m.toFloat(sources)
		near := m.either(m.either(m.atMost(product, m.float(kernel.Tiny)), m.atMost(nearRate, rate)), m.atMost(nearMass, m.mul(rate, asFloat)))

		rate = m.addWords(m.toWord(rate), m.word(1))
		m.store(rate, field[kernel.Rates](far, "Rate").Idx(index, 4))
		m.store(m.choose(near, m.word(0), m.mulWords(rate, sources)), field[kernel.Rates](far, "Mass").Idx(index, 4))

		kept := m.selecting(m.except(near, m.atMost(asFloat, m.float(0))), m.lanesInUse(index, count))
		kept.store(place, memory{Base: cursor, Disp: kernel.VisitPlace * visitBytes})
		kept.store(inverseWeight, memory{Base: cursor, Disp: kernel.VisitInverseWeight * visitBytes})
		valuesOf = eachAxis()
		keep := func(axis reg.Register) {
			to := memory{Base: cursor, Disp: kernel.VisitFirstAxis * visitBytes}
			if axis != from {
				offset := m.copyOf(axis)
				m.SUBQ(from, offset)
				to = to.Idx(offset, 1)
			}
			kept.store(shifted(axis, valuesOf(axis)), to)
		}
		keep(from)
		g.furtherAxes(keep)
		kept.advance(cursor)
	})
	m.SUBQ(m.base("to"), cursor)
	m.SHRQ(operand.U8(2), cursor)
	m.Store(cursor, m.ReturnIndex(0))
	m.finish()
	return symbol
}
