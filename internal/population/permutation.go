package population

import (
	"math/bits"

	"girg/internal/kernel"
	"girg/internal/random"
)

const (
	// A Feistel network on few bits is visibly not uniform, so small ranges are shuffled.
	shuffleLimit = 1 << 12
	// highBits bounds the network's high half, whose rounds spread 16 random bits over its range.
	highBits = 12
)

// permutation is a keyed bijection of [0, n), any value of which is found without the others.
type permutation struct {
	n        uint64
	shuffled []uint16
	network  kernel.Feistel // on slightly more than n numbers
}

func newPermutation(n int, key random.Key) *permutation {
	p, stream := &permutation{n: uint64(n)}, random.Stream{Key: key}
	if n <= shuffleLimit {
		p.shuffled = make([]uint16, n)
		for i := range p.shuffled {
			j := stream.Below(i + 1)
			p.shuffled[i] = p.shuffled[j]
			p.shuffled[j] = uint16(i)
		}
		return p
	}
	length := bits.Len(uint(n))
	lowBits := max(length/2, length-highBits)
	p.network = kernel.Feistel{LowBits: uint32(lowBits), HighRange: uint32((n-1)>>lowBits + 1)}
	for i := range p.network.Keys {
		p.network.Keys[i] = uint32(stream.Uint64())
	}
	return p
}

// apply replaces each value by its image.
func (p *permutation) apply(values []uint64) {
	if p.shuffled != nil {
		for i, value := range values {
			values[i] = uint64(p.shuffled[value])
		}
		return
	}
	p.network.Apply(values)
	// Walking on along the cycle until it re-enters [0, n) keeps the map a bijection.
	for values = fromFirstOutside(values, p.n); len(values) > 0; values = fromFirstOutside(values, p.n) {
		p.network.Apply(values[:1])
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
