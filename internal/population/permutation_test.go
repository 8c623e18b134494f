package population

import (
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/internal/oracle"
	"girg/internal/random"
)

// imagesOf applies a permutation to some evenly spaced values.
func imagesOf(p *permutation, first, step, count int) []uint64 {
	values := make([]uint64, count)
	for i := range values {
		values[i] = uint64(first + i*step)
	}
	p.apply(values)
	return values
}

func TestPermutationIsABijection(t *testing.T) {
	for _, n := range []int{0, 1, 2, 17, shuffleLimit, shuffleLimit + 1, 8191, 8192, 8193, 100_003, 1<<24 + 1} {
		seen := make([]bool, n)
		for _, image := range imagesOf(newPermutation(n, random.NewKey(uint64(n))), 0, 1, n) {
			seen[image] = true
		}
		require.Equal(t, -1, slices.Index(seen, false), "n = %d", n)
	}
}

var hugeRanges = []int{1<<31 + 1, 1<<32 - 1, 1 << 32, 1<<32 + 1, 1e12, 1<<40 - 1, 1 << 40}

// A random map would give these values some 30 collisions at n = 2^32. At any n, a round that lost a bit
// would give many.
func TestHugePermutationsHaveNoCollisions(t *testing.T) {
	const count = 1 << 18
	for _, n := range hugeRanges {
		p := newPermutation(n, random.NewKey(1))
		images := append(imagesOf(p, n-count, 1, count), imagesOf(p, 0, n/count-1, count)...)
		slices.Sort(images)
		assert.Less(t, images[len(images)-1], uint64(n))
		assert.Len(t, slices.Compact(images), 2*count, "n = %d", n)
	}
}

// uniformity tests the images of evenly spaced values: their high and their low bits, alone and in pairs.
func uniformity(p *permutation, step int) (err error) {
	n := int(p.n)
	images := imagesOf(p, 0, step, min(n/64, n/step, 50_000))
	high, low, place := make([]float64, len(images)), make([]float64, len(images)), make([]float64, len(images))
	for i, image := range images {
		high[i], low[i], place[i] = (float64(image)+0.5)/float64(n), (float64(image%96)+0.5)/96, float64(i)/float64(len(images))
	}
	residues := make([]int, 64*64)
	for i := 1; i < len(images); i += 2 {
		residues[images[i-1]%64*64+images[i]%64]++
	}
	return errors.Join(
		oracle.Uniform(high), oracle.Unrelated(place, high), oracle.Unrelated(low, high),
		oracle.Unrelated(high[1:], high), oracle.Unrelated(low[1:], high), oracle.EquallyLikely(residues),
	)
}

func TestPermutationsLookUniform(t *testing.T) {
	for _, n := range append([]int{3_000_017}, hugeRanges...) {
		p := newPermutation(n, random.NewKey(uint64(n)))
		for _, step := range []int{1, 64, n >> 16} {
			assert.NoError(t, uniformity(p, step), "n = %d, step %d", n, step)
		}
	}
	// With a high half of one value, the rounds only add a constant to the low half.
	weak := newPermutation(1<<30, random.NewKey(1))
	weak.network.LowBits, weak.network.HighRange = 30, 1
	assert.Error(t, uniformity(weak, 1))
}

// Two values that share a half of the network must not have images that tend to share one.
func TestImagesOfNeighboursVaryBetweenKeys(t *testing.T) {
	const keys = 30_000
	for _, n := range []int{shuffleLimit + 1, 100_003, 1 << 32, 1 << 40} {
		lowBits := newPermutation(n, random.Key{}).network.LowBits
		for _, step := range []int{1, 1 << lowBits} {
			first, gaps, sameLow := make([]float64, keys), make([]float64, keys), oracle.Count{Mean: keys / 64., Variance: keys / 64.}
			for key := range keys {
				images := imagesOf(newPermutation(n, random.NewKey(uint64(key))), 0, step, 2)
				first[key], gaps[key] = (float64(images[0])+0.5)/float64(n), float64((images[1]+uint64(n)-images[0])%uint64(n))/float64(n)
				if (images[0]^images[1])%64 == 0 {
					sameLow.Observed++
				}
			}
			assert.NoError(t, errors.Join(oracle.Unrelated(first, gaps), oracle.Unrelated(gaps, first), oracle.Counts("same low bits", sameLow)),
				"n = %d, step %d", n, step)
		}
	}
}
