package core

import (
	"context"
	"math"

	"girg/core/model"
	"girg/internal/kernel"
	"girg/internal/mem"
	"girg/internal/parallel"
)

// storageBytes returns the memory that stored vertices take besides the model's own arrays.
func (m *Model) storageBytes() float64 {
	if !m.storesVertices() {
		return 0
	}
	bytes := 8*(2+min(m.geometry.Dim, 2*m.geometry.Depth+len(m.geometry.Terms))) + 4 // the sorted copy, with its guards
	if m.values == nil {
		bytes += 8
	}
	if m.positions == nil {
		bytes += 8 * m.geometry.Dim
	}
	if m.params.Order == model.Spatial {
		bytes += 16
	}
	return float64(bytes) * float64(m.n)
}

// store draws, by number, what is not supplied and not yet stored for this parameter.
func (d *draw) store(ctx context.Context, parameter float64) (err error) {
	hasPositions, hasValues := d.arrays.Positions != nil, d.arrays.Values != nil
	if !hasPositions {
		if d.arrays.Positions, err = mem.Make[float64](d.n * d.geometry.Dim); err != nil {
			return err
		}
	}
	if !hasValues {
		if d.arrays.Values, err = mem.Make[float64](d.n); err != nil {
			return err
		}
	}
	switch {
	case !d.isSupplied() && !hasValues: // only the later terms need them, and those take log-weights
		d.arrays.ToLogWeights = func([]float64) {}
		return d.drawnLayout().Fill(ctx, d.arrays, byNumber, func([]float64) {})
	case !hasPositions:
		key, side := d.key.Sub(positionLabel), math.Nextafter(d.geometry.Side, 0)
		return inBatches(ctx, d.arrays.Positions, func(batch []float64, first int) {
			kernel.Sequence(batch, first, key, side, 0)
		})
	case !hasValues || (d.values == nil && d.family.lawHasParameter() && d.storedFor != parameter):
		d.forgetSorted()
		d.storedFor = parameter
		law := d.family.law(d.Model, parameter)
		return d.drawQuantiles(ctx, d.arrays.Values, func(batch []float64) {
			law(batch)
			d.toValues(batch)
		})
	}
	return nil
}

// drawQuantiles gives each row of the supplied positions its quantile, or what a function makes of it.
func (d *draw) drawQuantiles(ctx context.Context, dst []float64, convert func(batch []float64)) error {
	quantiles, key := d.family.quantiles(d.Model), d.key.Sub(weightLabel)
	return inBatches(ctx, dst, func(batch []float64, first int) {
		quantiles.ByID(batch, first, key)
		convert(batch)
	})
}

// inBatches fills an array through batches that have the slack which kernels need.
func inBatches(ctx context.Context, dst []float64, fill func(batch []float64, first int)) error {
	return parallel.For(ctx, len(dst), copyGrain, func(_, lo, hi int) error {
		for batch := kernel.Padded[float64](min(1024, hi-lo)); lo < hi; lo += copy(dst[lo:hi], batch) {
			fill(batch, lo)
		}
		return nil
	})
}
