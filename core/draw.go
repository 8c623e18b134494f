package core

import (
	"context"
	"math"
	"slices"

	"girg/core/graph"
	"girg/core/job"
	"girg/core/model"
	"girg/internal/calibrate"
	"girg/internal/fmath"
	"girg/internal/kernel"
	"girg/internal/layout"
	"girg/internal/mem"
	"girg/internal/parallel"
	"girg/internal/population"
	"girg/internal/random"
	"girg/internal/sampler"
)

// Labels of a seed's independent keys.
const (
	weightLabel = iota
	positionLabel
	edgeLabel
	surveyLabel
)

// draw is a model with a seed: the vertices of one graph, and the passes that find its edges.
type draw struct {
	*Model
	seed      uint64
	key       random.Key
	people    *population.Population // nil where weights or radii are supplied
	atoms     calibrate.Atoms        // of their quantiles, or of the supplied values
	parameter float64                // the constant or radius, once it is settled
	degree    float64                // expected; a guess where positions are supplied with that parameter

	// Where the model stores its vertices:
	arrays       layout.Arrays
	storedRadius float64        // for which drawn radii were last stored
	sorted       *layout.Layout // kept for the next pass, where there is one term
}

func (m *Model) newDraw(seed uint64) *draw {
	d := &draw{Model: m, seed: seed, key: random.NewKey(seed)}
	d.arrays = layout.Arrays{Values: m.values, Positions: m.positions, Dim: m.dim}
	p, key, exponent := &m.params, d.key.Sub(weightLabel), population.WeightExponent(*m.params.PLE)
	switch {
	case m.values != nil:
	case m.hyperbolic():
		d.people = population.Drawn(m.n, 0, exponent/max(1, p.Temperature), p.Temperature, key)
	case p.DeterministicWeights:
		d.people = population.Deterministic(m.n, exponent, p.Temperature, key)
	default:
		// The floor leaves the last layer's quantiles as they are, and marks the weights as bounded.
		least := max(fmath.Pow(max(2, float64(m.n)), -exponent), fmath.SmallestNormal)
		d.people = population.Drawn(m.n, least, exponent, p.Temperature, key)
	}
	return d
}

func (d *draw) close() {
	d.forgetSorted()
	// Supplied arrays are on Go's heap, and Free ignores them.
	mem.Free(d.arrays.Values)
	mem.Free(d.arrays.Positions)
}

func (d *draw) forgetSorted() {
	if d.sorted != nil {
		d.sorted.Close()
		d.sorted = nil
	}
}

func (d *draw) origin() graph.Origin {
	origin := graph.Origin{Params: d.Params(), Seed: d.seed, SamplerVersion: SamplerVersion, Constant: d.parameter}
	if d.hyperbolic() {
		origin.Constant, origin.Radius = 0, d.parameter
	}
	return origin
}

// law returns the law of drawn weights, or of radii in a disk of the given radius.
func (m *Model) law(radius float64) population.Law {
	p, greatest := &m.params, float64(m.n)
	if m.hyperbolic() {
		return population.Radii(population.Alpha(*p.PLE, p.Temperature), radius)
	}
	if p.DeterministicWeights {
		greatest = math.Inf(1)
	}
	return population.Weights(population.WeightExponent(*p.PLE), greatest)
}

func (m *Model) rule(parameter float64) sampler.Rule {
	p := &m.params
	if m.hyperbolic() {
		return sampler.HRGRule(parameter, p.Temperature)
	}
	return sampler.GIRGRule(m.norm, m.depth, m.wraps, float64(m.n)/parameter, p.Temperature, p.Falloff == model.Logistic)
}

func (m *Model) space() layout.Space { return layout.Space{Axes: m.depth, Hyperbolic: m.hyperbolic()} }

// storageBytes returns the memory that stored vertices take besides the model's own arrays.
func (m *Model) storageBytes() float64 {
	if !m.storesVertices() {
		return 0
	}
	bytes := 8*(kernel.FirstAxis+m.depth) + 4
	if m.values == nil {
		bytes += 8
	}
	if m.positions == nil {
		bytes += 8 * m.dim
	}
	return float64(bytes) * float64(m.n)
}

// store draws, by id, whichever array is not supplied.
func (d *draw) store(ctx context.Context, radius float64) (err error) {
	if d.arrays.Positions == nil {
		if d.arrays.Positions, err = mem.Make[float64](d.n * d.dim); err != nil {
			return err
		}
		if err = d.drawPositions(ctx, d.arrays.Positions); err != nil {
			return err
		}
	}
	if d.arrays.Values == nil {
		if d.arrays.Values, err = mem.Make[float64](d.n); err != nil {
			return err
		}
	} else if d.people == nil || !d.hyperbolic() || d.storedRadius == radius {
		return nil
	}
	d.forgetSorted()
	d.storedRadius = radius
	law, values := d.law(radius), d.arrays.Values
	return parallel.For(ctx, d.n, copyGrain, func(_, lo, hi int) error {
		d.people.Each(lo, hi, func(quantiles []float64, ids []uint64) {
			law(quantiles)
			for i, id := range ids {
				values[id] = quantiles[i]
			}
		})
		return nil
	})
}

func (d *draw) drawPositions(ctx context.Context, positions []float64) error {
	key, side := d.key.Sub(positionLabel), 1.0
	if d.hyperbolic() {
		side = math.Nextafter(fmath.Tau, 0)
	}
	return parallel.For(ctx, len(positions), copyGrain, func(_, lo, hi int) error {
		for batch := kernel.Floats(min(1024, hi-lo)); lo < hi; lo += copy(positions[lo:hi], batch) {
			kernel.Count(kernel.Words(batch), lo)
			kernel.Uniforms(batch, kernel.Words(batch), key, side, 0)
		}
		return nil
	})
}

// drawnPass returns the one pass of a model that does not store its vertices.
func (d *draw) drawnPass() *sampler.Pass {
	vertices := layout.Drawn(d.space(), d.people, d.law(d.parameter), d.key.Sub(positionLabel))
	return &sampler.Pass{Rule: d.rule(d.parameter), Layout: vertices, Key: d.key.Sub(edgeLabel)}
}

// eachStoredPass runs the passes over the stored vertices, and gives each its part of the progress.
func (d *draw) eachStoredPass(
	ctx context.Context, rule sampler.Rule, key random.Key, run func(context.Context, *sampler.Pass) error,
) (err error) {
	terms, report := d.terms(), job.Progress(ctx)
	for index, axes := range terms {
		if len(terms) > 1 {
			d.forgetSorted()
		}
		if d.sorted == nil {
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

// sampleEdges gives a shard's edges to a sink. Unless the vertices are stored, the output, if any, receives its own.
func (d *draw) sampleEdges(ctx context.Context, shard Shard, sink sampler.Sink, output *layout.Arrays) (err error) {
	run := func(ctx context.Context, pass *sampler.Pass) error {
		return pass.Sample(ctx, sampler.Shard(shard), sink)
	}
	if !d.storesVertices() {
		pass := d.drawnPass()
		pass.Output = output
		err = run(ctx, pass)
	} else if err = d.store(ctx, d.parameter); err == nil {
		err = d.eachStoredPass(ctx, d.rule(d.parameter), d.key.Sub(edgeLabel), run)
	}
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
	err := d.eachStoredPass(ctx, d.rule(boosted), d.key.Sub(surveyLabel), func(ctx context.Context, pass *sampler.Pass) error {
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
