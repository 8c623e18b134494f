package dynamic

import (
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/internal/oracle"
	"girg/internal/polar"
	"girg/internal/random"
)

// judgeWalk draws points for one alpha, lets them walk, and tests that they are still so distributed.
func judgeWalk(alpha float64, m motion) error {
	const points, moves = 5000, 20
	rng := rand.New(rand.NewPCG(1, 2))
	mass := func(r float64) float64 { return math.Pow(math.Sinh(alpha*r/2)/math.Sinh(alpha*m.rim/2), 2) }
	radii, angles := make([]float64, points), make([]float64, points)
	for i := range points {
		p := polar.NewPoint(2*math.Asinh(math.Sqrt(rng.Float64())*math.Sinh(alpha*m.rim/2))/alpha, 2*math.Pi*rng.Float64())
		for range moves {
			p = m.next(p, random.NewKey(rng.Uint64()))
		}
		radii[i], angles[i] = mass(p.Radius), p.Angle/(2*math.Pi)
	}
	return errors.Join(oracle.Uniform(radii), oracle.Uniform(angles), oracle.Unrelated(radii, angles))
}

func TestTheWalkKeepsTheDistribution(t *testing.T) {
	for _, m := range []motion{
		{0.75, 15, 0.5}, {0.55, 2, 0.7}, {1, 1, 3}, {3, 10, 0.2}, {1e-9, 5, 1}, {0.6, polar.MaxRadius, 2},
	} {
		assert.NoError(t, judgeWalk(m.alpha, m), "%+v", m)
	}
	// With alpha = 1 the Metropolis rule refuses nothing.
	assert.Error(t, judgeWalk(0.75, motion{1, 15, 0.5}))
	assert.Error(t, judgeWalk(0.75, motion{0.65, 15, 1}))
}

func TestTheWalkStaysInTheDiskAtTheExtremes(t *testing.T) {
	for _, alpha := range []float64{0, 1e-300, 1, 1e300, math.Inf(1)} {
		for _, rim := range []float64{0, 1e-200, 5, polar.MaxRadius} {
			for _, length := range []float64{0, 5e-324, 0.1, polar.MaxRadius} {
				m, p := motion{alpha, rim, length}, polar.NewPoint(rim, 1)
				for seed := range uint64(20) {
					p = m.next(p, random.NewKey(seed))
					require.True(t, 0 <= p.Radius && p.Radius <= rim && 0 <= p.Angle && p.Angle < 2*math.Pi, "%+v: %+v", m, p)
				}
			}
		}
	}
}

func TestEverySubsetIsEquallyLikelyToMove(t *testing.T) {
	s := selection{marks: make([]int, 6)}
	tally := map[int]int{}
	for seed := range uint64(10_000) {
		require.NoError(t, s.choose(t.Context(), 3, random.NewKey(seed)))
		set := 0
		for v := range int32(6) {
			if rank := s.rank(v); rank >= 0 {
				require.Equal(t, v, s.vertices[rank])
				set |= 1 << v
			}
		}
		tally[set]++
	}
	require.Len(t, tally, 20)
	assert.NoError(t, oracle.EquallyLikely(slices.Collect(maps.Values(tally))))
}
