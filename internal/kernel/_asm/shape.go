package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"girg/internal/kernel"
)

// shape is a kernel.Shape.
type shape struct {
	name string
	kind kernel.Shape
	// direct is the number of axes of a shape that never wraps, and otherwise 0.
	direct int
}

var shapes = []shape{{"Line", kernel.Line, 0}, {"Max", kernel.Max, 0}, {"Euclidean", kernel.Euclidean, 0}, {"Chord", kernel.Chord, 0}}

var directShapes = []shape{{"Direct1", kernel.Line, 1}, {"Direct2", kernel.Max, 2}, {"Direct3", kernel.Max, 3}}

func (s shape) hasOneAxis() bool { return s.kind == kernel.Line || s.kind == kernel.Chord }

const (
	columnBytes = 4 * kernel.TableRows
	visitBytes  = 4 * kernel.VisitRows
)

// column returns the place of a row in a column of the table that starts at a register.
func column(table reg.Register, c int, row reg.Register) memory {
	return memory{Base: table, Index: row, Scale: 4, Disp: c * columnBytes}
}

// metric emits the distances of a screen.
type metric struct {
	*machine
	shape  shape
	period vector
	// The axes are reached by a pointer that starts at first and moves by a stride, up to last.
	first  reg.Register
	last   memory
	stride int
}

func (m *machine) newMetric(s shape, screen, first reg.Register, stride int) metric {
	g := metric{machine: m, shape: s, period: m.pinned(field[kernel.Screen](screen, "period")), first: first, stride: stride}
	if !s.hasOneAxis() && s.direct == 0 {
		last := m.GP64()
		m.IMUL3Q(operand.U32(stride), field[kernel.Screen](screen, "axes"), last)
		g.last = m.spill(m.addressOf(memory{Base: first, Index: last, Scale: 1, Disp: -stride}))
	}
	return g
}

func (g metric) separation(difference vector) vector {
	direct := g.abs(difference)
	if g.shape.direct > 0 {
		return direct
	}
	return g.lesser(direct, g.sub(g.period, direct))
}

// furtherAxes runs the body for each axis after the first.
func (g metric) furtherAxes(body func(axis reg.Register)) {
	if g.shape.hasOneAxis() {
		return
	}
	axis, next := g.copyOf(g.first), g.newLabel("axis")
	g.place(next)
	g.ADDQ(operand.U32(g.stride), axis)
	body(axis)
	g.CMPQ(axis, g.last)
	g.JNE(next)
}

// distance is Screen.include over all axes, and Screen.finishFlat, with the height. The height may be nil.
func (g metric) distance(separation func(axis reg.Register) vector, height func() vector) vector {
	partial := separation(g.first)
	if g.shape.kind == kernel.Euclidean {
		partial = g.mul(partial, partial)
	}
	g.furtherAxes(func(axis reg.Register) {
		if x := separation(axis); g.shape.kind == kernel.Euclidean {
			g.VADDPS(g.mul(x, x), partial, partial)
		} else {
			g.VPMAXSD(x, partial, partial)
		}
	})
	switch {
	case g.shape.kind == kernel.Euclidean:
		return g.sqrt(partial)
	case g.shape.kind == kernel.Chord && height == nil:
		return g.chord(partial)
	case g.shape.kind == kernel.Chord:
		length := g.chord(partial)
		return g.sqrt(g.add(g.mul(length, length), height()))
	}
	return partial
}

// weighedDistances is the Go function for a vector of sources, which begins ahead of a row.
func (g metric) weighedDistances(source, target reg.Register, ahead int) vector {
	// The difference has the other sign than in Go, which its absolute value does not show.
	separation := func(table reg.Register, c int) vector {
		return g.separation(g.sub(g.broadcast(column(table, c, target)), column(table, c, source).Offset(4*ahead)))
	}
	var distance vector
	if g.shape.direct == 0 {
		distance = g.distance(func(axis reg.Register) vector { return separation(axis, kernel.FirstAxis) },
			func() vector { return g.broadcast(column(g.first, kernel.Height, target)) })
	} else {
		distance = separation(g.first, kernel.FirstAxis)
		for axis := 1; axis < g.shape.direct; axis++ {
			distance = g.greater(distance, separation(g.first, kernel.FirstAxis+axis))
		}
	}
	return g.mul(distance, column(g.first, kernel.InverseWeight, source).Offset(4*ahead))
}
