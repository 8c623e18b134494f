package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"

	"girg/internal/fmath"
	"girg/internal/kernel"
	"girg/internal/random"
)

type body = func(at []memory)

func (m *machine) elementwise() []string {
	half := m.lanes / 2
	inPlace := func(name string, function func(vector) vector) string {
		return m.mapping(mapping{name, "(values []float64)", "values:8", half, 4}, func() body {
			return func(at []memory) { m.store(function(at[0]), at[0]) }
		})
	}
	return []string{
		m.mapping(mapping{"count", "(dst []uint64, first int)", "dst:8", half, 1}, func() body {
			next := m.addWords64(m.parameter64("first"), m.byLane64(func(lane int) uint64 { return uint64(lane) }))
			return func(at []memory) {
				m.store(next, at[0])
				m.VPADDQ(m.word64(uint64(half)), next, next)
			}
		}),
		m.mapping(mapping{
			"uniforms", "(dst []float64, indices []uint64, start, tweak uint64, scale, offset float64)", "dst:8 indices:8", half, 4,
		}, func() body {
			start, tweak, scale, offset := m.parameter64("start"), m.parameter64("tweak"), m.parameter64("scale"), m.parameter64("offset")
			return func(at []memory) {
				uniform := m.uniform64(m.addWords64(m.mulWords64(at[1], random.Gamma), start), tweak)
				m.store(m.add64(m.mul64(uniform, scale), offset), at[0])
			}
		}),
		m.mapping(mapping{"sequence", "(dst []float64, start, tweak uint64, scale, offset float64)", "dst:8", kernel.Slack, 1}, m.sequence),
		m.mapping(mapping{"affine", "(dst, src []float64, scale, offset, lo, hi float64)", "dst:8 src:8", half, 1}, func() body {
			scale, offset, lo, hi := m.parameter64("scale"), m.parameter64("offset"), m.parameter64("lo"), m.parameter64("hi")
			return func(at []memory) {
				m.store(m.apply(m.VMINPD, m.apply(m.VMAXPD, m.add64(m.mul64(scale, at[1]), offset), lo), hi), at[0])
			}
		}),
		inPlace("log", m.log64),
		inPlace("exp", m.exp64),
		m.mapping(mapping{"rootSum", "(values []float64, shift float64)", "values:8", half, 1}, func() body {
			shift := m.parameter64("shift")
			return func(at []memory) {
				m.store(m.add64(m.convert(m.VSQRTPD, at[0]), m.convert(m.VSQRTPD, m.add64(shift, at[0]))), at[0])
			}
		}),
		m.mapping(mapping{"roughExp", "(dst []float32, src []float64, scale, offset float64)", "dst:4 src:8", m.lanes, 4}, func() body {
			scale, offset := m.parameter64("scale"), m.parameter64("offset")
			return func(at []memory) {
				m.store(m.exp2(m.narrowed(at[1], func(x vector) vector { return m.add64(m.mul64(scale, x), offset) })), at[0])
			}
		}),
		m.mapping(mapping{"recenter", "(dst []float32, src []float64, middle, period, turns float64)", "dst:4 src:8", m.lanes, 1}, m.recenter),
		m.mapping(mapping{"truncate", "(dst []uint32, src []uint64)", "dst:4 src:8", half, 1}, func() body {
			evens := m.pin(m.byLane(func(lane int) uint32 { return uint32(2 * lane % m.lanes) }))
			return func(at []memory) {
				packed := m.fresh()
				m.VPERMD(at[1], evens, packed)
				m.VMOVUPS(m.lowerHalf(packed), at[0])
			}
		}),
		m.mapping(mapping{"gather", "(dst []uint32, column *Column, rows []uint32, shift uint32)", "dst:4 rows:4", m.lanes, 1}, func() body {
			column, shift := m.integer("column"), m.pinned(address(m.Param("shift")))
			return func(at []memory) {
				m.store(m.gather(memory{Base: column}, m.row(m.apply(m.VPSRLVD, at[1], shift))), at[0])
			}
		}),
		m.mapping(mapping{"prefetch", "(array []float64, step int, indices []uint64)", "indices:8", 1, 1}, func() body {
			array, step := m.base("array"), m.integer("step")
			return func(at []memory) {
				index := m.copyOf(at[0])
				m.IMULQ(step, index)
				m.PREFETCHT0(memory{Base: array, Index: index, Scale: 8})
			}
		}),
		m.mapping(mapping{"orient", "(dst []int32, us, vs []uint32)", "dst:8 us:4 vs:4", half, 2}, func() body {
			return func(at []memory) {
				u, v := m.convert(m.VPMOVZXDQ, at[1]), m.convert(m.VPMOVZXDQ, at[2])
				m.store(m.or(m.apply(m.VPMINUD, u, v), m.left64(m.apply(m.VPMAXUD, u, v), 32)), at[0])
			}
		}),
	}
}

