package main

import (
	"github.com/mmcloughlin/avo/reg"

	"girg/internal/kernel"
)

func (m *machine) scan(name string, s shape) string {
	symbol := m.routine(name, "(s *Screen, t Table, runs []Run, c *Candidates) (left int)", 8)
	table, screen := m.base("t"), m.integer("s")
	g, blur := m.newMetric(s, screen, table, columnBytes), m.pinned(field[kernel.Screen](screen, "blur"))
	twoBlurs, cursor := m.pin(m.add(blur, blur)), cursorInto[kernel.Candidates](m, "c")
	w := m.newWalk()
	w.each(cursor, m.spill(m.addressOf(memory{Base: cursor, Disp: 4 * kernel.Enough})), func() {
		inverseWeight := m.broadcast(column(table, kernel.InverseWeight, w.target))
		m.store(m.mul(m.sub(g.weighedDistances(w.source, w.target, 0), blur), inverseWeight), field[kernel.Candidates](cursor, "Low"))
		m.store(w.pairs(table), field[kernel.Candidates](cursor, "Pairs"))
		m.store(m.mul(inverseWeight, twoBlurs), field[kernel.Candidates](cursor, "Width"))
		m.LEAQ(memory{Base: cursor, Index: w.inUse, Scale: 4}, cursor)
	})
	storeLength[kernel.Candidates](m, "c", "Len", cursor)
	m.finish()
	return symbol
}

// candidates is a vector of the parameter c.
type candidates struct {
	*machine
	pointer, index reg.Register
	ahead          int
}

func (c candidates) at(array string) memory { return c.in(field[kernel.Candidates](c.pointer, array)) }

// in returns their place in another array.
func (c candidates) in(array memory) memory { return array.Idx(c.index, 4).Offset(4 * c.ahead) }

func (c candidates) inUse() reg.Register {
	return c.lanesInUse(c.index, field[kernel.Candidates](c.pointer, "Len"))
}

// eachCandidate runs the body for every vector from an index on.
func (m *machine) eachCandidate(index reg.Register, ways int, body func(c candidates)) {
	pointer := m.integer("c")
	m.overrun(index, field[kernel.Candidates](pointer, "Len"), m.lanes, ways, func(ahead int) { body(candidates{m, pointer, index, ahead}) })
}

// sift makes two passes, between which the greatest products wait in the Chance array.
func (m *machine) sift() string {
	symbol := m.routine("sift", "(s *Screen, c *Candidates, first int)", 4)
	screen := m.integer("s")
	uniformBits, bound := m.uniformBits(screen), m.powerBound(screen, "limit")
	m.eachCandidate(m.integer("first"), 6, func(c candidates) { m.store(bound(uniformBits(c.at("Pairs"))), c.at("Chance")) })
	cursor, one := m.addressOf(memory{Base: m.integer("c"), Index: m.integer("first"), Scale: 4}), m.load(m.float(1))
	m.eachCandidate(m.integer("first"), 1, func(c candidates) {
		kept := m.selecting(m.atMost(c.at("Low"), c.at("Chance")), c.inUse())
		for _, array := range []string{"Pairs", "Low", "Width"} {
			kept.store(c.at(array), field[kernel.Candidates](cursor, array))
		}
		m.store(one, field[kernel.Candidates](cursor, "Chance"))
		kept.advance(cursor)
	})
	storeLength[kernel.Candidates](m, "c", "Len", cursor)
	m.finish()
	return "sift: " + symbol
}

