package population

import (
	"math"

	"girg/internal/calibrate"
	"girg/internal/kernel"
)

const (
	// A layer is cut into bins of equal ratio, by the leading bits of its quantiles: at least this many.
	binsInLayer = 16
	// From this size on, a layer's weights are as good as their distribution, to 0.1%. A shard therefore
	// needs no pass over all vertices.
	crowdedLayer = 1 << 18
	// The quantiles of a layer that lie this far below its highest share a bin.
	binnedRange = 0x1p-20
)

// Atoms returns the quantiles in atoms, for calibration.
func (p *Population) Atoms() calibrate.Atoms {
	var atoms calibrate.Atoms
	for index, layer := range p.Layers {
		if layer.Count <= LastLayerSize {
			p.eachQuantile(index, func(quantiles []float64) {
				for _, quantile := range quantiles {
					atoms.Add(1, quantile)
				}
			})
			continue
		}
		b := newBins(max(layer.Lo, layer.Hi*binnedRange), layer.Hi)
		if layer.Count > crowdedLayer {
			b.addEvenly(&atoms, layer)
		} else {
			p.eachQuantile(index, b.tally)
			b.addTallied(&atoms)
		}
	}
	return atoms
}

func (p *Population) eachQuantile(layer int, visit func(quantiles []float64)) {
	const batch = 512
	l := &p.Layers[layer]
	quantiles := kernel.Padded[float64](min(batch, l.Count))
	for first, end := l.First, l.First+l.Count; first < end; first += batch {
		count := min(batch, end-first)
		p.DrawRun(layer, quantiles[:count], first)
		visit(quantiles[:count])
	}
}

// bins numbers the quantiles from the least on by their bits, without the last few.
type bins struct {
	least   uint64
	dropped int
	tallies [2 * binsInLayer]struct {
		count int
		sum   float64
	}
}

func newBins(lo, hi float64) *bins {
	b := &bins{least: math.Float64bits(lo)}
	for (math.Float64bits(hi)-b.least)>>b.dropped >= uint64(len(b.tallies)) {
		b.dropped++
	}
	return b
}

func (b *bins) tally(quantiles []float64) {
	least, dropped := b.least, b.dropped&63
	for _, quantile := range quantiles {
		t := &b.tallies[(max(math.Float64bits(quantile), least)-least)>>dropped%(2*binsInLayer)]
		t.count++
		t.sum += quantile
	}
}

func (b *bins) addTallied(atoms *calibrate.Atoms) {
	for _, t := range b.tallies {
		atoms.Add(float64(t.count), t.sum/float64(t.count))
	}
}

// addEvenly adds a layer as if its quantiles were spread evenly.
func (b *bins) addEvenly(atoms *calibrate.Atoms, layer Layer) {
	for bin, lo := uint64(1), layer.Lo; lo < layer.Hi; bin++ {
		hi := min(layer.Hi, math.Float64frombits(b.least+bin<<b.dropped))
		atoms.Add(float64(layer.Count)*(hi-lo)/(layer.Hi-layer.Lo), (lo+hi)/2)
		lo = hi
	}
}
