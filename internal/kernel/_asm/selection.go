package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// mask marks some lanes: it is a mask register in AVX-512, and the sign bits of a vector in AVX2.
type mask = operand.Op

// atMost marks the lanes in which a <= b.
func (m *machine) atMost(a, b vector) mask {
	const lessOrEqual = 0x12
	result := m.freshMask()
	m.VCMPPS(operand.U8(lessOrEqual), b, m.load(a), result)
	return result
}

// negative marks the lanes whose sign bit is set.
func (m *machine) negative(a vector) mask {
	if !m.wide() {
		return a
	}
	result := m.K()
	m.VPMOVD2M(a, result)
	return result
}

func (m *machine) freshMask() mask {
	if m.wide() {
		return m.K()
	}
	return m.fresh()
}

func (m *machine) either(a, b mask) mask {
	if !m.wide() {
		return m.or(a, b)
	}
	result := m.K()
	m.KORW(a, b, result)
	return result
}

func (m *machine) both(a, b mask) mask {
	if !m.wide() {
		return m.and(a, b)
	}
	result := m.K()
	m.KANDW(a, b, result)
	return result
}

// except marks the lanes of a that b leaves out.
func (m *machine) except(a, b mask) mask {
	if !m.wide() {
		return m.apply(m.VANDNPS, b, a)
	}
	result := m.K()
	m.KANDNW(a, b, result)
	return result
}

// choose takes the marked lanes from a, and the others from b.
func (m *machine) choose(marked mask, a, b vector) vector {
	result := m.fresh()
	if m.wide() {
		m.VBLENDMPS(a, m.load(b), marked, result)
	} else {
		m.VBLENDVPS(marked, a, m.load(b), result)
	}
	return result
}

// bitsOf returns a bit for each lane.
func (m *machine) bitsOf(marked mask) reg.GPVirtual {
	bits := m.GP64()
	if m.wide() {
		m.KMOVW(marked, bits.As32())
	} else {
		m.VMOVMSKPS(marked, bits.As32())
	}
	return bits
}

// lanesInUse returns how many lanes a vector at the index has before the end.
func (m *machine) lanesInUse(index reg.Register, end operand.Op) reg.Register {
	left, all := m.copyOf(end), m.GP64()
	m.SUBQ(index, left)
	m.MOVL(operand.U32(m.lanes), all.As32())
	m.CMPQ(left, all)
	m.CMOVQGT(all, left)
	return left
}

// selection moves the marked lanes to the front.
type selection struct {
	m     *machine
	order operand.Op   // the mask in AVX-512, a permutation in AVX2
	count reg.Register // of the marked lanes that are in use
}

// selecting prepares a selection among the first lanes, or with nil among all. The others come last, so it is
// enough not to count them.
func (m *machine) selecting(marked mask, inUse reg.Register) selection {
	return m.selectingBits(m.bitsOf(marked), marked, inUse)
}

// selectingBits is selecting for the bits of a mask, which may itself be nil.
func (m *machine) selectingBits(bits reg.GPVirtual, marked mask, inUse reg.Register) selection {
	if marked == nil && m.wide() {
		marked = m.K()
		m.KMOVW(bits.As32(), marked)
	}
	count := m.GP64()
	s := selection{m, marked, count}
	if inUse == nil {
		m.POPCNTQ(bits, count)
	} else {
		m.BZHIQ(inUse, bits, count)
		m.POPCNTQ(count, count)
	}
	if !m.wide() {
		m.SHLQ(operand.U8(5), bits)
		s.order = m.load(memory{Base: m.addressOf(m.data(frontPermutations())), Index: bits, Scale: 1})
	}
	return s
}

// store writes the selected lanes of v, and anything after them.
func (s selection) store(v vector, to memory) {
	m := s.m
	if !m.wide() {
		m.store(m.permute(v, s.order), to)
		return
	}
	// Compressing straight to memory is very slow on some CPUs.
	packed := m.fresh()
	m.VCOMPRESSPS_Z(m.load(v), s.order, packed)
	m.store(packed, to)
}

// advance moves a pointer past the selected lanes.
func (s selection) advance(pointer reg.Register) {
	s.m.LEAQ(memory{Base: pointer, Index: s.count, Scale: 4}, pointer)
}

// frontPermutations returns, for each mask of eight lanes, the indices that name its lanes first.
func frontPermutations() []uint32 {
	table := make([]uint32, 8*256)
	for marked := range 256 {
		next := 8 * marked
		for lane := range uint32(8) {
			if marked>>lane&1 == 1 {
				table[next] = lane
				next++
			}
		}
	}
	return table
}
