package core

import (
	"context"
	"math"

	"girg/core/graph"
	"girg/core/model"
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
	coordinateLabel
	edgeLabel
	surveyLabel
)

// draw is a model with a seed: the vertices of one graph.
type draw struct {
	*Model
	seed      uint64
	key       random.Key
	people    *population.Population // nil where weights or radii are supplied
	parameter float64                // the constant or radius, once it is settled
	degree    float64                // expected; a guess where positions are supplied with that parameter

	// Once the vertices are stored:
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

// bornSorted reports whether the first pass finds its vertices in a drawn layout, and needs no sort.
func (m *Model) bornSorted() bool { return m.values == nil && m.positions == nil }

func (d *draw) drawnLayout() *layout.Layout {
	return layout.Drawn(d.space(), d.people, d.law(d.parameter), d.key.Sub(positionLabel))
}

// store draws, by id, what is not supplied and not yet stored. Drawn radii lie in a disk of the given radius.
func (d *draw) store(ctx context.Context, radius float64) (err error) {
	if d.arrays.Positions == nil {
		if d.arrays.Positions, err = mem.Make[float64](d.n * d.dim); err != nil {
			return err
		}
		if !d.bornSorted() || d.function != nil {
			if err = d.drawPositions(ctx); err != nil {
				return err
			}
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
	if d.bornSorted() {
		return d.drawnLayout().Fill(ctx, d.arrays, d.terms()[0])
	}
	return layout.Drawn(layout.Space{Axes: 1, Hyperbolic: d.hyperbolic()}, d.people, d.law(radius), d.key).Fill(ctx, d.arrays, nil)
}

// drawPositions draws every coordinate by its place in the array.
func (d *draw) drawPositions(ctx context.Context) error {
	key, side, positions := d.key.Sub(coordinateLabel), 1.0, d.arrays.Positions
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
