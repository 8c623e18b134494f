package adjacency

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"girg/core/job"
)

func TestGroupConcurrentEqualsAppending(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 2))
	for _, size := range []struct{ lists, pairs int }{{0, 0}, {1, 50}, {7, 3000}, {300_000, 10}, {20_000, 150_000}} {
		pairs, want := make([]int64, 0, 2*size.pairs), make([][]int64, size.lists)
		for range size.pairs {
			list, value := source.IntN(source.IntN(size.lists)+1), source.Int64()>>source.IntN(63)
			pairs, want[list] = append(pairs, int64(list), value), append(want[list], value)
		}
		for _, sorted := range []bool{false, true} {
			for _, list := range want {
				if sorted {
					slices.Sort(list)
				}
			}
			for _, threads := range []int{1, 3} {
				lists, err := Group(job.WithThreads(t.Context(), threads), Grouping[int64]{
					Lists: size.lists, Pairs: size.pairs, Sorted: sorted,
					Read: func(lo, hi int, _ []int64) []int64 { return pairs[2*lo : 2*hi] },
				})
				require.NoError(t, err)
				require.Equal(t, size.lists, lists.Len())
				for i := range want {
					if !slices.Equal(want[i], lists.Of(i)) {
						require.Equal(t, want[i], lists.Of(i), "list %d of %+v", i, size)
					}
				}
				lists.Free()
			}
		}
	}
}
