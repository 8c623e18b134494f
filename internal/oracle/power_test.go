package oracle_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/internal/oracle"
)

// Each statistical test passes the sampler of the definition, and fails samplers that are wrong on purpose.

func TestFrequencyTestsCatchWrongSamplers(t *testing.T) {
	const n, samples = 60, 1500
	rule, random := ringRule(n, 0.5), newRandom()
	var p [n][n]float64
	var someCoinToss oracle.Pair
	for u := range n {
		for v := range n {
			if p[u][v] = rule.Probability(u, v); u < v && math.Abs(p[u][v]-0.5) < 0.1 {
				someCoinToss = oracle.Pair{U: u, V: v}
			}
		}
	}
	var coins, earlierCoins []float64
	coin := func(u, v int) float64 { return coins[u*n+v] }
	for _, c := range []struct {
		name, caughtBy, message string
		isEdge                  func(u, v int) bool
	}{
		{"right", "", "", func(u, v int) bool { return coin(u, v) < p[u][v] }},
		{"one pair tried twice", "pairs", "pair", func(u, v int) bool {
			return coin(u, v) < p[u][v] || someCoinToss == oracle.Pair{U: u, V: v} && coin(v, u) < p[u][v]
		}},
		{"every pair a little off", "pairs", "all pairs", func(u, v int) bool {
			return coin(u, v) < p[u][v]*(0.93+0.14*float64((u+v)%2))
		}},
		{"2% too dense", "census", "all pairs", func(u, v int) bool { return coin(u, v) < 1.02*p[u][v] }},
		{"tail cut off", "census", "decade of probability 2", func(u, v int) bool { return coin(u, v) < p[u][v] && p[u][v] > 0.005 }},
		{"one coin for two pairs", "independence", "two pairs", func(u, v int) bool { return coin(u, v&^1) < p[u][v] }},
		{"a coin for each vertex", "independence", "variance", func(u, v int) bool {
			if coin(v, u) < 0.3 {
				return coin(u, u) < p[u][v]
			}
			return coin(u, v) < p[u][v]
		}},
		{"coins of the sample before", "independence", "in a row", func(u, v int) bool {
			if coin(v, u) < 0.1 {
				return earlierCoins[u*n+v] < p[u][v]
			}
			return coin(u, v) < p[u][v]
		}},
	} {
		frequencies, census := oracle.NewFrequencies(rule, samples), oracle.NewCensus(rule, nil)
		coins = fill(n*n, random.Float64)
		for range samples {
			earlierCoins, coins = coins, fill(n*n, random.Float64)
			edges := tossCoins(n, c.isEdge)
			require.NoError(t, frequencies.Add(edges))
			census.Add(edges)
		}
		for test, err := range map[string]error{
			"pairs": frequencies.PairByPair(), "independence": frequencies.Independence(), "census": census.Verdict(),
		} {
			switch c.caughtBy {
			case "":
				assert.NoError(t, err, test)
			case test:
				assert.ErrorContains(t, err, c.message, c.name)
			}
		}
	}
}

func TestDecadesCatchALostTail(t *testing.T) {
	const n = 1500
	rule, random := ringRule(n, 0.8), newRandom()
	edges := tossCoins(n, func(u, v int) bool { return random.Float64() < rule.Probability(u, v) })
	require.NoError(t, rule.ByDecade(edges))
	edges = slices.DeleteFunc(edges, func(e oracle.Pair) bool { return rule.Probability(e.U, e.V) < 1e-3 })
	assert.ErrorContains(t, rule.ByDecade(edges), "decade 4")
}

func TestDistributionTestsCatchWrongDraws(t *testing.T) {
	const n = 50_000
	random := newRandom()
	x, y := fill(n, random.Float64), fill(n, random.Float64)
	require.NoError(t, oracle.Uniform(x))
	require.NoError(t, oracle.Unrelated(x, y))

	changed := func(change func(i int) float64) []float64 {
		i := -1
		return fill(n, func() float64 { i++; return change(i) })
	}
	assert.ErrorContains(t, oracle.Uniform(changed(func(i int) float64 { return math.Pow(x[i], 1.05) })), "distribution function")
	assert.ErrorContains(t, oracle.Uniform(changed(func(i int) float64 { return x[i] * 0.998 })), "tail")
	assert.ErrorContains(t, oracle.Uniform(changed(func(i int) float64 { return (float64(i) + x[i]) / n })), "chi-square")
	assert.Error(t, oracle.Unrelated(x, changed(func(i int) float64 { return math.Mod(7*x[i]+0.8*y[i], 1) })))
	assert.Error(t, oracle.EquallyLikely([]int{1000, 1000, 1300}))
}
