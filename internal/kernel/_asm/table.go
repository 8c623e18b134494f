package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The columns of a table of vertices.
const (
	lightness = 0
	id        = 1
	firstAxis = 2
	decay     = 3
)

// cursor points at a row of a kernel.Table.
type cursor struct {
	m           *machine
	row, stride reg.Register // in bytes
}

// open returns a cursor at the first row of a parameter.
func (m *machine) open(table string) cursor {
	c := cursor{m, m.integer(m.Param(table).Field("Data").Base()), m.integer(m.Param(table).Field("Stride"))}
	m.SHLQ(operand.U8(3), c.stride)
	return c
}

// openEnd returns a cursor after the last row of a parameter.
func (m *machine) openEnd(table string) cursor {
	c := m.open(table)
	m.LEAQ(memory{Base: c.row, Index: m.integer(m.Param(table).Field("Len")), Scale: 8}, c.row)
	return c
}

// column returns the row's place in one of the first five columns.
func (c cursor) column(index int) memory {
	switch index {
	case 0:
		return memory{Base: c.row}
	case 3:
		return memory{Base: c.at(1), Index: c.stride, Scale: 2}
	default:
		return memory{Base: c.row, Index: c.stride, Scale: uint8(index)}
	}
}

// at returns a pointer to the row's place in a column.
func (c cursor) at(index int) reg.Register {
	pointer := c.m.GP64()
	c.m.LEAQ(c.column(index), pointer)
	return pointer
}

// while runs the body once for each vector of the remaining elements, and counts them down to 0 or below.
func (m *machine) while(label string, remaining reg.Register, body func()) {
	m.TESTQ(remaining, remaining)
	m.JLE(operand.LabelRef(label + "_done"))
	m.Label(label)
	body()
	m.SUBQ(operand.U8(m.lanes), remaining)
	m.JG(operand.LabelRef(label))
	m.Label(label + "_done")
}

// repeat runs the body count times, at least once, and uses up the count.
func (m *machine) repeat(label string, count operand.Op, body func()) {
	m.Label(label)
	body()
	m.DECQ(count)
	m.JG(operand.LabelRef(label))
}

// returnLength returns the number of rows of a parameter that lie before a pointer.
func (m *machine) returnLength(table string, end reg.Register, result int) {
	m.SUBQ(address(m.Param(table).Field("Data").Base()), end)
	m.SHRQ(operand.U8(3), end)
	m.Store(end, m.ReturnIndex(result))
	m.finish()
}
