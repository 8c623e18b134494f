package fit

import (
	"context"
	"math"

	"girg/core"
	"girg/core/job"
	"girg/core/model"
	"girg/internal/fmath"
	"girg/internal/random"
)

// A point of the search holds the parameters on scales where the figures are nearly linear in them.
const (
	logN      = iota // log n
	logDegree        // log avg_degree
	tail             // 1 / (ple - 1)
	heat             // log(1 + temperature)
)

// The range searched.
const (
	maxSurplus     = 4 // n over the size of the largest component
	minDegree      = 0.5
	maxPLE         = 25
	maxTemperature = 3
)

// limits holds the part of the range that depends on the model. Whatever its other parameters, an HRG
// can join a third of all pairs.
var limits = map[model.Kind]struct{ minPLE, maxDensity float64 }{
	model.GIRG: {1.5, 0.999},
	model.HRG:  {2.01, 0.33},
}

const (
	approachRounds = 10
	polishRounds   = 5
	// A trial of the approach holds about this many edges, in at most maxSamples samples.
	trialEdges = 1 << 16
	maxSamples = 16
	// How many times more samples a trial has while polishing, and for the report.
	polishFactor = 8
	reportFactor = 12
)

var (
	// probes are the steps of the finite differences: long, so as to stand out from the noise.
	probes = vector{0.3, 0.15, 0.06, 0.08}
	// strides are the longest steps of the first round.
	strides = vector{0.7, 0.5, 0.2, 0.25}
)

// search is Newton's method on noisy figures, kept within bounds.
type search struct {
	options   Options
	target    Figures
	low, high vector
	seeds     random.Key
	trials    uint64 // run so far
}

func newSearch(o Options, target Figures, seeds random.Key) *search {
	return &search{
		options: o, target: target, seeds: seeds,
		low: vector{fmath.Log(target.N), fmath.Log(minDegree), 1.0 / (maxPLE - 1), 0},
		high: vector{
			fmath.Log(maxSurplus * target.N), fmath.Log(2 * target.AvgDegree),
			1 / (limits[o.Kind].minPLE - 1), fmath.Log1p(maxTemperature),
		},
	}
}

// run returns the best point and a fresh trial of it.
func (s *search) run(ctx context.Context) (vector, trial, error) {
	progress := job.Progress(ctx)
	const rounds = approachRounds + polishRounds + 1
	x := vector{s.low[logN], fmath.Log(s.target.AvgDegree), 0.5, 0.5}
	var slopes [4]vector

	// The approach measures the slopes anew in each round. Its steps shrink, so it cannot circle.
	reach := 1.0
	for round := range approachRounds {
		misses, err := s.misses(ctx, x, 1)
		if err == nil {
			slopes, err = s.slopes(ctx, x, misses)
		}
		if err != nil {
			return x, nil, err
		}
		next := s.step(x, misses, slopes, 1, reach)
		arrived := isWithin(next, x, probes)
		x, reach = next, reach*0.8
		progress(float64(round+1) / rounds)
		if arrived {
			break
		}
	}

	// Steps of 1, 1/2, 1/3, ... of Newton's average the noise away (Robbins and Monro).
	for round := range polishRounds {
		misses, err := s.misses(ctx, x, polishFactor)
		if err != nil {
			return x, nil, err
		}
		x = s.step(x, misses, slopes, 1/float64(max(1, round)), 0.3)
		progress(float64(approachRounds+round+1) / rounds)
	}

	t, err := s.try(ctx, x, reportFactor)
	if err == nil {
		progress(1)
	}
	return x, t, err
}

func isWithin(x, y, distance vector) bool {
	for i := range x {
		if math.Abs(x[i]-y[i]) > distance[i]/2 {
			return false
		}
	}
	return true
}

func (s *search) params(x vector) model.Params {
	n := math.Round(fmath.Exp(x[logN]))
	p := model.Params{
		Kind:        s.options.Kind,
		N:           new(int(n)),
		AvgDegree:   new(min(rounded(fmath.Exp(x[logDegree])), limits[s.options.Kind].maxDensity*(n-1))),
		PLE:         new(rounded(1 + 1/x[tail])),
		Temperature: rounded(fmath.Expm1(x[heat])),
	}
	if p.Kind == model.GIRG {
		p.Dim, p.DeterministicWeights = new(s.options.Dim), true
	}
	return p
}

// rounded drops the digits that are only noise.
func rounded(x float64) float64 { return math.Round(x*1000) / 1000 }

func (s *search) try(ctx context.Context, x vector, factor int) (trial, error) {
	m, err := core.New(s.params(x))
	if err != nil {
		return nil, err
	}
	samples := math.Ceil(float64(factor) * min(maxSamples, trialEdges/s.target.edges()))
	s.trials++
	return runTrial(ctx, m, int(samples), s.seeds.Sub(s.trials))
}

// misses returns how far the figures at x are from the target. The size and the degree weigh most, so
// that they are kept where the others cannot be reached.
func (s *search) misses(ctx context.Context, x vector, factor int) (misses vector, err error) {
	t, err := s.try(ctx, x, factor)
	if err != nil {
		return misses, err
	}
	offsets := vector{0, 0.1, 0.2, 0.2} // keep the logarithms of figures near 0 in check
	weights := vector{5, 10, 1, 2}
	for i, mean := range t.mean() {
		misses[i] = weights[i] * fmath.Log((mean+offsets[i])/(s.target.vector()[i]+offsets[i]))
	}
	return misses, nil
}

// slopes returns, for each parameter, the derivative of the misses.
func (s *search) slopes(ctx context.Context, x, misses vector) (slopes [4]vector, err error) {
	for j, probe := range probes {
		if x[j]+probe > s.high[j] {
			probe = -probe
		}
		shifted := x
		shifted[j] += probe
		there, err := s.misses(ctx, shifted, 1)
		if err != nil {
			return slopes, err
		}
		for i := range there {
			slopes[j][i] = (there[i] - misses[i]) / probe
		}
	}
	return slopes, nil
}

// step goes the given share of the way to the point, within the range and within reach times the strides
// of x, whose predicted misses have the least sum of squares. It finds that point by coordinate descent.
func (s *search) step(x, misses vector, slopes [4]vector, share, reach float64) vector {
	next := x
	for range 5000 {
		for j, slope := range slopes {
			length := dot(slope, slope)
			if length == 0 {
				continue
			}
			stride := float64(reach * strides[j])
			best := next[j] - dot(slope, misses)/length
			best = max(s.low[j], x[j]-stride, min(best, s.high[j], x[j]+stride))
			for i := range misses {
				misses[i] += float64(slope[i] * (best - next[j]))
			}
			next[j] = best
		}
	}
	for j := range x {
		x[j] += float64(share * (next[j] - x[j]))
	}
	return x
}

func dot(a, b vector) (sum float64) {
	for i := range a {
		sum += float64(a[i] * b[i])
	}
	return sum
}
