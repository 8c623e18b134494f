package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"girg/internal/kernel"
)

// fieldsOf returns a function that pins the fields of the T that a parameter points to.
func fieldsOf[T any](m *machine, parameter string) func(name string) vector {
	pointer := m.integer(parameter)
	return func(name string) vector { return m.pinned(field[T](pointer, name)) }
}

func (m *machine) limits() string {
	return m.mapping(mapping{"limits", "(s *Screen, sure, maybe, inverseWeights []float32)", "sure:4 maybe:4 inverseWeights:4", m.lanes, 1},
		func() body {
			screen := fieldsOf[kernel.Screen](m, "s")
			sure, maybe, blur := screen("sureProduct"), screen("maybeProduct"), screen("blur")
			return func(at []memory) {
				m.store(m.sub(m.div(sure, at[2]), blur), at[0])
				m.store(m.add(m.div(maybe, at[2]), blur), at[1])
			}
		})
}

func (m *machine) flatten() string {
	return m.mapping(mapping{"flatten", "(s *Screen, sure, maybe, heights []float32)", "sure:4 maybe:4 heights:4", m.lanes, 2}, func() body {
		factor := fieldsOf[kernel.Screen](m, "s")("reachFactor")
		return func(at []memory) {
			m.store(m.sub(at[0], m.div(at[2], m.greater(at[0], m.float(kernel.Tiny)))), at[0])
			reach := m.lesser(m.mul(factor, at[1]), m.float(kernel.Everywhere))
			m.store(m.mul(m.polynomial(kernel.AngleSeries[:], m.mul(reach, reach)), at[1]), at[1])
		}
	})
}

// ruler returns Ruler.cell for the parameter r, and its Half.
func (m *machine) ruler() (cell func(x vector) vector, half vector) {
	ruler := fieldsOf[kernel.Ruler](m, "r")
	half, scale, last := ruler("Half"), ruler("Scale"), ruler("Last")
	return func(x vector) vector { return m.toWord(m.clamp(m.mul(m.add(half, x), scale), m.float(0), last)) }, half
}

func (m *machine) addAxis() string {
	return m.mapping(mapping{"addAxis", "(r *Ruler, numbers []uint32, coordinates []float32)", "numbers:4 coordinates:4", m.lanes, 1},
		func() body {
			cell, _ := m.ruler()
			cells := fieldsOf[kernel.Ruler](m, "r")("Cells")
			return func(at []memory) { m.store(m.addWords(m.mulWords(cells, at[0]), cell(at[1])), at[0]) }
		})
}

func (m *machine) windows() string {
	return m.mapping(mapping{
		"windows", "(s *Screen, r *Ruler, upward float32, windows []uint32, coordinates, maybe []float32)", "windows:4 coordinates:4 maybe:4", m.lanes, 2,
	}, func() body {
		cell, half := m.ruler()
		screen := fieldsOf[kernel.Screen](m, "s")
		upward := m.pinned(address(m.Param("upward")))
		factor, cubic, period := screen("reachFactor"), screen("reachCubic"), screen("period")
		return func(at []memory) {
			x, everywhere := m.load(at[1]), m.float(kernel.Everywhere)
			reach, size := m.lesser(m.mul(factor, at[2]), everywhere), m.abs(x)
			reach = m.add(reach, m.mul(m.mul(m.mul(reach, reach), reach), cubic))
			reach = m.choose(m.atMost(period, m.add(m.add(size, reach), half)), everywhere, reach)
			window := m.or(cell(m.sub(x, reach)), m.left(m.addWords(cell(m.add(x, m.mul(reach, upward))), m.word(1)), 16))
			m.store(m.choose(m.atMost(m.sub(size, reach), half), window, m.word(0)), at[0])
		}
	})
}

func (m *machine) sweep(name string, s shape, isGuarded bool) string {
	symbol := m.routine(name, "(s *Screen, t Table, runs []Run, found *Edges) (left int)", 4)
	table := m.base("t")
	g := m.newMetric(s, m.integer("s"), table, columnBytes)
	cursor, limit := cursorInto[kernel.Edges](m, "found"), m.spill(m.addressOf(memory{Base: m.integer("found"), Disp: 4 * kernel.Enough}))
	var guard func(w *walk, maybe vector) (isClose, trust mask)
	if isGuarded {
		guard = g.guard(m.integer("s"))
	}
	w := m.newWalk()
	if s.direct > 0 || s.hasOneAxis() && !isGuarded {
		w.shortcut = func(count reg.Register) { g.sweepLong(w, count, cursor) }
	}
	doubts, settled := m.newLabel("doubts"), m.newLabel("settled")
	var doubtful mask
	w.each(cursor, limit, func() {
		distances := g.weighedDistances(w.source, w.target, 0)
		sure := m.atMost(distances, m.broadcast(column(table, kernel.Sure, w.target)))
		limit := m.broadcast(column(table, kernel.Maybe, w.target))
		maybe := m.atMost(distances, limit)
		if isGuarded {
			isClose, trust := guard(w, limit)
			sure, maybe = m.except(m.both(sure, trust), isClose), m.both(maybe, m.either(trust, isClose))
		}
		doubtful = m.except(maybe, sure)
		edges := m.selecting(sure, w.inUse)
		edges.store(column(table, kernel.ID, w.source), field[kernel.Edges](cursor, "Sources"))
		m.store(m.broadcast(column(table, kernel.ID, w.target)), field[kernel.Edges](cursor, "Targets"))
		edges.advance(cursor)
		bits := m.bitsOf(doubtful)
		m.BZHIQ(w.inUse, bits, bits)
		m.JNZ(doubts)
		m.place(settled)
	})
	storeLength[kernel.Edges](m, "found", "Len", cursor)
	m.finish()

	m.place(doubts)
	m.addDoubts(w, table, doubtful, settled)
	return symbol
}

