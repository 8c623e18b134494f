package oracle

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
)

// Frequencies records in which of many samples on the same few vertices each pair was an edge.
type Frequencies struct {
	n       int
	p       []float64  // by pair, at u*n + v
	history [][]uint64 // by pair, a bit for each sample
	degrees [][]int    // by sample and vertex
}

// NewFrequencies makes room for that many samples.
func NewFrequencies(rule *Rule, samples int) *Frequencies {
	f := &Frequencies{n: rule.n, p: make([]float64, rule.n*rule.n), history: make([][]uint64, rule.n*rule.n)}
	rule.eachPair(nil, func(u, v int) {
		f.p[u*f.n+v] = rule.Probability(u, v)
		f.history[u*f.n+v] = make([]uint64, (samples+63)/64)
	})
	return f
}

// Add records the next sample, unless it is not a simple graph.
func (f *Frequencies) Add(edges []Pair) error {
	lists, err := neighbors(f.n, edges)
	if err != nil {
		return err
	}
	sample, degrees := len(f.degrees), make([]int, f.n)
	for _, e := range edges {
		f.history[e.U*f.n+e.V][sample/64] |= 1 << (sample % 64)
	}
	for u, list := range lists {
		degrees[u] = len(list)
	}
	f.degrees = append(f.degrees, degrees)
	return nil
}

// PairByPair tests the frequency of each pair, and the sum of their squared errors.
func (f *Frequencies) PairByPair() error {
	counts := make([]Count, len(f.p))
	statistic, freedom := 0.0, 0.0
	for i, history := range f.history {
		c := &counts[i]
		c.expect(float64(len(f.degrees)), f.p[i])
		c.Observed = together(history, history)
		if c.Variance >= 10 {
			statistic += (c.Observed - c.Mean) * (c.Observed - c.Mean) / c.Variance
			freedom++
		}
	}
	if freedom == 0 {
		return errors.New("no pair is uncertain enough to test")
	}
	return errors.Join(Counts("pair", counts...), chiSquare("all pairs", statistic, freedom))
}

// Independence tests that no two pairs come up together too often or too rarely, that no sample follows
// the one before, and that the degrees and their sum vary as sums of independent trials do.
func (f *Frequencies) Independence() error {
	const mostPairs = 600
	samples := float64(len(f.degrees))
	var uncertain []int
	for i, p := range f.p {
		if p > 0.02 && p < 0.98 && len(uncertain) < mostPairs {
			uncertain = append(uncertain, i)
		}
	}
	var joint []Count
	for k, i := range uncertain {
		for _, j := range uncertain[:k] {
			c := Count{Observed: together(f.history[i], f.history[j])}
			c.expect(samples, f.p[i]*f.p[j])
			joint = append(joint, c)
		}
	}
	var repeats Count
	for i, history := range f.history {
		repeats.expect(math.Floor(samples/2), f.p[i]*f.p[i])
		for _, word := range history {
			repeats.Observed += float64(bits.OnesCount64(word & (word >> 1) & 0x5555555555555555))
		}
	}
	return errors.Join(Counts("two pairs", joint...), Counts("edges of two samples in a row", repeats), f.dispersion())
}

// dispersion compares the mean squared error of each degree, and of the number of edges, with its variance.
func (f *Frequencies) dispersion() error {
	type cumulants struct{ mean, variance, fourth float64 }
	sums, squares := make([]cumulants, f.n+1), make([]float64, f.n+1)
	for i, p := range f.p {
		variance := p * (1 - p)
		for _, k := range []int{i / f.n, i % f.n, f.n} {
			sums[k] = cumulants{sums[k].mean + p, sums[k].variance + variance, sums[k].fourth + variance*(1-6*variance)}
		}
	}
	for _, degrees := range f.degrees {
		edges := 0.0
		for u, degree := range degrees {
			squares[u] += math.Pow(float64(degree)-sums[u].mean, 2)
			edges += float64(degree) / 2
		}
		squares[f.n] += (edges - sums[f.n].mean) * (edges - sums[f.n].mean)
	}
	samples := float64(len(f.degrees))
	for k, sum := range sums {
		deviation := math.Sqrt((2*sum.variance*sum.variance + sum.fourth) / samples)
		// Seven deviations allow for the number of vertices and for the skew of a sum of squares.
		if variance := squares[k] / samples; sum.variance > 0.5 && math.Abs(variance-sum.variance) > 7*deviation {
			return fmt.Errorf("degree %d (%d is the edge count) has variance %.4g, not %.4g", k, f.n, variance, sum.variance)
		}
	}
	return nil
}

func together(a, b []uint64) float64 {
	count := 0
	for i := range a {
		count += bits.OnesCount64(a[i] & b[i])
	}
	return float64(count)
}
