package main

import (
	"strings"

	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"

	"girg/internal/random"
)

// longChains lists the routines whose turns are worth interleaving.
var longChains = map[string]bool{"log": true, "exp": true, "feistel": true, "unfeistel": true}

// mapping generates a loop over the named slices, as long as the last of them. setup runs once and
// returns the loop's body. The result is the routine's field in the table.
func (m *machine) mapping(name, signature, slices string, setup func() func(at []memory)) string {
	symbol := m.routine(name, signature)
	var bases []gotypes.Component
	var length gotypes.Component
	for _, slice := range strings.Fields(slices) {
		bases, length = append(bases, m.Param(slice).Base()), m.Param(slice).Len()
	}
	ways := 1
	if longChains[name] {
		ways = m.lanes / 2
	}
	m.each(length, bases, ways, setup())
	m.finish()
	return name + ": " + symbol
}

// inPlace generates a routine that replaces each value by a function of it.
func (m *machine) inPlace(name string, function func(vector) vector) string {
	return m.mapping(name, "(values []float64)", "values", func() func([]memory) {
		return func(at []memory) { m.store(function(at[0]), at[0]) }
	})
}

func (m *machine) elementwise() []string {
	return []string{
		m.mapping("uniforms", "(dst []float64, indices []uint64, start, tweak uint64, scale, offset float64)", "dst indices",
			func() func([]memory) {
				start, tweak := m.parameter("start"), m.parameter("tweak")
				scale, offset := m.parameter("scale"), m.parameter("offset")
				return func(at []memory) {
					u := m.uniform(m.addWords(m.mulWords(at[1], random.Gamma), start), tweak)
					m.store(m.add(m.mul(u, scale), offset), at[0])
				}
			}),
		m.mapping("affine", "(dst, src []float64, scale, offset, lo, hi float64)", "dst src", func() func([]memory) {
			scale, offset, lo, hi := m.parameter("scale"), m.parameter("offset"), m.parameter("lo"), m.parameter("hi")
			return func(at []memory) { m.store(m.min(m.max(m.add(m.mul(scale, at[1]), offset), lo), hi), at[0]) }
		}),
		m.windows(),
		m.prefetch(),
		m.inPlace("log", m.log),
		m.inPlace("exp", m.exp),
		m.mapping("invert", "(dst, src []float64)", "dst src", func() func([]memory) {
			return func(at []memory) { m.store(m.div(m.float(1), at[1]), at[0]) }
		}),
		m.mapping("rootSum", "(values []float64, shift float64)", "values", func() func([]memory) {
			shift := m.parameter("shift")
			return func(at []memory) { m.store(m.add(m.sqrt(at[0]), m.sqrt(m.add(shift, at[0]))), at[0]) }
		}),
		m.mapping("doubleSinh", "(dst, decays []float64)", "dst decays", func() func([]memory) {
			return func(at []memory) { m.store(m.sub(m.div(m.float(1), at[1]), at[1]), at[0]) }
		}),
		m.mapping("separations", "(xs, ys []float64, period float64)", "xs ys", func() func([]memory) {
			period := m.parameter("period")
			return func(at []memory) {
				x := m.load(at[0])
				lo, hi := m.min(x, at[1]), m.max(x, at[1])
				m.store(m.min(m.sub(hi, lo), m.add(m.sub(period, hi), lo)), at[0])
			}
		}),
		m.network("feistel", false),
		m.network("unfeistel", true),
		m.mapping("orientPairs", "(dst []int32, pairs []uint64)", "dst pairs", func() func([]memory) {
			return func(at []memory) {
				pairs := m.load(at[1])
				swapped := m.apply(m.VPSHUFD, pairs, operand.U8(0xb1))
				lo, hi := m.apply(m.VPMINUD, pairs, swapped), m.apply(m.VPMAXUD, pairs, swapped)
				m.store(m.or(m.right(lo, 32), m.left(hi, 32)), at[0])
			}
		}),
	}
}

func (m *machine) prefetch() string {
	name := m.routine("prefetch", "(array []float64, width int, ids []uint64)")
	array, width := m.integer(m.Param("array").Base()), m.integer(m.Param("width"))
	ids := m.integer(m.Param("ids").Base())
	m.repeat("id", m.integer(m.Param("ids").Len()), func() {
		index := m.copyOf(memory{Base: ids})
		m.IMULQ(width, index)
		m.PREFETCHT1(memory{Base: array, Index: index, Scale: 8})
		m.ADDQ(operand.U8(8), ids)
	})
	m.RET()
	return "prefetch: " + name
}

func (m *machine) network(name string, inverse bool) string {
	return m.mapping(name, "(values []uint64, keys *[6]uint64, lowBits, highRange uint64)", "values",
		func() func([]memory) { return m.feistel(inverse) })
}

func (m *machine) feistel(inverse bool) func([]memory) {
	lowBits, highRange := m.parameter("lowBits"), m.parameter("highRange")
	lowMask := m.pin(m.subWords(m.apply(m.VPSLLVQ, m.word(1), lowBits), m.word(1)))
	var keys [6]vector
	table := m.integer(m.Param("keys"))
	for i := range keys {
		keys[i] = m.pin(m.broadcast(memory{Base: table, Disp: 8 * i}))
	}
	scramble := func(x vector) vector {
		x = m.mulHalves(x, m.word(0x85ebca6b))
		x = m.mulHalves(m.xor(x, m.right(x, 32)), m.word(0xc2b2ae35))
		return m.xor(x, m.right(x, 32))
	}
	return func(at []memory) {
		high, low := m.apply(m.VPSRLVQ, at[0], lowBits), m.and(lowMask, at[0])
		step := func(round int) vector { return m.right(m.mulHalves(scramble(m.xor(low, keys[round])), highRange), 32) }
		flip := func(round int) vector { return m.xor(low, m.and(scramble(m.xor(high, keys[round])), lowMask)) }
		for round := 0; round < len(keys); round += 2 {
			if inverse {
				low = flip(len(keys) - 1 - round)
				high = m.apply(m.VPSUBD, high, step(len(keys)-2-round))
				high = m.apply(m.VPMINUD, high, m.apply(m.VPADDD, high, highRange))
			} else {
				high = m.addWords(high, step(round))
				high = m.apply(m.VPMINUD, high, m.apply(m.VPSUBD, high, highRange))
				low = flip(round + 1)
			}
		}
		m.store(m.or(m.apply(m.VPSLLVQ, high, lowBits), low), at[0])
	}
}
