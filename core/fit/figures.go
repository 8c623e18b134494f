package fit

import (
	"context"
	"math"
	"slices"

	"girg/core"
	"girg/core/graph"
	"girg/core/job"
	"girg/internal/parallel"
	"girg/internal/random"
)

// Figures describes the largest component of a graph.
type Figures struct {
	N          float64 `json:"n"`
	AvgDegree  float64 `json:"avg_degree"`
	DegreeCV   float64 `json:"degree_cv"`  // the degrees' standard deviation over their mean
	Clustering float64 `json:"clustering"` // the mean local coefficient, a degree below 2 counting 0
}

// vector holds one number for each figure, in their order, or for each parameter.
type vector [4]float64

func (f Figures) vector() vector { return vector{f.N, f.AvgDegree, f.DegreeCV, f.Clustering} }

func (v vector) figures() Figures { return Figures{v[0], v[1], v[2], v[3]} }

func (f Figures) edges() float64 { return f.N * f.AvgDegree / 2 }

func measure(ctx context.Context, g *graph.Graph) (Figures, error) {
	if g.M() == 0 {
		return Figures{N: 1}, nil
	}
	ctx = job.WithProgress(ctx, nil)
	component, err := g.LargestComponent(ctx)
	if err != nil {
		return Figures{}, err
	}
	defer component.Close()
	degrees, err := component.Degrees(ctx)
	if err != nil {
		return Figures{}, err
	}
	defer graph.Free(degrees)

	n := float64(component.N)
	mean := 2 * float64(component.M()) / n
	squares := 0.0
	for _, degree := range degrees {
		excess := float64(degree) - mean
		squares += float64(excess * excess)
	}
	clustering, err := component.Clustering(ctx, 0)
	return Figures{n, mean, math.Sqrt(squares/n) / mean, clustering}, err
}

// trial holds the figures of several samples of one model.
type trial []Figures

func runTrial(ctx context.Context, m *core.Model, samples int, seeds random.Key) (trial, error) {
	ctx = job.WithProgress(ctx, nil)
	sampleCtx := job.WithThreads(ctx, max(1, job.Threads(ctx)/samples))
	t := make(trial, samples)
	return t, parallel.For(ctx, samples, 1, func(_, i, _ int) error {
		g, err := m.SampleEdges(sampleCtx, seeds.Bits(uint64(i)), graph.Narrowest)
		if err != nil {
			return err
		}
		defer g.Close()
		t[i], err = measure(sampleCtx, &graph.Graph{N: g.N, Edges: g.Edges})
		return err
	})
}

func (t trial) mean() (mean vector) {
	for i := range mean {
		for _, sample := range t {
			mean[i] += sample.vector()[i]
		}
		mean[i] /= float64(len(t))
	}
	return mean
}

func (t trial) median() (median vector) {
	values := make([]float64, len(t))
	for i := range median {
		for k, sample := range t {
			values[k] = sample.vector()[i]
		}
		slices.Sort(values)
		median[i] = (values[(len(t)-1)/2] + values[len(t)/2]) / 2
	}
	return median
}

// deviation returns the standard deviation between the samples, or zeros for a single one.
func (t trial) deviation() (deviation vector) {
	for i, mean := range t.mean() {
		for _, sample := range t {
			excess := sample.vector()[i] - mean
			deviation[i] += float64(excess * excess)
		}
		deviation[i] = math.Sqrt(deviation[i] / float64(max(1, len(t)-1)))
	}
	return deviation
}
