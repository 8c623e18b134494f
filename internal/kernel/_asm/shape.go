package main

import (
	"math"
	"strings"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// shape is a geometry with a number of axes, or with 0 for any number from four up.
type shape struct {
	name                  string
	axes                  int
	euclidean, hyperbolic bool
	direct                bool // nothing wraps
}

var shapes = []shape{
	{name: "max1", axes: 1}, {name: "max2", axes: 2}, {name: "max3", axes: 3}, {name: "maxAny"},
	{name: "euclidean2", axes: 2, euclidean: true}, {name: "euclidean3", axes: 3, euclidean: true},
	{name: "euclideanAny", euclidean: true}, {name: "hyperbolic", axes: 1, hyperbolic: true},
}

func (s shape) routineName(kind string) string {
	return kind + strings.ToUpper(s.name[:1]) + s.name[1:]
}

// metric returns a field of the parameter m.
func (m *machine) metric(field string) memory {
	return address(m.Dereference(m.Param("m")).Field(field))
}

func (m *machine) axes() reg.Register { return m.copyOf(m.metric("Axes")) }

func (m *machine) factor(lightness, scale vector) vector {
	return m.min(m.mul(lightness, scale), m.float(math.MaxFloat64))
}

// size folds the separations on all axes. With any number of axes, separation is emitted once, in a loop.
func (m *machine) size(s shape, separation func(axis int) vector) vector {
	term := func(axis int) vector {
		x := separation(axis)
		if s.euclidean {
			return m.mul(x, x)
		}
		return x
	}
	include := m.VMAXPD
	if s.euclidean {
		include = m.VADDPD
	}
	if s.axes == 0 {
		size := m.load(m.float(0))
		m.repeat("axis", m.axes(), func() { include(term(0), size, size) })
		return size
	}
	size := term(0)
	for axis := 1; axis < s.axes; axis++ {
		size = m.apply(include, size, term(axis))
	}
	return size
}

func (m *machine) power(s shape, size vector) vector {
	if s.axes == 0 {
		power, factors := m.fresh(), m.axes()
		m.VMOVAPD(size, power)
		m.DECQ(factors)
		if s.euclidean {
			m.SHRQ(operand.U8(1), factors)
			m.JCS(operand.LabelRef("factor"))
			m.VSQRTPD(size, power)
		}
		m.repeat("factor", factors, func() { m.VMULPD(size, power, power) })
		return power
	}
	power, factors := size, s.axes-1
	if s.euclidean {
		if factors /= 2; s.axes%2 == 1 {
			power = m.sqrt(size)
		}
	}
	for range factors {
		power = m.mul(power, size)
	}
	return power
}
