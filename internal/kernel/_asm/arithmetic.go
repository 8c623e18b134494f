package main

import (
	"cmp"
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Arithmetic on vectors. A name that ends in 64 works on lanes of 64 bits, and the others on lanes of 32.

func (m *machine) fresh() reg.VecVirtual {
	if m.wide() {
		return m.ZMM()
	}
	return m.YMM()
}

// lowerHalf returns the lower half of a register.
func (m *machine) lowerHalf(v reg.VecVirtual) reg.Register {
	if m.wide() {
		return v.AsY()
	}
	return v.AsX()
}

// data returns a read-only array, stored once.
func (m *machine) data(words []uint32) memory {
	key := fmt.Sprint(words)
	if _, known := m.constants[key]; !known {
		m.constants[key] = m.StaticGlobal(fmt.Sprintf("constant%d", len(m.constants)))
		m.DataAttributes(attr.RODATA | attr.NOPTR)
		for i := 0; i < len(words); i += 2 {
			m.AddDatum(4*i, operand.U64(uint64(words[i+1])<<32|uint64(words[i])))
		}
	}
	return m.constants[key]
}

// byLane returns a constant vector.
func (m *machine) byLane(value func(lane int) uint32) vector {
	words := make([]uint32, m.lanes)
	for lane := range words {
		words[lane] = value(lane)
	}
	return m.data(words)
}

func (m *machine) byLane64(value func(lane int) uint64) vector {
	return m.byLane(func(lane int) uint32 { return uint32(value(lane/2) >> (lane % 2 * 32)) })
}

func (m *machine) word(x uint32) vector     { return m.byLane(func(int) uint32 { return x }) }
func (m *machine) word64(x uint64) vector   { return m.byLane64(func(int) uint64 { return x }) }
func (m *machine) float(x float32) vector   { return m.word(math.Float32bits(x)) }
func (m *machine) float64(x float64) vector { return m.word64(math.Float64bits(x)) }

// pin keeps a value for a loop: in a register while there are enough, and then on the stack.
func (m *machine) pin(v vector) vector {
	if m.registers--; m.wide() || m.registers >= 0 {
		return m.load(v)
	}
	slot := m.AllocLocal(m.vectorBytes())
	m.store(v, slot)
	return slot
}

// pinned pins a value of 32 bits from memory in every lane, and parameter64 a parameter of 64.
func (m *machine) pinned(from memory) vector { return m.pin(m.broadcast(from)) }

func (m *machine) parameter64(name string) vector {
	return m.pin(m.convert(m.VBROADCASTSD, address(m.Param(name))))
}

func (m *machine) broadcast(from memory) vector { return m.convert(m.VBROADCASTSS, from) }

func (m *machine) load(v vector) vector {
	if !operand.IsMem(v) {
		return v
	}
	return m.convert(m.VMOVUPS, v)
}

func (m *machine) store(v vector, to operand.Op) { m.VMOVUPS(m.load(v), to) }

// convert emits an instruction with one operand, and apply one with two.
func (m *machine) convert(instruction func(...operand.Op), a vector) vector {
	result := m.fresh()
	instruction(a, result)
	return result
}

func (m *machine) apply(instruction func(...operand.Op), a, b vector) vector {
	result := m.fresh()
	instruction(b, m.load(a), result)
	return result
}

func (m *machine) add(a, b vector) vector { return m.apply(m.VADDPS, a, b) }
func (m *machine) sub(a, b vector) vector { return m.apply(m.VSUBPS, a, b) }
func (m *machine) mul(a, b vector) vector { return m.apply(m.VMULPS, a, b) }
func (m *machine) div(a, b vector) vector { return m.apply(m.VDIVPS, a, b) }
func (m *machine) sqrt(a vector) vector   { return m.convert(m.VSQRTPS, a) }
func (m *machine) abs(a vector) vector    { return m.and(a, m.word(math.MaxInt32)) }

func (m *machine) clamp(a, lo, hi vector) vector {
	return m.apply(m.VMINPS, m.apply(m.VMAXPS, a, lo), hi)
}

// lesser and greater compare signed integers.
func (m *machine) lesser(a, b vector) vector  { return m.apply(m.VPMINSD, a, b) }
func (m *machine) greater(a, b vector) vector { return m.apply(m.VPMAXSD, a, b) }

func (m *machine) toFloat(a vector) vector { return m.convert(m.VCVTDQ2PS, a) }
func (m *machine) toWord(a vector) vector  { return m.convert(m.VCVTTPS2DQ, a) }

func (m *machine) and(a, b vector) vector      { return m.apply(m.VANDPS, a, b) }
func (m *machine) or(a, b vector) vector       { return m.apply(m.VORPS, a, b) }
func (m *machine) xor(a, b vector) vector      { return m.apply(m.VXORPS, a, b) }
func (m *machine) addWords(a, b vector) vector { return m.apply(m.VPADDD, a, b) }
func (m *machine) subWords(a, b vector) vector { return m.apply(m.VPSUBD, a, b) }
func (m *machine) mulWords(a, b vector) vector { return m.apply(m.VPMULLD, a, b) }

func (m *machine) left(a vector, bits uint8) vector  { return m.apply(m.VPSLLD, a, operand.U8(bits)) }
func (m *machine) right(a vector, bits uint8) vector { return m.apply(m.VPSRLD, a, operand.U8(bits)) }

// permute returns the lanes of a that the indices name.
func (m *machine) permute(a, indices vector) vector { return m.apply(m.VPERMD, indices, a) }

func (m *machine) add64(a, b vector) vector      { return m.apply(m.VADDPD, a, b) }
func (m *machine) sub64(a, b vector) vector      { return m.apply(m.VSUBPD, a, b) }
func (m *machine) mul64(a, b vector) vector      { return m.apply(m.VMULPD, a, b) }
func (m *machine) addWords64(a, b vector) vector { return m.apply(m.VPADDQ, a, b) }

func (m *machine) left64(a vector, bits uint8) vector  { return m.apply(m.VPSLLQ, a, operand.U8(bits)) }
func (m *machine) right64(a vector, bits uint8) vector { return m.apply(m.VPSRLQ, a, operand.U8(bits)) }

func (m *machine) mulWords64(a vector, factor uint64) vector {
	if m.wide() {
		return m.apply(m.VPMULLQ, a, m.word64(factor))
	}
	a = m.load(a)
	times := func(a vector, factor uint64) vector { return m.apply(m.VPMULUDQ, a, m.word64(factor)) }
	cross := m.addWords64(times(m.right64(a, 32), factor), times(a, factor>>32))
	return m.addWords64(times(a, factor), m.left64(cross, 32))
}

// narrowed applies a function to the two vectors of float64 at a place, and joins the results as float32.
func (m *machine) narrowed(at memory, function func(vector) vector) vector {
	var halves [2]reg.VecVirtual
	for i := range halves {
		halves[i] = m.fresh()
		result := function(at.Offset(i * m.vectorBytes()))
		if m.wide() {
			m.VCVTPD2PS(result, m.lowerHalf(halves[i]))
		} else {
			m.VCVTPD2PSY(result, m.lowerHalf(halves[i]))
		}
	}
	joined := m.fresh()
	if m.wide() {
		m.VINSERTF64X4(operand.U8(1), m.lowerHalf(halves[1]), halves[0], joined)
	} else {
		m.VINSERTF128(operand.U8(1), m.lowerHalf(halves[1]), halves[0], joined)
	}
	return joined
}

// gather returns the words at base + scale * index. The scale is 4 unless the base has one.
func (m *machine) gather(base memory, indices vector) vector {
	base.Index, base.Scale = indices.(reg.Register), cmp.Or(base.Scale, 4)
	// The zeros cut the dependence on whatever the register held.
	result := m.load(m.word(0))
	if m.wide() {
		all := m.K()
		m.KXNORW(reg.K0, reg.K0, all)
		m.VPGATHERDD(base, all, result)
	} else {
		m.VPGATHERDD(m.load(m.word(math.MaxUint32)), base, result)
	}
	return result
}