func (m *machine) measure(name string, s shape) string {
	symbol := m.routine(name, "(s *Screen, t Table, c *Candidates)", 4)
	table, screen := m.base("t"), m.integer("s")
	g := m.newMetric(s, screen, table, columnBytes)
	blur := m.pinned(field[kernel.Screen](screen, "blur"))
	gather := func(base reg.Register, c int, rows vector) vector {
		return m.gather(memory{Base: base, Disp: c * columnBytes}, rows)
	}
	m.eachCandidate(m.zero(), 1, func(c candidates) {
		at := c.at
		sources, targets := m.row(at("Pairs")), m.row(m.right(at("Pairs"), 16))
		distance := g.distance(func(axis reg.Register) vector {
			return g.separation(m.sub(gather(axis, kernel.FirstAxis, sources), gather(axis, kernel.FirstAxis, targets)))
		}, func() vector { return gather(table, kernel.Height, targets) })
		distance = m.mul(distance, gather(table, kernel.InverseWeight, sources))
		total, inverseWeight := m.add(at("Width"), blur), gather(table, kernel.InverseWeight, targets)
		m.store(m.mul(m.sub(distance, total), inverseWeight), at("Low"))
		m.store(m.mul(m.add(total, total), inverseWeight), at("Width"))
	})
	m.eachCandidate(m.zero(), 4, func(c candidates) {
		rate := m.load(c.at("Chance"))
		m.store(m.mul(m.polynomial(kernel.ChanceSeries[:], rate), rate), c.at("Chance"))
	})
	m.finish()
	return symbol
}

// decide makes several passes, since one would be too long a chain for the CPU to overlap its turns. Between
// them the values wait in the arrays of the verdicts, which the last pass overwrites only behind itself.
func (m *machine) decide() string {
	symbol := m.routine("decide", "(s *Screen, c *Candidates, v *Verdicts)", 0)
	screen, uniformBits := fieldsOf[kernel.Screen](m, "s"), m.uniformBits(m.integer("s"))
	logistic, slope, intercept := screen("logistic"), screen("slope"), screen("intercept")
	verdicts := m.integer("v")
	values, margins := field[kernel.Verdicts](verdicts, "Pairs"), field[kernel.Verdicts](verdicts, "Doubtful")
	m.eachCandidate(m.zero(), 4, func(c candidates) {
		bits := m.add(uniformBits(c.at("Pairs")), m.float(0.5))
		uniform := m.mul(m.mul(bits, m.float(0x1p-31)), c.at("Chance"))
		bits = m.mul(bits, m.float(0x1p-24))
		rest := m.sub(m.float(1), m.mul(uniform, logistic))
		m.store(m.lesser(bits, rest), c.in(margins))
		m.store(m.div(uniform, rest), c.in(values))
	})
	m.eachCandidate(m.zero(), 6, func(c candidates) { m.store(m.add(m.mul(m.log2(c.in(values)), slope), intercept), c.in(values)) })
	m.eachCandidate(m.zero(), 5, func(c candidates) { m.store(m.exp2(c.in(values)), c.in(values)) })

	m.registers = 4
	grow, shrink, floor, excess := screen("grow"), screen("shrink"), screen("floor"), screen("excess")
	edges, doubts := m.copyOf(verdicts), m.copyOf(verdicts)
	indices := m.load(m.byLane(func(lane int) uint32 { return uint32(lane) }))
	m.eachCandidate(m.zero(), 1, func(c candidates) {
		at := c.at
		limit, low := m.load(c.in(values)), m.load(at("Low"))
		coarse := m.atMost(c.in(margins), m.float(kernel.Coarse))
		least := m.greater(m.mul(limit, shrink), m.float(kernel.Tiny))
		high := m.add(m.add(m.add(low, at("Width")), m.mul(m.div(excess, least), excess)), m.float(2*kernel.Tiny))
		sure := m.except(m.atMost(high, least), coarse)
		maybe := m.either(m.atMost(low, m.add(m.mul(limit, grow), floor)), coarse)
		inUse := c.inUse()
		selected := m.selecting(sure, inUse)
		selected.store(at("Pairs"), field[kernel.Verdicts](edges, "Pairs"))
		selected.advance(edges)
		selected = m.selecting(m.except(maybe, sure), inUse)
		selected.store(indices, field[kernel.Verdicts](doubts, "Doubtful"))
		selected.advance(doubts)
		m.VPADDD(m.word(uint32(m.lanes)), indices, indices)
	})
	storeLength[kernel.Verdicts](m, "v", "Len", edges)
	storeLength[kernel.Verdicts](m, "v", "Doubts", doubts)
	m.finish()
	return "decide: " + symbol
}
