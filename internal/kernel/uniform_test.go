package kernel_test

import (
	"errors"
	"fmt"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/assert"

	"girg/internal/kernel"
	"girg/internal/oracle"
	"girg/internal/random"
)

// pairHash gives the pairs of a table their 31 bits, for the next keys of a stream.
type pairHash func(keys *random.Stream) func(pair uint32) uint32

func uniformBits(keys *random.Stream) func(uint32) uint32 {
	var s kernel.Screen
	s.Rekey(keys)
	return s.UniformBits
}

// The numbers of a square of pairs, by target and source.
const side = 512

type square [side][side]uint32

func (s *square) fill(hash func(uint32) uint32, source, target int) {
	for t := range s {
		for i := range s[t] {
			s[t][i] = hash(kernel.Pair(source+i, target+t))
		}
	}
}

// step leads from a pair to one with another source and target, and with -1 keys to the keys before.
type step struct{ source, target, keys int }

// neighbourhoods lists groups of pairs that must be independent.
func neighbourhoods() map[string][]step {
	groups := map[string][]step{
		"successive keys":          {{}, {keys: -1}},
		"successive keys, 2 by 2":  {{}, {source: 1}, {keys: -1}, {source: 1, keys: -1}},
		"four sources of a target": {{}, {source: 1}, {source: 2}, {source: 3}},
		"four targets of a source": {{}, {target: 1}, {target: 2}, {target: 3}},
		"a triangle's three sides": {{}, {target: 1}, {source: 1, target: 1}},
	}
	for _, lag := range []int{1, 2, 3, 8, 16, 55, 256} {
		groups[fmt.Sprint("sources ", lag, " apart")] = []step{{}, {source: lag}}
		groups[fmt.Sprint("targets ", lag, " apart")] = []step{{}, {target: lag}}
		groups[fmt.Sprint("2 by 2, ", lag, " apart")] = []step{{}, {source: lag}, {target: lag}, {source: lag, target: lag}}
	}
	return groups
}

// independence tests the joint distribution of the leading bits in disjoint groups of pairs, and that
// of the octaves, since most trials turn on a small number.
func independence(hash pairHash, group []step) error {
	const rounds, cellBits = 16, 12
	keys, each, wide, tall := random.Stream{Key: random.NewKey(1)}, cellBits/len(group), 1, 1
	for _, s := range group {
		wide, tall = max(wide, s.source+1), max(tall, s.target+1)
	}
	// A group begins where it cannot meet another: a lag leaves the rows in between for further groups.
	begins := func(i, extent int) bool {
		if extent <= 4 {
			return i%extent == 0 && i+extent <= side
		}
		return i/(extent-1)%2 == 0 && i+extent <= side
	}
	cells, squares := make([]int, 1<<cellBits), new([2]square)
	octaves, groups := make([]oracle.Count, 12), 0.0
	for round := range rounds {
		for i := range squares {
			if i == 1 || group[len(group)-1].keys != 0 {
				squares[i].fill(hash(&keys), 500*round, 16_000-900*round)
			}
		}
		for target := range side {
			if !begins(target, tall) {
				continue
			}
			for source := range side {
				if !begins(source, wide) {
					continue
				}
				cell, union := 0, uint32(0)
				for _, s := range group {
					number := squares[1+s.keys][target+s.target][source+s.source]
					cell, union = cell<<each|int(number>>(31-each)), union|number
				}
				cells[cell]++
				octaves[min(bits.LeadingZeros32(union)-1, len(octaves)-1)].Observed++
				groups++
			}
		}
	}
	for i, left := 0, groups; i < len(octaves); i++ {
		octaves[i].Mean = left
		if left /= float64(int(1) << len(group)); i+1 < len(octaves) {
			octaves[i].Mean -= left
		}
		octaves[i].Variance = octaves[i].Mean * (1 - octaves[i].Mean/groups)
	}
	return errors.Join(oracle.EquallyLikely(cells), oracle.Counts("octave of the greatest", octaves...))
}

func TestNeighbouringPairsHaveIndependentNumbers(t *testing.T) {
	for name, group := range neighbourhoods() {
		assert.NoError(t, independence(uniformBits, group), name)
	}
}

func TestIndependenceTestNoticesAWeakerHash(t *testing.T) {
	lacksARound := func(keys *random.Stream) func(uint32) uint32 {
		key := uint32(keys.Uint64())
		return func(pair uint32) uint32 {
			x := pair*kernel.FirstPairMix + key
			return (x ^ x>>16) * kernel.SecondPairMix >> 1
		}
	}
	keyedLast := func(keys *random.Stream) func(uint32) uint32 {
		key, fixed := uint32(keys.Uint64())>>1, new(kernel.Screen)
		return func(pair uint32) uint32 { return fixed.UniformBits(pair) ^ key }
	}
	groups := neighbourhoods()
	assert.Error(t, independence(lacksARound, groups["2 by 2, 1 apart"]))
	assert.Error(t, independence(lacksARound, groups["four targets of a source"]))
	assert.Error(t, independence(keyedLast, groups["successive keys"]))
}
