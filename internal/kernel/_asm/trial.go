package main

import (
	"github.com/mmcloughlin/avo/reg"

	"girg/internal/kernel"
)

func (m *machine) scan(name string, s shape) string {
	symbol := m.routine(name, "(s *Screen, t Table, runs []Run, c *Candidates) (left int)", 8)
	table, screen := m.base("t"), m.integer("s")
	g := m.newMetric(s, screen, table, columnBytes)
	uniformBits, bound := m.uniformBits(screen), m.powerBound(screen, "limit")
	blur := m.pinned(field[kernel.Screen](screen, "blur"))
	twoBlurs, one := m.pin(m.add(blur, blur)), m.pin(m.float(1))
	cursor, limit := cursorInto[kernel.Candidates](m, "c")
	w := m.newWalk()
	w.each(cursor, limit, func() {
		pairs := w.pairs(table)
		greatest := bound(uniformBits(pairs))
		inverseWeight := m.broadcast(column(table, kernel.InverseWeight, w.target))
		low := m.mul(m.sub(g.weighedDistances(w.source, w.target), blur), inverseWeight)
		kept := m.selecting(m.atMost(low, greatest), w.inUse)
		kept.store(pairs, field[kernel.Candidates](cursor, "Pairs"))
		kept.store(low, field[kernel.Candidates](cursor, "Low"))
		m.store(m.mul(inverseWeight, twoBlurs), field[kernel.Candidates](cursor, "Width"))
		m.store(one, field[kernel.Candidates](cursor, "Chance"))
		kept.advance(cursor)
	})
	storeLength[kernel.Candidates](m, "c", "Len", cursor)
	m.finish()
	return symbol
}

// eachCandidate runs the body for every vector of the parameter c.
func (m *machine) eachCandidate(ways int, body func(at func(array string) memory)) {
	candidates, index := m.integer("c"), m.zero()
	m.loop(index, field[kernel.Candidates](candidates, "Len"), m.lanes, ways, func(ahead int) {
		body(func(array string) memory { return field[kernel.Candidates](candidates, array).Idx(index, 4).Offset(4 * ahead) })
	})
}

func (m *machine) measure(name string, s shape) string {
	symbol := m.routine(name, "(s *Screen, t Table, c *Candidates)", 4)
	table, screen := m.base("t"), m.integer("s")
	g := m.newMetric(s, screen, table, columnBytes)
	blur := m.pinned(field[kernel.Screen](screen, "blur"))
	gather := func(base reg.Register, c int, rows vector) vector { return m.gather(memory{Base: base, Disp: c * columnBytes}, rows) }
	m.eachCandidate(1, func(at func(string) memory) {
		sources, targets := m.row(at("Pairs")), m.row(m.right(at("Pairs"), 16))
		distance := g.distance(func(axis reg.Register) vector {
			return g.separation(m.sub(gather(axis, kernel.FirstAxis, sources), gather(axis, kernel.FirstAxis, targets)))
		}, func() vector { return gather(table, kernel.Height, targets) })
		distance = m.mul(distance, gather(table, kernel.InverseWeight, sources))
		total, inverseWeight := m.add(at("Width"), blur), gather(table, kernel.InverseWeight, targets)
		m.store(m.mul(m.sub(distance, total), inverseWeight), at("Low"))
		m.store(m.mul(m.add(total, total), inverseWeight), at("Width"))
	})
	m.finish()
	return symbol
}

// decide makes two passes, since the chain of the first is too long to overlap with a selection. The
// limits wait in the Doubtful array, which the second pass overwrites only behind itself, and are negative
// where the uniform number is coarse.
func (m *machine) decide() string {
	symbol := m.routine("decide", "(s *Screen, c *Candidates, v *Verdicts)", 0)
	pointer := m.integer("s")
	screen, uniformBits := fieldsOf[kernel.Screen](m, "s"), m.uniformBits(pointer)
	logistic, slope, intercept := screen("logistic"), screen("slope"), screen("intercept")
	verdicts := m.integer("v")
	limitOf := func(at func(string) memory) memory {
		place := at("Pairs")
		place.Base = verdicts
		return place.Offset(field[kernel.Verdicts](nil, "Doubtful").Disp - field[kernel.Candidates](nil, "Pairs").Disp)
	}
	m.eachCandidate(3, func(at func(string) memory) {
		bits := m.add(uniformBits(at("Pairs")), m.float(0.5))
		uniform := m.mul(m.mul(bits, m.float(0x1p-31)), at("Chance"))
		rest := m.sub(m.float(1), m.mul(uniform, logistic))
		coarse := m.atMost(m.lesser(m.mul(bits, m.float(0x1p-24)), rest), m.float(kernel.Coarse))
		limit := m.exp2(m.add(m.mul(m.log2(m.div(uniform, rest)), slope), intercept))
		m.store(m.choose(coarse, m.float(-1), limit), limitOf(at))
	})

	m.registers = 4
	grow, shrink, floor, excess := screen("grow"), screen("shrink"), screen("floor"), screen("excess")
	edges, doubts := m.copyOf(verdicts), m.copyOf(verdicts)
	indices := m.load(m.byLane(func(lane int) uint32 { return uint32(lane) }))
	m.eachCandidate(1, func(at func(string) memory) {
		limit, low := m.load(limitOf(at)), m.load(at("Low"))
		coarse := m.atMost(limit, m.float(-1))
		sure := m.except(m.atMost(m.add(m.add(low, at("Width")), excess), m.mul(limit, shrink)), coarse)
		maybe := m.either(m.atMost(low, m.add(m.mul(limit, grow), floor)), coarse)
		inUse := m.lanesInUse(at("Low").Index, field[kernel.Candidates](at("Low").Base, "Len"))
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
