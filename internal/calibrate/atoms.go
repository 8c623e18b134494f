// Package calibrate finds a model's expected average degree, and solves for the parameter that gives one.
//
// The weights are summed up in a few hundred atoms, and those on a grid of log-weights. A pair's edge
// probability, averaged over uniform positions, is a Curve of the sum of its log-weights.
package calibrate

import (
	"context"
	"maps"
	"math"
	"slices"

	"girg/internal/fmath"
	"girg/internal/kernel"
	"girg/internal/parallel"
	"girg/internal/population"
)

// Atoms stand for many vertices each: their number, and their mean quantile, weight or radius.
type Atoms struct{ Counts, Values []float64 }

const (
	binsInLayer = 32
	// From this size on, a layer's weights are as good as their distribution, to 0.1%. A shard therefore
	// needs no pass over all vertices.
	crowdedLayer = 1 << 18
)

func (a *Atoms) add(count, value float64) {
	if count > 0 {
		a.Counts, a.Values = append(a.Counts, count), append(a.Values, value)
	}
}

// OfPopulation returns atoms of quantiles.
func OfPopulation(people *population.Population) Atoms {
	var atoms Atoms
	for _, layer := range people.Layers {
		top := fmath.Log(layer.Hi)
		width := (top - fmath.Log(max(layer.Lo, layer.Hi*0x1p-20))) / binsInLayer
		switch {
		case layer.Count <= population.LastLayerSize:
			people.Each(layer.First, layer.First+layer.Count, func(quantiles []float64, _ []uint64) {
				for _, quantile := range quantiles {
					atoms.add(1, quantile)
				}
			})
		case layer.Count > crowdedLayer:
			for bin := range binsInLayer {
				hi, lo := fmath.Exp(top-float64(float64(bin)*width)), fmath.Exp(top-float64(float64(bin+1)*width))
				if bin == binsInLayer-1 {
					lo = layer.Lo
				}
				atoms.add(float64(layer.Count)*(hi-lo)/(layer.Hi-layer.Lo), (lo+hi)/2)
			}
		default:
			var counts, sums [binsInLayer]float64
			people.Each(layer.First, layer.First+layer.Count, func(quantiles []float64, _ []uint64) {
				kernel.Log(quantiles)
				for _, log := range quantiles {
					bin := max(0, min(int((top-log)/width), binsInLayer-1))
					counts[bin]++
					sums[bin] += log
				}
			})
			for bin, count := range counts {
				atoms.add(count, fmath.Exp(sums[bin]/count))
			}
		}
	}
	return atoms
}

// Under returns the atoms of weights or radii that a law makes of quantiles.
func (a Atoms) Under(law population.Law) Atoms {
	values := append(kernel.Floats(len(a.Values))[:0], a.Values...)
	law(values)
	return Atoms{a.Counts, values}
}

// Binning says which supplied values share an atom.
type Binning float64

// The binnings. That of weights has 32 bins to an octave, and the others their value to a unit of radius.
const (
	Weights   Binning = 0
	Radii     Binning = 16
	FineRadii Binning = 4096
)

// OfValues returns atoms of supplied weights or radii.
func OfValues(ctx context.Context, values []float64, binning Binning) (Atoms, error) {
	type bin struct{ count, sum float64 }
	const window = 1024 // bins, around the first value's, that are counted without a map
	chunk := max(1<<16, len(values)/1024)
	chunks := make([]map[int]bin, (len(values)+chunk-1)/chunk)
	binOf := func(value float64) int {
		if binning != Weights {
			return int(value * float64(binning))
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
		atoms.add(means[index].count, means[index].value)
	}
	return atoms, err
}
