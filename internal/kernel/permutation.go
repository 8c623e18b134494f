package kernel

import (
	"math/bits"

	"girg/internal/random"
)

const (
	feistelRounds = 6
	// A Feistel network on few bits is visibly not uniform, so small ranges are shuffled.
	shuffleLimit = 1 << 12
	firstMix32   = 0x85ebca6b
	secondMix32  = 0xc2b2ae35
)

// Permutation is a keyed bijection of [0, n), any value of which is found without the others.
type Permutation struct {
	n                    uint64
	shuffled, unshuffled []uint16
	// The network works on (high, low) in [0, highRange) x [0, 2^lowBits), which is slightly more than n.
	keys               [feistelRounds]uint64
	lowBits, highRange uint64
}

// NewPermutation returns the permutation of [0, n) that the key selects.
func NewPermutation(n int, key random.Key) *Permutation {
	p := &Permutation{n: uint64(n)}
	stream := random.Stream{Key: key}
	if n <= shuffleLimit {
		p.shuffled = make([]uint16, n)
		for i := range p.shuffled {
			j := stream.Below(i + 1)
			p.shuffled[i] = p.shuffled[j]
			p.shuffled[j] = uint16(i)
		}
		p.unshuffled = make([]uint16, n)
		for i, image := range p.shuffled {
			p.unshuffled[image] = uint16(i)
		}
		return p
	}
	p.lowBits = uint64(bits.Len(uint(n)) / 2)
	p.highRange = (p.n-1)>>p.lowBits + 1
	for i := range p.keys {
		p.keys[i] = stream.Uint64() >> 32
	}
	return p
}

// Apply replaces each value by its image.
func (p *Permutation) Apply(values []uint64) { p.apply(values, p.shuffled, active.feistel, feistelGo) }

// Invert undoes Apply.
func (p *Permutation) Invert(values []uint64) {
	p.apply(values, p.unshuffled, active.unfeistel, unfeistelGo)
}

type network = func(values []uint64, keys *[feistelRounds]uint64, lowBits, highRange uint64)

func (p *Permutation) apply(values []uint64, table []uint16, many, one network) {
	if table != nil {
		for i, value := range values {
			values[i] = uint64(table[value])
		}
		return
	}
	many(padded(values), &p.keys, p.lowBits, p.highRange)
	// Walking on along the cycle until it re-enters [0, n) keeps the map a bijection.
	for values = fromFirstOutside(values, p.n); len(values) > 0; values = fromFirstOutside(values, p.n) {
		one(values[:1], &p.keys, p.lowBits, p.highRange)
	}
}

func fromFirstOutside(values []uint64, n uint64) []uint64 {
	for len(values) >= 4 && int64((values[0]-n)&(values[1]-n)&(values[2]-n)&(values[3]-n)) < 0 {
		values = values[4:]
	}
	for len(values) > 0 && values[0] < n {
		values = values[1:]
	}
	return values
}

// feistelGo takes all values through a pair of rounds at a time, so that their chains overlap.
func feistelGo(values []uint64, keys *[feistelRounds]uint64, lowBits, highRange uint64) {
	lowBits &= 63
	lowMask := uint64(1)<<lowBits - 1
	for round := 0; round < feistelRounds; round += 2 {
		first, second := keys[round], keys[round+1]
		for i, value := range values {
			low := value & lowMask
			high := value>>lowBits + scramble(low^first)*highRange>>32
			high = min(high, high-highRange)
			values[i] = high<<lowBits | low ^ scramble(high^second)&lowMask
		}
	}
}

func unfeistelGo(values []uint64, keys *[feistelRounds]uint64, lowBits, highRange uint64) {
	lowBits &= 63
	lowMask := uint64(1)<<lowBits - 1
	for round := feistelRounds - 2; round >= 0; round -= 2 {
		first, second := keys[round], keys[round+1]
		for i, value := range values {
			high := value >> lowBits
			low := (value ^ scramble(high^second)) & lowMask
			high -= scramble(low^first) * highRange >> 32
			values[i] = min(high, high+highRange)<<lowBits | low
		}
	}
}

// scramble hashes 32 bits to 32 with the multiplications that AVX2 has.
func scramble(x uint64) uint64 {
	x *= firstMix32
	x = uint64(uint32(x^x>>32)) * secondMix32
	return uint64(uint32(x ^ x>>32))
}
