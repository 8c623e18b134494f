package calibrate

import (
	"context"
	"maps"
	"math"
	"slices"

	"girg/internal/parallel"
)

// Atoms stand for many vertices each: their number, and their mean weight or radius.
type Atoms struct{ Counts, Values []float64 }

// Add appends an atom, unless it stands for no vertex.
func (a *Atoms) Add(count, value float64) {
	if count > 0 {
		a.Counts, a.Values = append(a.Counts, count), append(a.Values, value)
	}
}

// binning says which supplied values share an atom.
type binning float64

// The binnings. That of weights has 32 bins to an octave, and the others their value to a unit of radius.
const (
	weightBins     binning = 0
	radiusBins     binning = 16
	fineRadiusBins binning = 4096
)

// OfWeights returns atoms of supplied weights.
func OfWeights(ctx context.Context, weights []float64) (Atoms, error) {
	return ofValues(ctx, weights, weightBins)
}

func ofValues(ctx context.Context, values []float64, kind binning) (Atoms, error) {
	type bin struct{ count, sum float64 }
	const window = 1024 // bins, around the first value's, that are counted without a map
	chunk := max(1<<16, len(values)/1024)
	chunks := make([]map[int]bin, (len(values)+chunk-1)/chunk)
	binOf := func(value float64) int {
		if kind != weightBins {
			return int(value * float64(kind))
		}
		return int(math.Float64bits(value) >> 47)
	}
	err := parallel.For(ctx, len(values), chunk, func(_, lo, hi int) error {
		var near [window]bin
		bins, first := map[int]bin{}, binOf(values[lo])-window/2
		for _, value := range values[lo:hi] {
			if index := binOf(value); uint(index-first) < window {
				near[index-first].count++
				near[index-first].sum += value
			} else {
				bins[index] = bin{bins[index].count + 1, bins[index].sum + value}
			}
		}
		for i, b := range near {
			if b.count > 0 {
				bins[first+i] = b
			}
		}
		chunks[lo/chunk] = bins
		return nil
	})
	// Means are merged in place of sums, which could overflow.
	type mean struct{ count, value float64 }
	means := map[int]mean{}
	for _, bins := range chunks {
		for index, b := range bins {
			m := means[index]
			m.count += b.count
			m.value += float64((b.sum/b.count - m.value) * (b.count / m.count))
			means[index] = m
		}
	}
	var atoms Atoms
	for _, index := range slices.Sorted(maps.Keys(means)) {
		atoms.Add(means[index].count, means[index].value)
	}
	return atoms, err
}
