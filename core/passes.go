package core

import (
	"context"
	"slices"

	"girg/core/job"
	"girg/internal/fmath"
	"girg/internal/layout"
	"girg/internal/random"
	"girg/internal/sampler"
)

// eachPass runs the passes that together find the edges, and gives each its part of the progress.
func (d *draw) eachPass(ctx context.Context, rule sampler.Rule, key random.Key, run func(context.Context, *sampler.Pass) error) (err error) {
	terms, report := d.terms(), job.Progress(ctx)
	for index, axes := range terms {
		if len(terms) > 1 {
			d.forgetSorted()
		}
		if index == 0 && d.bornSorted() {
			d.sorted = d.drawnLayout()
		} else if d.sorted == nil {
			if d.sorted, err = layout.Supplied(ctx, d.arrays, axes, d.hyperbolic(), d.params.Temperature); err != nil {
				return err
			}
		}
		pass := &sampler.Pass{Rule: rule, Layout: d.sorted, Key: key.Sub(uint64(index))}
		if d.function != nil {
			pass.Term = sampler.NewTerm(d.function, index, d.arrays)
		}
		reportPart := func(fraction float64) { report((float64(index) + fraction) / float64(len(terms))) }
		if err = run(job.WithProgress(ctx, reportPart), pass); err != nil {
			return err
		}
	}
	return nil
}

// sampleEdges gives a shard's edges to a sink.
func (d *draw) sampleEdges(ctx context.Context, shard Shard, sink sampler.Sink) error {
	if d.storesVertices() {
		if err := d.store(ctx, d.parameter); err != nil {
			return err
		}
	}
	err := d.eachPass(ctx, d.rule(d.parameter), d.key.Sub(edgeLabel), func(ctx context.Context, pass *sampler.Pass) error {
		return pass.Sample(ctx, sampler.Shard(shard), sink)
	})
	if err == nil {
		job.Progress(ctx)(1)
	}
	return err
}

// survey returns the expected number of edges among the stored vertices, or the limit if there are more.
// It samples a graph in which the threshold on q is exp(logBoost) times as high.
func (d *draw) survey(ctx context.Context, parameter, logBoost, limit float64) (float64, error) {
	boosted := parameter * fmath.Exp(logBoost)
	if d.hyperbolic() {
		boosted = parameter + logBoost
	}
	edges := 0.0
	err := d.eachPass(ctx, d.rule(boosted), d.key.Sub(surveyLabel), func(ctx context.Context, pass *sampler.Pass) error {
		if edges >= limit {
			return nil
		}
		found, err := pass.Survey(ctx, logBoost, limit)
		edges += found
		return err
	})
	return min(edges, limit), err
}

// leastEdges returns a number of edges that the stored vertices surely exceed, from a sample of them.
func (d *draw) leastEdges(ctx context.Context) (float64, error) {
	// The allowance, in edges a sampled vertex, covers more hubs than a sample can catch by chance.
	const size, allowance = 6000, 16
	if d.n < 4*size {
		return 0, nil
	}
	few, choices := &draw{Model: d.Model, key: d.key}, random.Stream{Key: d.key.Sub(surveyLabel)}
	few.arrays = layout.Arrays{Dim: d.dim, Positions: slices.Grow([]float64{}, size*d.dim)}
	defer few.close()
	for part := range size {
		id := part*(d.n/size) + choices.Below(d.n/size)
		few.arrays.Values = append(few.arrays.Values, d.arrays.Values[id])
		few.arrays.Positions = append(few.arrays.Positions, d.arrays.Positions[id*d.dim:][:d.dim]...)
	}
	edges, err := few.survey(ctx, d.parameter, 0, size*size)
	share := float64(d.n / size)
	return 0.8 * (edges - allowance*size) * share * share, err
}
