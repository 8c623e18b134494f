package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// someVisits returns the ends of whole groups of visits from a start on, and the masses that they sum up.
func someVisits(f *fence, r *rand.Rand, start uint32, groups int) (ends, masses []uint32) {
	const greatest = MaxMass / RateUnit
	limit := oneOf[uint32](r, 3, 1<<20, greatest)
	ends = exactly(f, groups*GroupSize, func() uint32 {
		mass := oneOf(r, 0, limit, r.Uint32N(limit))
		start, masses = start+mass, append(masses, mass)
		return start
	})
	return ends, masses
}

// someJumps returns jumps of which many, or few, fit into a visit.
func someJumps(f *fence, r *rand.Rand, n int) []uint32 {
	limit := oneOf[uint32](r, 2, 1<<20, 37/RateUnit)
	return exactly(f, n, func() uint32 { return oneOf(r, 1, limit, 1+r.Uint32N(limit)) })
}

// someStart is often just before a point at which signed or unsigned sums wrap.
func someStart(r *rand.Rand) uint32 { return oneOf(r, 0, 1<<31-5, 1<<32-5, r.Uint32()) }

func TestFindAgrees(t *testing.T) {
	requireSameOnEveryPath(t, func(f *fence, r *rand.Rand, n int) [][]byte {
		h, start := &fenced[Hits](f, 1)[0], someStart(r)
		ends, _ := someVisits(f, r, start, oneOf(r, n%4, n/2))
		jumps := someJumps(f, r, oneOf(r, n, n%3, JumpBatch, JumpBatch+n))
		h.Point, h.Next, h.Len = start+r.Uint32N(3), 0, 5
		var results [][]byte
		for range 3 { // the later calls resume where the jumps ran out
			h.Find(ends, jumps)
			results = append(results, counts(int(h.Point), h.Next, h.Len), bytesOf(slices.Concat(h.Visits[:h.Len], h.Points[:h.Len])))
		}
		return results
	})
}

// The reference counts in 64 bits, where no sum wraps.
func TestFindPutsEveryHitInItsVisit(t *testing.T) {
	r, f, wraps, resumptions := newRandom(), &fence{t: t}, 0, 0
	for range 200 {
		f.next = 0
		start := someStart(r)
		ends, masses := someVisits(f, r, start, 1+r.IntN(Enough/GroupSize))
		jumps := someJumps(f, r, 3*JumpBatch)

		var want, got [][2]uint32
		point, end := uint64(start), uint64(start)
		for visit, mass := range masses {
			for end += uint64(mass); point < end && len(want) < len(jumps); point += uint64(jumps[len(want)-1]) {
				want = append(want, [2]uint32{uint32(visit), uint32(point)})
			}
		}
		h := Hits{Point: start}
		for h.Next < len(ends) && len(got) < len(jumps) {
			resumptions += oneIf(len(got) > 0)
			h.Find(ends, jumps[len(got):min(len(jumps), len(got)+1+r.IntN(2*JumpBatch))])
			for k := range h.Len {
				got = append(got, [2]uint32{h.Visits[k], h.Points[k]})
			}
		}
		require.Equal(t, want, got)
		require.Equal(t, uint32(point), h.Point)
		wraps += oneIf(point >= 1<<32)
	}
	assert.Positive(t, wraps)
	assert.Positive(t, resumptions)
}
