package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type (
	vector = operand.Op // a register or a place in memory
	memory = operand.Mem
)

// machine emits arithmetic on vectors of 64-bit lanes, for one instruction set.
type machine struct {
	*build.Context
	name         string
	lanes        int
	constants    map[string]memory
	declarations *strings.Builder
	pinned       int // vector registers that hold a value for the whole routine
}

func (m *machine) wide() bool { return m.lanes == 8 }

// routine begins a function, declares it in Go and returns its name.
func (m *machine) routine(name, signature string) string {
	name += strings.ToUpper(m.name)
	fmt.Fprintf(m.declarations, "\n//go:noescape\nfunc %s%s\n", name, signature)
	m.Function(name)
	m.Attributes(attr.NOSPLIT)
	const table = "struct{Data []float64; Stride, Len int}"
	m.SignatureExpr("func" + strings.NewReplacer(
		"Table", table,
		"Metric", "struct{Scale, period, shorter, steepness float64; Axes int}",
		"Strip", "struct{Sources "+table+"; Tags []uint64; Starts []uint16}",
		"windowFrame", "struct{factor, root, linear, cubic, margin, middle, period, half, scale, cells float64}",
	).Replace(signature))
	m.pinned = 0
	return name
}

func (m *machine) finish() {
	m.VZEROUPPER()
	m.RET()
}

func address(c gotypes.Component) memory { return must(c.Resolve()).Addr }

func (m *machine) integer(c gotypes.Component) reg.Register { return m.Load(c, m.GP64()) }

func (m *machine) copyOf(from operand.Op) reg.Register {
	r := m.GP64()
	m.MOVQ(from, r)
	return r
}

func (m *machine) fresh() reg.VecVirtual {
	if m.wide() {
		return m.ZMM()
	}
	return m.YMM()
}

// data returns a read-only array, stored once.
func (m *machine) data(words ...uint64) memory {
	key := fmt.Sprint(words)
	if _, known := m.constants[key]; !known {
		m.constants[key] = m.StaticGlobal(fmt.Sprintf("constant%d", len(m.constants)))
		m.DataAttributes(attr.RODATA | attr.NOPTR)
		for i, word := range words {
			m.AddDatum(8*i, operand.U64(word))
		}
	}
	return m.constants[key]
}

// steps returns the vector 0, step, 2 step, ...
func (m *machine) steps(step uint64) vector { return m.series(0, step) }

func (m *machine) series(first, step uint64) vector {
	words := make([]uint64, m.lanes)
	for i := range words {
		words[i] = first + uint64(i)*step
	}
	return m.data(words...)
}

func (m *machine) word(value uint64) vector   { return m.series(value, 0) }
func (m *machine) float(value float64) vector { return m.word(math.Float64bits(value)) }

func (m *machine) broadcast(from memory) vector {
	v := m.fresh()
	m.VBROADCASTSD(from, v)
	return v
}

// pin keeps a value for a loop: in a register while AVX2 has enough, and then on the stack.
func (m *machine) pin(v vector) vector {
	if m.pinned++; m.wide() || m.pinned <= 6 {
		return m.load(v)
	}
	slot := m.AllocLocal(8 * m.lanes)
	m.store(v, slot)
	return slot
}

func (m *machine) parameter(name string) vector { return m.pin(m.broadcast(address(m.Param(name)))) }

func (m *machine) load(v vector) vector {
	if !operand.IsMem(v) {
		return v
	}
	loaded := m.fresh()
	m.VMOVUPD(v, loaded)
	return loaded
}

func (m *machine) store(v vector, to operand.Op) { m.VMOVUPD(m.load(v), to) }

func (m *machine) apply(instruction func(...operand.Op), a, b vector) vector {
	result := m.fresh()
	instruction(b, m.load(a), result)
	return result
}

func (m *machine) add(a, b vector) vector       { return m.apply(m.VADDPD, a, b) }
func (m *machine) sub(a, b vector) vector       { return m.apply(m.VSUBPD, a, b) }
func (m *machine) mul(a, b vector) vector       { return m.apply(m.VMULPD, a, b) }
func (m *machine) div(a, b vector) vector       { return m.apply(m.VDIVPD, a, b) }
func (m *machine) min(a, b vector) vector       { return m.apply(m.VMINPD, a, b) }
func (m *machine) max(a, b vector) vector       { return m.apply(m.VMAXPD, a, b) }
func (m *machine) and(a, b vector) vector       { return m.apply(m.VANDPD, a, b) }
func (m *machine) or(a, b vector) vector        { return m.apply(m.VORPD, a, b) }
func (m *machine) xor(a, b vector) vector       { return m.apply(m.VXORPD, a, b) }
func (m *machine) addWords(a, b vector) vector  { return m.apply(m.VPADDQ, a, b) }
func (m *machine) subWords(a, b vector) vector  { return m.apply(m.VPSUBQ, a, b) }
func (m *machine) mulHalves(a, b vector) vector { return m.apply(m.VPMULUDQ, a, b) }

func (m *machine) left(a vector, bits uint8) vector  { return m.apply(m.VPSLLQ, a, operand.U8(bits)) }
func (m *machine) right(a vector, bits uint8) vector { return m.apply(m.VPSRLQ, a, operand.U8(bits)) }

func (m *machine) sqrt(a vector) vector {
	result := m.fresh()
	m.VSQRTPD(a, result)
	return result
}

func (m *machine) mulWords(a vector, factor uint64) vector {
	if m.wide() {
		return m.apply(m.VPMULLQ, a, m.word(factor))
	}
	a = m.load(a)
	cross := m.addWords(m.mulHalves(m.right(a, 32), m.word(factor)), m.mulHalves(a, m.word(factor>>32)))
	return m.addWords(m.mulHalves(a, m.word(factor)), m.left(cross, 32))
}

// each runs the body for every vector of a slice, with the current vector of each base. The instructions
// of several turns are interleaved, because a long chain of dependent ones leaves the CPU idle.
func (m *machine) each(length gotypes.Component, bases []gotypes.Component, ways int, body func(at []memory)) {
	index, end := m.GP64(), m.integer(length)
	pointers := make([]reg.Register, len(bases))
	for i, base := range bases {
		pointers[i] = m.integer(base)
	}
	m.XORQ(index, index)
	for _, ways := range slices.Compact([]int{ways, 1}) {
		label := fmt.Sprintf("by%d", ways)
		last := m.GP64()
		m.LEAQ(memory{Base: end, Disp: -(ways - 1) * m.lanes}, last)
		m.JMP(operand.LabelRef(label + "_test"))
		m.Label(label)
		m.interleave(ways, func(way int) {
			at := make([]memory, len(bases))
			for i, pointer := range pointers {
				at[i] = memory{Base: pointer, Index: index, Scale: 8, Disp: 8 * m.lanes * way}
			}
			body(at)
		})
		m.ADDQ(operand.U8(ways*m.lanes), index)
		m.Label(label + "_test")
		m.CMPQ(index, last)
		m.JL(operand.LabelRef(label))
	}
}

// interleave emits several independent copies of some code, an instruction of each in turn.
func (m *machine) interleave(ways int, emit func(way int)) {
	functions := must(m.Result()).Functions()
	function := functions[len(functions)-1]
	start := len(function.Nodes)
	for way := range ways {
		emit(way)
	}
	copies := slices.Clone(function.Nodes[start:])
	length := len(copies) / ways
	for i := range copies {
		function.Nodes[start+i] = copies[i%ways*length+i/ways]
	}
}
