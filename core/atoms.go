package core

import (
	"girg/internal/calibrate"
	"girg/internal/fmath"
	"girg/internal/kernel"
	"girg/internal/population"
)

const (
	binsInLayer = 32
	// From this size on, a layer's weights are as good as their distribution, to 0.1%. A shard therefore
	// needs no pass over all vertices.
	crowdedLayer = 1 << 18
)

// quantileAtoms returns atoms of quantiles.
func quantileAtoms(people *population.Population) calibrate.Atoms {
	var atoms calibrate.Atoms
	for _, layer := range people.Layers {
		top := fmath.Log(layer.Hi)
		width := (top - fmath.Log(max(layer.Lo, layer.Hi*0x1p-20))) / binsInLayer
		switch {
		case layer.Count <= population.LastLayerSize:
			people.Each(layer.First, layer.First+layer.Count, func(quantiles []float64, _ []uint64) {
				for _, quantile := range quantiles {
					atoms.Add(1, quantile)
				}
			})
		case layer.Count > crowdedLayer:
			for bin := range binsInLayer {
				hi, lo := fmath.Exp(top-float64(float64(bin)*width)), fmath.Exp(top-float64(float64(bin+1)*width))
				if bin == binsInLayer-1 {
					lo = layer.Lo
				}
				atoms.Add(float64(layer.Count)*(hi-lo)/(layer.Hi-layer.Lo), (lo+hi)/2)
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
				atoms.Add(count, fmath.Exp(sums[bin]/count))
			}
		}
	}
	return atoms
}

// atomsUnder returns the atoms of weights or radii that a law makes of quantiles.
func atomsUnder(law population.Law, quantiles calibrate.Atoms) calibrate.Atoms {
	values := append(kernel.Floats(len(quantiles.Values))[:0], quantiles.Values...)
	law(values)
	return calibrate.Atoms{Counts: quantiles.Counts, Values: values}
}
