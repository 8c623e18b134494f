package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"girg/internal/random"
)

func TestPowerBoundIsAnUpperBoundAndTight(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range 100_000 {
		x, exponent := math.Exp(80*r.Float64()-40), 3*r.Float64()
		if i%4 == 0 { // where the linear logarithm is exact, and only the margin helps
			x, exponent = math.Ldexp(1, r.IntN(100)-50), float64(r.IntN(4))
		}
		ratio := powerBound(x, exponent) / math.Pow(x, -exponent)
		if ratio < 1 || ratio > math.Pow(1.062, 1+exponent) {
			require.Fail(t, "bound is off", "%v^-%v by the factor %v", x, exponent, ratio)
		}
	}
	require.Equal(t, math.Inf(1), powerBound(0x1p-53, 1e300))
}

func TestRatePicksOftenEnough(t *testing.T) {
	for p := MaxSifted; p > 1e-12; p *= 0.99 {
		require.GreaterOrEqual(t, -math.Expm1(-Rate(p)), p)
	}
}

func TestThinScalesLuckByTheChanceOfAPick(t *testing.T) {
	key, rates := random.NewKey(1), []float64{1e-30, 1e-9, 0.01, Rate(MaxSifted)}
	luck := append(Floats(len(rates))[:0], rates...)
	Thin(luck, key, 7)
	for i, rate := range rates {
		require.InEpsilon(t, -math.Expm1(-rate)*key.Uniform(uint64(7+i)), luck[i], 1e-14)
	}
}

func TestBoundNeverExceedsRemoteness(t *testing.T) {
	r, f := rand.New(rand.NewPCG(3, 4)), newFence(t, true)
	for name, m := range metrics(0) {
		for range 200 {
			f.next = 0
			a, b := 0.9*r.Float64(), 0.9*r.Float64()
			sources, sourceBox := vertices(f, r, m, 5, a, a+0.1*r.Float64())
			targets, targetBox := vertices(f, r, m, 5, b, b+0.1*r.Float64())
			for i := range 25 {
				require.LessOrEqual(t, m.Bound(sourceBox, targetBox), m.Remoteness(&sources, i/5, &targets, i%5), name)
			}
		}
	}
}

func TestHaversineIsAccurateOnBothSidesOfItsSwitch(t *testing.T) {
	for angle := math.Pi; angle > 1e-100; angle *= 0.9 {
		require.InEpsilon(t, math.Pow(math.Sin(angle/2), 2), haversine(angle), 2e-11)
	}
}

func TestPermutationIsABijection(t *testing.T) {
	for _, n := range []int{0, 1, 2, 100, shuffleLimit, shuffleLimit + 1, 8191, 8192, 100_003} {
		values, want := Words(Floats(n)), make([]uint64, n)
		Count(values, 0)
		Count(want, 0)
		p := NewPermutation(n, random.NewKey(uint64(n)))
		p.Apply(values)
		undone := append(Words(Floats(n))[:0], values...)
		p.Invert(undone)
		require.Equal(t, want, undone)
		require.False(t, n > 2 && slices.IsSorted(values))
		slices.Sort(values)
		require.Equal(t, want, values)
	}
}

func TestTheVariableCapsThePath(t *testing.T) {
	best := Paths()[len(Paths())-1]
	require.Equal(t, "off", capped(" OFF ").name)
	require.Equal(t, best, capped("").name)
	require.Equal(t, best, capped("avx512").name)
}
