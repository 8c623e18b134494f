package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"girg/internal/kernel"
)

// rateOf returns Screen.rateOf, with the limits in the fields of a T.
func rateOf[T any](m *machine, screen, limits reg.Register) func(product, sources vector) (rate, mass vector, near mask) {
	bound := m.powerBound(screen, "rate")
	nearRate, nearMass := m.pinned(field[T](limits, "NearRate")), m.pinned(field[T](limits, "NearMass"))
	return func(product, sources vector) (rate, mass vector, near mask) {
		product = m.load(product)
		near, rate = m.atMost(product, m.float(kernel.Tiny)), bound(product)
		near = m.either(m.either(near, m.atMost(nearRate, rate)), m.atMost(nearMass, m.mul(rate, m.toFloat(sources))))
		rate = m.addWords(m.toWord(rate), m.word(1))
		return rate, m.choose(near, m.word(0), m.mulWords(rate, sources)), near
	}
}

// findHits either passes a group or records a hit in each step, without a branch.
func (m *machine) findHits() string {
	symbol := m.routine("findHits", "(h *Hits, ends, jumps []uint32)", 0)
	h, ends, jumps := m.integer("h"), m.base("ends"), m.base("jumps")
	next, hits, point := m.copyOf(field[kernel.Hits](h, "Next")), m.zero(), m.GP64()
	m.MOVL(field[kernel.Hits](h, "Point"), point.As32())
	step, done := m.newLabel("step"), m.newLabel("done")
	m.place(step)
	group, points := memory{Base: ends, Index: next, Scale: 4}, field[kernel.Hits](h, "Points").Idx(hits, 4)
	m.MOVL(point.As32(), points)
	// The visit comes after all that end by the point.
	visit, all := m.addressOf(memory{Base: next, Disp: kernel.GroupSize}), m.broadcast(points)
	for lane := 0; lane < kernel.GroupSize; lane += m.lanes {
		later := m.bitsOf(m.negative(m.subWords(all, group.Offset(4*lane))))
		m.POPCNTQ(later, later)
		m.SUBQ(later, visit)
	}
	m.MOVL(visit.As32(), field[kernel.Hits](h, "Visits").Idx(hits, 4))
	jumped, following, more := m.GP64(), m.addressOf(memory{Base: next, Disp: kernel.GroupSize}), m.addressOf(memory{Base: hits, Disp: 1})
	m.MOVL(memory{Base: jumps, Index: hits, Scale: 4}, jumped.As32())
	m.ADDL(point.As32(), jumped.As32())
	m.CMPL(point.As32(), group.Offset(4*(kernel.GroupSize-1)))
	m.CMOVQMI(jumped, point)
	m.CMOVQMI(more, hits)
	m.CMOVQPL(following, next)
	m.CMPQ(hits, address(m.Param("jumps").Len()))
	m.JGE(done)
	m.CMPQ(next, address(m.Param("ends").Len()))
	m.JL(step)
	m.place(done)
	m.MOVL(point.As32(), field[kernel.Hits](h, "Point"))
	m.MOVQ(next, field[kernel.Hits](h, "Next"))
	m.MOVQ(hits, field[kernel.Hits](h, "Len"))
	m.finish()
	return "findHits: " + symbol
}

func (m *machine) boundaryRows() string {
	return m.mapping(mapping{
		"boundaryRows", "(b *Boundary, starts *Starts, rows, targets []uint32, radii, coordinates []float32)",
		"rows:4 targets:4 radii:4 coordinates:4", m.lanes, 2,
	}, func() body {
		boundary, starts := fieldsOf[kernel.Boundary](m, "b"), m.integer("starts")
		multiple, half, scale, round := boundary("Multiple"), boundary("Ruler.Half"), boundary("Ruler.Scale"), boundary("Round")
		cells := m.pin(m.add(boundary("Ruler.Last"), m.float(1)))
		return func(at []memory) {
			place := m.add(m.mul(m.add(m.add(m.mul(multiple, at[2]), at[3]), half), scale), round)
			rows := m.and(m.gather(memory{Base: starts, Scale: 2}, m.toWord(m.clamp(place, m.float(0), cells))), m.word(0xffff))
			m.store(m.lesser(rows, at[1]), at[0])
		}
	})
}

// rateShell makes two passes, between which the products wait in the Rate array.
func (m *machine) rateShell(s shape) string {
	symbol := m.routine("rateShell"+s.name, "(s *Screen, shell *Shell, t Table, first int, far *Rates) (anyNear int)", 4)
	screen, shell, far := m.integer("s"), m.integer("shell"), m.integer("far")
	targets := m.addressOf(memory{Base: m.base("t"), Index: m.integer("first"), Scale: 4})
	lo, hi := m.copyOf(field[kernel.Shell](shell, "Lo")), m.copyOf(field[kernel.Shell](shell, "Hi"))
	count := field[kernel.Shell](shell, "Lo").Offset(8)
	g, fields := m.newMetric(s, screen, targets, columnBytes), fieldsOf[kernel.Shell](m, "shell")
	multiple, half, margin := fields("Multiple"), fields("Half"), fields("Margin")

	index := m.zero()
	at := func(array memory, ahead int) memory { return array.Idx(index, 4).Offset(4 * ahead) }
	target := func(c, ahead int) memory { return at(column(targets, c, nil), ahead) }
	rates := func(name string, ahead int) memory { return at(field[kernel.Rates](far, name), ahead) }
	m.loop(index, count, m.lanes, 2, func(ahead int) {
		x := m.abs(target(kernel.FirstAxis, ahead))
		distance := m.lesser(m.greater(m.mul(multiple, target(kernel.Maybe, ahead)), m.sub(x, half)), m.sub(m.sub(g.period, x), half))
		distance = m.greater(m.sub(m.lesser(distance, m.float(kernel.Everywhere)), margin), m.word(0))
		if s.kind == kernel.Chord {
			distance = m.chord(distance)
		}
		m.store(m.mul(distance, target(kernel.InverseWeight, ahead)), rates("Rate", ahead))
		last := m.addWords(m.left(target(kernel.Row, ahead), 16), at(memory{Base: hi}, ahead))
		m.store(m.subWords(last, m.word(1)), rates("Last", ahead))
	})

	m.registers = 4
	rate, anyNear := rateOf[kernel.Shell](m, screen, shell), m.zero()
	m.XORL(index.As32(), index.As32())
	m.loop(index, count, m.lanes, 1, func(ahead int) {
		sources := m.subWords(at(memory{Base: hi}, ahead), at(memory{Base: lo}, ahead))
		rate, mass, near := rate(rates("Rate", ahead), sources)
		near = m.except(near, m.negative(m.subWords(sources, m.word(1))))
		m.store(m.choose(near, m.word(0), rate), rates("Rate", ahead))
		m.store(mass, rates("Mass", ahead))
		bits := m.bitsOf(near)
		m.BZHIQ(m.lanesInUse(index, count), bits, bits)
		m.ORQ(bits, anyNear)
	})
	result := m.zero()
	m.CMPQ(anyNear, operand.U8(0))
	m.SETNE(result.As8())
	m.Store(result, m.ReturnIndex(0))
	m.finish()
	return symbol
}