// sweepLong takes whole vectors of a run, two at a time, until a doubt or the last comes. It writes the
// target's id afterwards, once for all its edges.
func (g metric) sweepLong(w *walk, count, cursor reg.Register) {
	table, start := g.first, g.spill(cursor)
	sure, maybe := g.broadcast(column(table, kernel.Sure, w.target)), g.broadcast(column(table, kernel.Maybe, w.target))
	next, end, fill := g.newLabel("pair"), g.newLabel("end"), g.newLabel("fill")
	g.place(next)
	var edges, doubts [2]mask
	g.interleave(2, func(way int) {
		distances := g.weighedDistances(w.source, w.target, way*g.lanes)
		edges[way] = g.atMost(distances, sure)
		doubts[way] = g.except(g.atMost(distances, maybe), edges[way])
	})
	doubtful := g.bitsOf(g.either(doubts[0], doubts[1]))
	g.TESTQ(doubtful, doubtful)
	g.JNZ(end)
	for way, marked := range edges {
		selected := g.selecting(marked, nil)
		selected.store(column(table, kernel.ID, w.source).Offset(way*g.vectorBytes()), field[kernel.Edges](cursor, "Sources"))
		selected.advance(cursor)
	}
	g.ADDQ(operand.U8(2*g.lanes), w.source)
	g.ADDQ(operand.U8(2*g.lanes), w.done)
	g.CMPQ(count, g.addressOf(memory{Base: w.done, Disp: 2 * g.lanes}))
	g.JGT(next)

	g.place(end)
	id, at := g.broadcast(column(table, kernel.ID, w.target)), g.copyOf(start)
	g.place(fill)
	for way := range 4 {
		g.store(id, field[kernel.Edges](at, "Targets").Offset(way*g.vectorBytes()))
	}
	g.ADDQ(operand.U32(4*g.vectorBytes()), at)
	g.CMPQ(at, cursor)
	g.JCS(fill)
}

// guard returns a function that marks the pairs whose Screen.WeighedGuard is within a limit.
func (g metric) guard(screen reg.Register) func(w *walk, limit vector) (isClose, trust mask) {
	start := g.GP64()
	g.IMUL3Q(operand.U32(columnBytes), field[kernel.Screen](screen, "axes"), start)
	g.ADDQ(g.first, start)
	end := g.GP64()
	g.IMUL3Q(operand.U32(columnBytes), field[kernel.Screen](screen, "guards"), end)
	g.ADDQ(start, end)
	firstGuard, lastGuard, trust := g.spill(start), g.spill(end), g.negative(g.broadcast(field[kernel.Screen](screen, "trust")))
	return func(w *walk, limit vector) (mask, mask) {
		guard, least, next := g.copyOf(firstGuard), g.load(g.float(kernel.Everywhere)), g.newLabel("guard")
		g.place(next)
		g.VPMINSD(g.separation(g.sub(g.broadcast(column(guard, kernel.FirstAxis, w.target)), column(guard, kernel.FirstAxis, w.source))), least, least)
		g.ADDQ(operand.U32(columnBytes), guard)
		g.CMPQ(guard, lastGuard)
		g.JNE(next)
		return g.atMost(g.mul(g.sub(least, g.float(kernel.GuardBlur)), column(g.first, kernel.InverseWeight, w.source)), limit), trust
	}
}

// addDoubts is the rare path of sweep, which returns to a label.
func (m *machine) addDoubts(w *walk, table reg.Register, doubtful mask, back operand.LabelRef) {
	selected := m.selecting(doubtful, w.inUse)
	found := m.integer("found")
	count := field[kernel.Edges](found, "Doubts")
	selected.store(w.pairs(table), field[kernel.Edges](found, "Doubtful").Idx(m.copyOf(count), 4))
	m.ADDQ(selected.count, count)
	m.CMPQ(count, operand.U32(kernel.Enough))
	m.JL(back)
	w.stopAfterThisRun()
	m.JMP(back)
}
