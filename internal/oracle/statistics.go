package oracle

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// FalseAlarm is about the greatest chance that a statistical test here rejects a right sampler.
const FalseAlarm = 1e-6

// Count is an observed sum of independent trials, with the mean and the variance that it should have.
type Count struct{ Observed, Mean, Variance float64 }

// expect adds trials of one probability.
func (c *Count) expect(trials, p float64) {
	c.Mean += trials * p
	c.Variance += trials * p * (1 - p)
}

// pValue bounds the chance of so large a deviation, whatever the trials' probabilities, by the better of
// Bennett's inequality and Chernoff's.
func (c Count) pValue() float64 {
	rate := func(x, mean float64) float64 { // of large deviations of a Poisson variable
		switch x {
		case mean:
			return 0
		case 0:
			return mean
		}
		return x*math.Log(x/mean) - x + mean
	}
	bennett := rate(c.Variance+math.Abs(c.Observed-c.Mean), c.Variance)
	if c.Variance > c.Mean { // widened by the caller, so Chernoff's does not apply
		return 2 * math.Exp(-bennett)
	}
	return 2 * math.Exp(-max(bennett, rate(c.Observed, c.Mean)))
}

// Counts tests every count, with Bonferroni's correction for their number.
func Counts(what string, counts ...Count) error {
	for i, c := range counts {
		if p := c.pValue() * float64(len(counts)); !(p >= FalseAlarm) {
			return fmt.Errorf("%s %d: observed %.0f, expected %.6g with deviation %.3g (p < %.2g)",
				what, i, c.Observed, c.Mean, math.Sqrt(c.Variance), p)
		}
	}
	return nil
}

// chiSquare tests both tails: results that are too regular are wrong too.
func chiSquare(what string, statistic, freedom float64) error {
	below := mathext.GammaIncReg(freedom/2, statistic/2)
	if p := 2 * min(below, 1-below); !(p >= FalseAlarm) {
		return fmt.Errorf("%s: chi-square is %.1f with %.0f degrees of freedom (p = %.2g)", what, statistic, freedom, p)
	}
	return nil
}

// EquallyLikely tests how often each of the outcomes of independent draws came up.
func EquallyLikely(tally []int) error {
	total, statistic := 0.0, 0.0
	for _, count := range tally {
		total += float64(count)
	}
	mean := total / float64(len(tally))
	for _, count := range tally {
		statistic += (float64(count) - mean) * (float64(count) - mean) / mean
	}
	return chiSquare("outcomes", statistic, float64(len(tally)-1))
}

// Uniform tests that the values are independent draws from [0, 1]: overall (Kolmogorov and Smirnov), in
// every octave of both tails, and in cells of about 50 values.
func Uniform(values []float64) error {
	n := float64(len(values))
	widest, tails, cells := 0.0, make([]Count, 2*50), make([]int, max(2, len(values)/50))
	for i := range tails {
		tails[i].expect(n, math.Ldexp(1, -2-i/2))
	}
	for i, value := range slices.Sorted(slices.Values(values)) {
		if !(value >= 0 && value <= 1) {
			return fmt.Errorf("quantile %v is outside [0, 1]", value)
		}
		widest = max(widest, value-float64(i)/n, float64(i+1)/n-value)
		cells[cell(value, len(cells))]++
		for side, rest := range []float64{value, 1 - value} {
			if octave := -2 - math.Ilogb(max(rest, 0x1p-51)); octave >= 0 {
				tails[2*octave+side].Observed++
			}
		}
	}
	if p := 2 * math.Exp(-2*n*widest*widest); p < FalseAlarm {
		return fmt.Errorf("the distribution function is off by %.3g (p < %.2g)", widest, p)
	}
	if err := Counts("tail octave", tails...); err != nil {
		return err
	}
	return EquallyLikely(cells)
}

// Unrelated tests that y is uniform on [0, 1] whatever x is, on a coarse and on a fine grid. The values
// of x lie in [0, 1] too, and need not be random.
func Unrelated(x, y []float64) error {
	for _, side := range []int{3, max(3, int(math.Sqrt(float64(len(x))/50)))} {
		table, totals := make([]float64, side*side), make([]float64, side)
		for i := range x {
			table[cell(x[i], side)*side+cell(y[i], side)]++
			totals[cell(x[i], side)]++
		}
		statistic, freedom := 0.0, 0.0
		for i, count := range table {
			if mean := totals[i/side] / float64(side); mean > 0 {
				statistic += (count - mean) * (count - mean) / mean
				freedom += 1 - 1/float64(side)
			}
		}
		if err := chiSquare(fmt.Sprintf("grid of side %d", side), statistic, freedom); err != nil {
			return err
		}
	}
	return nil
}

func cell(value float64, cells int) int { return min(cells-1, int(value*float64(cells))) }

// TailExponent estimates the power-law exponent of the degrees from least upwards, by maximum likelihood.
func TailExponent(n int, edges []Pair, least int) float64 {
	degrees := make([]int, n)
	for _, e := range edges {
		degrees[e.U]++
		degrees[e.V]++
	}
	count, logs := 0.0, 0.0
	for _, degree := range degrees {
		if degree >= least {
			count++
			logs += math.Log(float64(degree) / (float64(least) - 0.5))
		}
	}
	return 1 + count/logs
}