// row returns the row in the low 16 bits. Lanes that are not in use may hold anything, so it is kept within a table.
func (m *machine) row(words vector) vector {
	return m.lesser(m.and(words, m.word(0xffff)), m.word(kernel.TableRows-1))
}

// sequence interleaves the vectors of a turn itself, as they share a state.
func (m *machine) sequence() body {
	half := m.lanes / 2
	m.registers = 1
	state := m.addWords64(m.parameter64("start"), m.byLane64(func(lane int) uint64 { return uint64(lane) * random.Gamma }))
	tweak, scale, offset := m.parameter64("tweak"), m.parameter64("scale"), m.parameter64("offset")
	ahead := func(indices int) vector { return m.word64(uint64(indices) * random.Gamma) }
	return func(at []memory) {
		m.interleave(kernel.Slack/half, func(way int) {
			uniform := m.uniform64(m.addWords64(state, ahead(way*half)), tweak)
			m.store(m.add64(m.mul64(uniform, scale), offset), at[0].Offset(way*m.vectorBytes()))
		})
		m.VPADDQ(ahead(kernel.Slack), state, state)
	}
}

func (m *machine) recenter() body {
	middle, period, turns := m.parameter64("middle"), m.parameter64("period"), m.parameter64("turns")
	return func(at []memory) {
		m.store(m.narrowed(at[1], func(x vector) vector {
			x = m.sub64(x, middle)
			whole := m.sub64(m.add64(m.mul64(x, turns), m.float64(fmath.RoundingShift)), m.float64(fmath.RoundingShift))
			return m.sub64(x, m.mul64(whole, period))
		}), at[0])
	}
}

// feistel takes two vectors of values in a turn. The first has the even lanes, and the second the odd.
func (m *machine) feistel() string {
	return m.mapping(mapping{"feistel", "(f *Feistel, values []uint64)", "values:8", m.lanes, 3}, func() body {
		f := m.integer("f")
		lowBits := m.broadcast(field[kernel.Feistel](f, "LowBits"))
		highRange, dropped := m.pinned(field[kernel.Feistel](f, "HighRange")), m.pin(m.subWords(m.word(32), lowBits))
		lowMask := m.pin(m.apply(m.VPSRLVD, m.word(math.MaxUint32), dropped))
		lowBits = m.pin(m.right64(lowBits, 32))
		var keys [len(kernel.Feistel{}.Keys)]vector
		for i := range keys {
			keys[i] = m.pinned(field[kernel.Feistel](f, "Keys").Offset(4 * i))
		}
		scramble := func(x vector) vector {
			x = m.mulWords(x, m.word(kernel.FirstRoundMix))
			return m.mulWords(m.xor(x, m.right(x, 15)), m.word(kernel.SecondRoundMix))
		}
		lowWord := func(x vector) vector { return m.and(x, m.word64(math.MaxUint32)) }
		return func(at []memory) {
			even, odd := at[0], at[0].Offset(m.vectorBytes())
			low := m.and(m.or(lowWord(even), m.left64(odd, 32)), lowMask)
			high := m.or(m.apply(m.VPSRLVQ, even, lowBits), m.left64(m.apply(m.VPSRLVQ, odd, lowBits), 32))
			for round := 0; round < len(keys); round += 2 {
				high = m.addWords(high, m.right(m.mulWords(m.right(scramble(m.xor(low, keys[round])), 16), highRange), 16))
				high = m.apply(m.VPMINUD, high, m.subWords(high, highRange))
				low = m.xor(low, m.apply(m.VPSRLVD, scramble(m.xor(high, keys[round+1])), dropped))
			}
			m.store(m.or(m.apply(m.VPSLLVQ, lowWord(high), lowBits), lowWord(low)), even)
			m.store(m.or(m.apply(m.VPSLLVQ, m.right64(high, 32), lowBits), m.right64(low, 32)), odd)
		}
	})
}

func (m *machine) accumulate() string {
	return m.mapping(mapping{"accumulate", "(values []uint32)", "values:4", m.lanes, 1}, func() body {
		carry, last := m.load(m.word(0)), m.pin(m.word(uint32(m.lanes-1)))
		return func(at []memory) {
			// First within groups of four lanes, where shifts are quick; then each group adds those before it.
			sums := m.load(at[0])
			for _, bytes := range []uint8{4, 8} {
				shifted := m.fresh()
				m.VPSLLDQ(operand.U8(bytes), sums, shifted)
				sums = m.addWords(sums, shifted)
			}
			for group := 4; group < m.lanes; group *= 2 {
				before := m.byLane(func(lane int) uint32 { return uint32(max(0, lane|3-group)) })
				exists := m.byLane(func(lane int) uint32 { return -uint32(min(1, lane/group)) })
				sums = m.addWords(sums, m.and(m.permute(sums, before), exists))
			}
			m.store(m.addWords(sums, carry), at[0])
			m.VPADDD(m.permute(sums, last), carry, carry)
		}
	})
}
