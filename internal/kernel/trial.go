package kernel

import (
	"math"

	"girg/internal/fmath"
	"girg/internal/random"
)

// A pair is an edge if its luck U, a uniform number, is below its probability. That is q <= U^-T for the
// power falloff, and q <= ((1 - U) / U)^T, which is less, for the logistic one.

// The bits of a float x, read as an integer, are a linear function of a number L(x) that lies at most
// 0.09 below log2 x. Moved into a mantissa, they give the float 1 + (L(x) + 1023) / 4096.
const (
	logOfOne      = 1 + 1023./4096
	logMargin     = 0x1p-40
	leastLog      = logOfOne - 200./4096
	logOfInfinity = 1 + 2047./4096
	thinTerms     = 17 // of the series of 1 - exp(-x), for x up to Rate(MaxSifted)
)

// powerBound returns at least x^-exponent, and at least 2^-200. It is too large by at most the factor
// 1.06^(1 + exponent).
func powerBound(x, exponent float64) float64 {
	log := math.Float64frombits(math.Float64bits(x)>>12 | math.Float64bits(1))
	log = float64((logOfOne-log)*exponent) + (logOfOne + logMargin)
	return math.Float64frombits(math.Float64bits(lesser(greater(log, leastLog), logOfInfinity)) << 12)
}

// Limit returns a limit on q beyond which a pair with this luck cannot be an edge.
func (m *Metric) Limit(luck float64) float64 {
	if m.temperature == 0 {
		return 1
	}
	return powerBound(luck, m.temperature)
}

// Trials fills a table with the key's uniform numbers from an index on, each with its Limit.
func (m *Metric) Trials(trials Table, key random.Key, first int) {
	luck, limits := padded(trials.Column(trialLuck)), padded(trials.Column(trialLimit))
	active.trials(luck, limits, key.Start+uint64(first)*random.Gamma, key.Tweak, m.temperature)
}

func trialsGo(luck, limits []float64, start, tweak uint64, temperature float64) {
	key := random.Key{Start: start, Tweak: tweak}
	for i := range luck {
		luck[i] = key.Uniform(uint64(i))
		limits[i] = powerBound(luck[i], temperature)
	}
}

// Thin turns the rate at which each pair was picked into its luck: a pair is picked with probability
// 1 - exp(-rate), which stands for its luck being below that.
func Thin(rates []float64, key random.Key, first int) {
	active.thin(padded(rates), key.Start+uint64(first)*random.Gamma, key.Tweak)
}

func thinGo(rates []float64, start, tweak uint64) {
	key := random.Key{Start: start, Tweak: tweak}
	for i, rate := range rates {
		even, odd, square := thinSeries[thinTerms-1], thinSeries[thinTerms-2], rate*rate
		for k := thinTerms - 3; k > 0; k -= 2 {
			even, odd = float64(even*square)+thinSeries[k], float64(odd*square)+thinSeries[k-1]
		}
		even = float64(even*square) + thinSeries[0]
		rates[i] = (even - float64(odd*rate)) * rate * key.Uniform(uint64(i))
	}
}

// thinSeries holds 1 / (k + 1)!.
var thinSeries = func() (series [thinTerms]float64) {
	factorial := 1.0
	for k := range series {
		factorial *= float64(k + 1)
		series[k] = 1 / factorial
	}
	return series
}()

// ExponentOf turns decay * 4 sinh^2(d / 2) into decay * exp(d), on which an HRG's probability depends.
func ExponentOf(remoteness []float64, decay float64) { active.exponentOf(padded(remoteness), decay) }

func exponentOfGo(remoteness []float64, decay float64) {
	for i, q := range remoteness {
		remoteness[i] = float64(math.Sqrt(float64(q*0.25)+decay)*math.Sqrt(q)) + float64(q*0.5) + decay
	}
}

// Decide leaves in the Pair column those hits that are edges.
func (m *Metric) Decide(hits *Table, logistic bool) {
	hits.Len = active.decide(*hits, m.temperature, float64(oneIf(logistic)))
}

func decideGo(hits Table, temperature, logistic float64) (edges int) {
	pairs, luck := hits.Words(Pair), hits.Column(Luck)
	for i, q := range hits.Column(Remoteness) {
		odds := (1 - float64(luck[i]*logistic)) / luck[i]
		log := fmath.LogInRange(lesser(greater(q, fmath.SmallestNormal), math.MaxFloat64))
		pairs[edges] = pairs[i]
		edges += oneIf(log <= fmath.LogInRange(odds)*temperature) | oneIf(q <= 0)
	}
	return edges
}
