package succinct

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// These tests reach the values of graphs too large to build.

func TestCodeHoldsEveryClass(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 2))
	var counts histogram
	var values []int
	for class := range classes {
		counts[class] = 1 << (classes - class) // Huffman's code would be far longer than maxCodeword
		values = append(values, 1<<class>>1, 1<<class-1, source.IntN(1<<class))
	}
	var c code
	require.True(t, c.assign(counts.fit()))
	bits, err := newBitString(64 * len(values))
	require.NoError(t, err)
	w := bitWriter{to: bits}
	for _, value := range values {
		c.write(&w, value)
	}
	w.flush()
	position := 0
	for _, want := range values {
		got, next := c.read(bits, position)
		require.Equal(t, []int{want, position + c.size(want)}, []int{got, next})
		position = next
	}
}

func TestFitIsOptimalForPowersOfTwo(t *testing.T) {
	counts := histogram{8, 0, 1, 4, 2, 1}
	require.Equal(t, [classes]uint8{1, 0, 4, 2, 3, 4}, counts.fit())
}

func TestIndexSelectsAmongRecordsOfAnySize(t *testing.T) {
	source := rand.New(rand.NewPCG(3, 4))
	for _, largest := range []int{1, 2, 8, 45} {
		positions := make([]int64, 1000)
		for v := 1; v < len(positions); v++ {
			positions[v] = positions[v-1] + 1 + source.Int64N(1<<source.IntN(largest))
		}
		x, err := newIndex(t.Context(), positions)
		require.NoError(t, err)
		for v, want := range positions {
			require.EqualValues(t, want, x.position(v))
		}
	}
}
