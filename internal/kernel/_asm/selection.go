package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The predicates of VCMPPD.
const (
	less   = 0x11
	atMost = 0x12
)

// compare returns a mask: a mask register in AVX-512, and a vector in AVX2.
func (m *machine) compare(a vector, predicate uint8, b vector) operand.Op {
	var mask operand.Op = m.K()
	if !m.wide() {
		mask = m.fresh()
	}
	m.VCMPPD(operand.U8(predicate), b, m.load(a), mask)
	return mask
}

func (m *machine) either(a, b operand.Op) operand.Op {
	if !m.wide() {
		return m.or(a, b)
	}
	mask := m.K()
	m.KORB(a, b, mask)
	return mask
}

// zeroWhere clears the lanes of the mask.
func (m *machine) zeroWhere(mask operand.Op, v vector) vector {
	if !m.wide() {
		return m.apply(m.VANDNPD, mask, v)
	}
	m.VXORPD(v, v, mask, v)
	return v
}

// replaceWhere overwrites the lanes of the mask.
func (m *machine) replaceWhere(mask operand.Op, v, with vector) {
	if m.wide() {
		m.VMOVAPD(with, mask, v)
	} else {
		m.VBLENDVPD(mask, with, v, v)
	}
}

// ifAny runs the body unless the mask is empty.
func (m *machine) ifAny(mask operand.Op, label string, body func()) {
	if m.wide() {
		m.KORTESTB(mask, mask)
	} else {
		m.VTESTPD(mask, mask)
	}
	m.JZ(operand.LabelRef(label))
	body()
	m.Label(label)
}

// selection moves the lanes of a mask to the front.
type selection struct {
	m     *machine
	order operand.Op   // the mask in AVX-512, a permutation in AVX2
	count reg.Register // of the selected lanes that lie within the list
}

// selecting prepares a selection, given how many elements the list has from this vector on.
func (m *machine) selecting(mask operand.Op, remaining reg.Register) selection {
	bits, valid := m.GP64(), m.GP64()
	s := selection{m, mask, bits}
	if m.wide() {
		m.KMOVB(mask, bits.As32())
	} else {
		m.VMOVMSKPD(mask, bits.As32())
		row := m.GP64()
		m.LEAQ(m.data(frontPermutations()...), valid)
		m.LEAQ(memory{Base: bits, Index: bits, Scale: 1}, row)
		m.ADDQ(row, row)
		s.order = m.load(memory{Base: valid, Index: row, Scale: 8})
	}
	// Lanes past the end come last, so it is enough not to count them.
	m.MOVL(operand.U32(m.lanes), valid.As32())
	m.CMPQ(remaining, valid)
	m.CMOVQLT(remaining, valid)
	m.BZHIQ(valid, bits, bits)
	m.POPCNTQ(bits, bits)
	return s
}

// store writes the selected lanes of v, which it may destroy, and anything after them.
func (s selection) store(v vector, to memory) {
	m := s.m
	if m.wide() {
		// Compressing straight to memory is very slow on some CPUs.
		v = m.load(v)
		m.VCOMPRESSPD(v, s.order, v)
	} else {
		v = m.apply(m.VPERMPS, s.order, v)
	}
	m.store(v, to)
}

// advance moves a pointer past the selected lanes.
func (s selection) advance(pointer reg.Register) {
	s.m.LEAQ(memory{Base: pointer, Index: s.count, Scale: 8}, pointer)
}

// frontPermutations returns, for each mask of four lanes, the 32-bit indices that put them in front.
func frontPermutations() []uint64 {
	table := make([]uint64, 16*4)
	for mask := range 16 {
		next := 4 * mask
		for lane := range uint64(4) {
			if mask>>lane&1 == 1 {
				table[next] = 2*lane | (2*lane+1)<<32
				next++
			}
		}
	}
	return table
}
