package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (m *machine) windows() string {
	const signature = "(windows []uint64, positions, lightness []float64, f windowFrame)"
	return m.mapping("windows", signature, "windows positions lightness", func() func([]memory) {
		field := func(name string) vector { return m.broadcast(address(m.Param("f").Field(name))) }
		f := map[string]vector{}
		for _, name := range []string{"period", "half", "scale", "cells", "factor", "root", "linear", "cubic", "margin", "middle"} {
			f[name] = m.pin(field(name))
		}
		halfPeriod, toFarEnd := m.pin(m.mul(f["period"], m.float(0.5))), m.pin(m.sub(f["period"], f["half"]))
		lastCell := m.pin(m.sub(f["cells"], m.float(1)))
		abs := func(x vector) vector { return m.and(x, m.word(math.MaxInt64)) }
		return func(at []memory) {
			y := m.min(m.powerBound(m.mul(f["factor"], at[2]), f["root"]), m.float(8))
			reach := m.add(m.mul(m.add(m.mul(m.mul(y, y), f["cubic"]), f["linear"]), y), f["margin"])
			offset := m.sub(at[1], f["middle"])
			wrapped := m.sub(offset, m.or(m.and(offset, m.word(1<<63)), f["period"]))
			m.replaceWhere(m.compare(halfPeriod, less, abs(offset)), offset, wrapped)
			m.replaceWhere(m.compare(toFarEnd, less, m.add(abs(offset), reach)), reach, m.load(m.float(math.Inf(1))))
			offset = m.add(offset, f["half"])
			cell := func(x vector, shift float64, most vector) vector {
				x = m.add(m.mul(x, f["scale"]), m.float(shift))
				return m.add(m.min(m.max(x, m.float(0)), most), m.float(0x1p52))
			}
			first, end := cell(m.sub(offset, reach), -0.5, lastCell), cell(m.add(offset, reach), 0.5, f["cells"])
			m.store(m.or(m.and(first, m.word(math.MaxUint32)), m.left(end, 32)), at[0])
		}
	})
}

// sweep always tests one vector of a window, because most windows are no longer and a branch costs more.
func (m *machine) sweep(name string, s shape, measured bool) string {
	name = m.routine(name,
		"(m *Metric, s *Strip, targets Table, windows []uint64, own, enough int, hits Table) (left, found int)")
	hits, left := m.openEnd("hits"), address(m.Param("windows").Len())
	enough := m.integer(m.Param("enough"))
	m.LEAQ(memory{Base: m.integer(m.Param("hits").Field("Data").Base()), Index: enough, Scale: 8}, enough)
	m.MOVQ(enough, address(m.Param("enough")))
	period, scale := m.pin(m.broadcast(m.metric("period"))), m.pin(m.broadcast(m.metric("Scale")))
	m.Label("target")
	m.CMPQ(left, operand.U8(0))
	m.JLE(operand.LabelRef("done"))

	source, tags, remaining := m.window()
	target := m.open("targets")
	tag := m.pin(m.broadcast(target.column(id)))
	remoteness := m.remotenessFrom(s, target, period, scale)
	m.Label("source")
	q := remoteness(source)
	found := m.selecting(m.compare(q, atMost, m.float(1)), remaining)
	found.store(m.or(tag, memory{Base: tags}), hits.column(0))
	if measured {
		found.store(q, hits.column(1))
	}
	found.advance(hits.row)
	m.ADDQ(operand.U8(8*m.lanes), source.row)
	m.ADDQ(operand.U8(8*m.lanes), tags)
	m.SUBQ(operand.U8(m.lanes), remaining)
	m.JG(operand.LabelRef("source"))

	m.ADDQ(operand.U8(8), address(m.Param("targets").Field("Data").Base()))
	m.ADDQ(operand.U8(8), address(m.Param("windows").Base()))
	m.DECQ(left)
	m.CMPQ(hits.row, address(m.Param("enough")))
	m.JCS(operand.LabelRef("target"))
	m.Label("done")
	m.Store(m.copyOf(left), m.ReturnIndex(0))
	m.returnLength("hits", hits.row, 1)
	return name
}

// window returns the first source in the current target's window, its tag, and the number of sources.
func (m *machine) window() (source cursor, tags, count reg.Register) {
	strip, window := m.Dereference(m.Param("s")), m.integer(m.Param("windows").Base())
	lo, hi, starts := m.GP64(), m.GP64(), m.integer(strip.Field("Starts").Base())
	for half, end := range []reg.GPVirtual{lo, hi} {
		m.MOVL(memory{Base: window, Disp: 4 * half}, end.As32())
		m.MOVWQZX(memory{Base: starts, Index: end, Scale: 2}, end)
	}
	after := m.integer(m.Param("own"))
	m.INCQ(after)
	m.MOVQ(after, address(m.Param("own")))
	m.CMPQ(lo, after)
	m.CMOVQLT(after, lo)
	m.SUBQ(lo, hi)
	source = cursor{m, m.integer(strip.Field("Sources").Field("Data").Base()), m.integer(strip.Field("Sources").Field("Stride"))}
	tags = m.integer(strip.Field("Tags").Base())
	m.SHLQ(operand.U8(3), source.stride)
	m.LEAQ(memory{Base: source.row, Index: lo, Scale: 8}, source.row)
	m.LEAQ(memory{Base: tags, Index: lo, Scale: 8}, tags)
	return source, tags, hi
}
