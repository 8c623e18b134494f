package random

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"
)

// misfit returns the p-value of a chi-squared test of draws against a binomial distribution, in 40 bins.
func misfit(n int, p float64, draw func() int) float64 {
	const draws, bins = 200_000, 40
	mean, deviation := float64(n)*p, math.Sqrt(float64(n)*p*(1-p))
	width := max(1, math.Floor(deviation/5))
	first := math.Floor(mean) - width*bins/2
	cdf := distuv.Binomial{N: float64(n), P: p}.CDF
	if n > 1e8 { // where the normal distribution is closer than the incomplete beta function's rounding
		cdf = func(k float64) float64 { return distuv.UnitNormal.CDF((k + 0.5 - mean) / deviation) }
	}
	var counts [bins]float64
	for range draws {
		counts[int(max(0, min(math.Floor((float64(draw())-first)/width), bins-1)))]++
	}
	statistic, freedom, below := 0.0, -1.0, 0.0
	for bin, count := range counts {
		upTo := cdf(first + float64(bin+1)*width - 1)
		if bin == bins-1 {
			upTo = 1
		}
		if expected := draws * (upTo - below); expected > 2 {
			statistic, freedom = statistic+(count-expected)*(count-expected)/expected, freedom+1
		}
		below = upTo
	}
	return distuv.ChiSquared{K: freedom}.Survival(statistic)
}

func TestHeadsAreBinomial(t *testing.T) {
	s := Stream{Key: NewKey(1)}
	for _, n := range []int{5, 64, 100, tossLimit, tossLimit + 1, 5000, 1_000_001, 1 << 40} {
		require.Greater(t, misfit(n, 0.5, func() int { return s.Heads(n) }), 1e-4, "n = %d", n)
	}
}

func TestBinomialHasItsDistribution(t *testing.T) {
	s := Stream{Key: NewKey(2)}
	for n, p := range map[int]float64{20: 0.9, 3000: 0.354, 1_000_000: 3e-6} {
		require.Greater(t, misfit(n, p, func() int { return s.Binomial(n, p) }), 1e-4, "n = %d", n)
	}
}

func TestWrongSamplersFail(t *testing.T) {
	s := Stream{Key: NewKey(3)}
	require.Less(t, misfit(5000, 0.5, func() int { return s.Heads(5000) + 1 }), 1e-6, "shifted by one")
	require.Less(t, misfit(5000, 0.5, func() int { return min(s.Heads(5000), 2605) }), 1e-6, "without its far tail")
}

func TestLogMassMatchesTheFactorials(t *testing.T) {
	exact := func(n, k float64) float64 {
		a, _ := math.Lgamma(k + 1)
		b, _ := math.Lgamma(n - k + 1)
		return -a - b
	}
	for k := 300.0; k < 1700; k += 37 {
		require.InDelta(t, exact(2001, k)-exact(2001, 1000), logMass(2001, k)-logMass(2001, 1000), 1e-10)
	}
}
