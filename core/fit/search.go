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
	heat             // log(1 + temperature^2)
)

// The range searched.
const (
	maxSurplus     = 2 // n over the size of the largest component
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
	polishReach    = 0.3
	// A trial of the approach holds about this many edges, in at most maxSamples samples.
	trialEdges = 1 << 16
	maxSamples = 5
	// How many times more samples a trial has while polishing, and for the report.
	polishFactor = 8
	reportFactor = 12
)

var (
	// weights scale the misses. The size and the degree weigh most, so that they are kept where the
	// others cannot be reached.
	weights = vector{5, 10, 1, 4}
	// probes are the steps of the finite differences: long, so as to stand out from the noise.
	probes = vector{0.2, 0.15, 0.06, 0.08}
	// Each parameter moves the figure of its own index, in a known direction. A measured slope that is
	// weaker than this, or reversed, is noise.
	leastSlopes = vector{logDegree: 1, tail: 0.3, heat: -0.2}
	// strides are the longest steps of the first round.
	strides = vector{0.7, 0.5, 0.2, 0.3}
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
			1 / (limits[o.Kind].minPLE - 1), fmath.Log1p(maxTemperature * maxTemperature),
		},
	}
}

// run returns the best point and a fresh trial of it.
func (s *search) run(ctx context.Context) (vector, trial, error) {
	progress := job.Progress(ctx)
	const rounds = approachRounds + polishRounds + 1
	x := vector{s.low[logN], fmath.Log(s.target.AvgDegree), 0.5, 0.3}
	var slopes [4]vector

	// The approach goes by medians, which one sample with a huge hub cannot move, and it blends each round's
	// slopes with the earlier ones. Its steps shrink, so it cannot circle.
	reach := 1.0
	for round := range approachRounds {
		misses, fresh, err := s.explore(ctx, x)
		if err != nil {
			return x, nil, err
		}
		if round == 0 {
			slopes = fresh
		}
		for j := range slopes {
			slopes[j] = between(slopes[j], fresh[j], 0.5)
		}
		next := s.step(x, misses, slopes, reach)
		arrived := round > 1 && isWithin(next, x, probes)
		x, reach = next, reach*0.8
		progress(float64(round+1) / rounds)
		if arrived {
			break
		}
	}

	// Steps of 1, 1, 1, 1/2 and 1/3 of Newton's average the noise away (Robbins and Monro).
	for round := range polishRounds {
		t, err := s.try(ctx, x, polishFactor)
		if err != nil {
			return x, nil, err
		}
		x = between(x, s.step(x, s.misses(t.mean()), slopes, polishReach), 1/float64(max(1, round-1)))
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
		if math.Abs(x[i]-y[i]) > distance[i]/4 {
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
		Temperature: rounded(math.Sqrt(fmath.Expm1(x[heat]))),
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

// misses returns how far the figures are from the target.
func (s *search) misses(figures vector) (misses vector) {
	offsets := vector{0, 0.1, 0.2, 1} // keep the logarithms of figures near 0 in check
	for i, figure := range figures {
		misses[i] = weights[i] * fmath.Log((figure+offsets[i])/(s.target.vector()[i]+offsets[i]))
	}
	return misses
}

// explore returns the misses at x and, for each parameter, their derivative. That of n is known: a giant
// component grows in proportion, and the other figures hardly change.
func (s *search) explore(ctx context.Context, x vector) (misses vector, slopes [4]vector, err error) {
	t, err := s.try(ctx, x, 1)
	if err != nil {
		return misses, slopes, err
	}
	misses, slopes[logN] = s.misses(t.median()), vector{weights[0]}
	for j := logDegree; j <= heat; j++ {
		probe, shifted := probes[j], x
		if x[j]+probe > s.high[j] {
			probe = -probe
		}
		shifted[j] += probe
		if t, err = s.try(ctx, shifted, 1); err != nil {
			return misses, slopes, err
		}
		for i, there := range s.misses(t.median()) {
			slopes[j][i] = (there - misses[i]) / probe
		}
		if slopes[j][j]/leastSlopes[j] < 1 {
			slopes[j][j] = leastSlopes[j]
		}
	}
	return misses, slopes, nil
}

// step returns the point, within the range and within reach times the strides of x, whose predicted misses
// have the least sum of squares. It finds that point by coordinate descent.
func (s *search) step(x, misses vector, slopes [4]vector, reach float64) vector {
	next := x
	for range 5000 {
		for j, slope := range slopes {
			stride := float64(reach * strides[j])
			best := next[j] - dot(slope, misses)/dot(slope, slope)
			best = max(s.low[j], x[j]-stride, min(best, s.high[j], x[j]+stride))
			for i := range misses {
				misses[i] += float64(slope[i] * (best - next[j]))
			}
			next[j] = best
		}
	}
	return next
}

// between returns the point at that share of the way from a to b.
func between(a, b vector, share float64) vector {
	for i := range a {
		a[i] += float64(share * (b[i] - a[i]))
	}
	return a
}

func dot(a, b vector) (sum float64) {
	for i := range a {
		sum += float64(a[i] * b[i])
	}
	return sum
}
