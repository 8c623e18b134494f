package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"girg/internal/kernel"
)

// descend makes several passes, since one would be too long a chain for the CPU to overlap its turns. Between
// them the products wait in the Rate array, and the numbers of sources in Mass.
func (m *machine) descend(s shape) string {
	symbol := m.routine("descend"+s.name,
		"(s *Screen, level *Level, cells *Cells, from Visits, lo, hi int, to Visits, length int, far *Rates) int", 3)
	screen, level, far := m.integer("s"), m.integer("level"), m.integer("far")
	lo, end := m.integer("lo"), m.integer("hi")
	m.SUBQ(lo, end)
	count := m.spill(end)
	from := m.addressOf(memory{Base: m.base("from"), Index: lo, Scale: 4})
	g, side := m.newMetric(s, screen, from, visitBytes), m.pinned(field[kernel.Level](level, "Side"))
	selections := m.AllocLocal(2*kernel.Enough/8 + 8)

	index := m.GP64()
	pass := func(body func()) {
		m.XORL(index.As32(), index.As32())
		m.loop(index, count, m.lanes, 1, func(int) { body() })
	}
	visit := func(base reg.Register, c int) memory {
		return memory{Base: base, Index: index, Scale: 4, Disp: c * visitBytes}
	}
	rates := func(name string) memory { return field[kernel.Rates](far, name).Idx(index, 4) }
	child := func() vector {
		place := m.load(visit(from, kernel.VisitPlace))
		return m.addWords(m.addWords(place, m.and(place, m.word(0xffff))), side)
	}
	// eachAxis returns a function that is called for the axes in order, and gives their values in the level.
	eachAxis := func() func(axis reg.Register) reg.Register {
		values := m.copyOf(level)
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
	selectionAt := func() memory {
		eighth := m.copyOf(index)
		m.SHRQ(operand.U8(3), eighth)
		return selections.Idx(eighth, 2)
	}

	cells := m.integer("cells")
	pass(func() {
		place := child()
		rows := m.gather(memory{Base: cells}, m.and(place, m.word(kernel.MaxCells-1)))
		end := m.lesser(m.right(rows, 16), m.right(place, 16))
		m.store(m.greater(m.subWords(end, m.and(rows, m.word(0xffff))), m.word(0)), rates("Mass"))
		m.store(m.subWords(m.or(m.and(place, m.word(0xffff0000)), end), m.word(1)), rates("Last"))
	})
	pass(func() {
		valuesOf := eachAxis()
		distance := g.distance(func(axis reg.Register) vector {
			values := valuesOf(axis)
			return m.greater(m.sub(g.separation(shifted(axis, values)), m.broadcast(field[kernel.Level](values, "Half"))), m.word(0))
		}, nil)
		m.store(m.mul(distance, visit(from, kernel.VisitInverseWeight)), rates("Rate"))
	})
	m.registers = 4
	rate := rateOf[kernel.Level](m, screen, level)
	pass(func() {
		sources := m.load(rates("Mass"))
		rate, mass, near := rate(rates("Rate"), sources)
		m.store(rate, rates("Rate"))
		m.store(mass, rates("Mass"))
		m.MOVW(m.bitsOf(m.except(near, m.negative(m.subWords(sources, m.word(1))))).As16(), selectionAt())
	})
	cursor := m.addressOf(memory{Base: m.base("to"), Index: m.integer("length"), Scale: 4})
	pass(func() {
		bits := m.GP64()
		m.MOVWQZX(selectionAt(), bits)
		kept := m.selectingBits(bits, nil, m.lanesInUse(index, count))
		kept.store(child(), memory{Base: cursor, Disp: kernel.VisitPlace * visitBytes})
		kept.store(visit(from, kernel.VisitInverseWeight), memory{Base: cursor, Disp: kernel.VisitInverseWeight * visitBytes})
		valuesOf := eachAxis()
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
