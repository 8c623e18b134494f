// Package population draws the weights or radii of a graph's vertices, and their ids.
//
// Every vertex has a quantile, uniform in (0, 1], that is small for heavy vertices; a Law turns it into a
// weight or radius. The vertices stand in slots, sorted into the weight layers of Bringmann, Keusch and
// Lengler. What a slot holds is a pure function of the key.
package population

import (
	"math"

	"girg/internal/fmath"
	"girg/internal/kernel"
	"girg/internal/random"
)

// LastLayerSize is the number of vertices that are not worth dividing into further layers.
const LastLayerSize = 64

// Layer is a run of slots whose quantiles lie in (Lo, Hi].
type Layer struct {
	First, Count int
	Lo, Hi       float64
	ranks        *kernel.Permutation // of deterministic weights
}

// Population holds the layers from the lightest to the heaviest, none of them empty.
type Population struct {
	N      int
	Layers []Layer
	key    random.Key
	ids    *kernel.Permutation // nil for deterministic weights
}

// Labels of the keys.
const (
	quantileLabel = iota
	countLabel
	idLabel
)

// LayerOctaves returns log2 of the ratio of weights in a layer. At a positive temperature, edge probabilities
// then differ by a factor of about 2 at most. At 0 a wasted test is cheaper than the visit to another layer.
func LayerOctaves(temperature float64) float64 {
	if temperature == 0 {
		return 2
	}
	return max(1, temperature)
}

// Drawn returns n vertices with independent quantiles, uniform in (least, 1]. A weight is about
// quantile^(-1 / exponent).
func Drawn(n int, least, exponent, temperature float64, key random.Key) *Population {
	p := &Population{N: n, key: key.Sub(quantileLabel), ids: kernel.NewPermutation(n, key.Sub(idLabel))}
	counts := random.Stream{Key: key.Sub(countLabel)}
	ratio := layerRatio(exponent, temperature, least > 0)
	for left, hi := n, 1.0; left > 0; {
		lo, heavier := float64(hi*ratio), 0
		if lo <= least || left <= LastLayerSize || math.IsInf(exponent, 1) {
			lo = least
		} else {
			heavier = counts.Binomial(left, (lo-least)/(hi-least))
		}
		if left > heavier {
			p.Layers = append(p.Layers, Layer{First: n - left, Count: left - heavier, Lo: lo, Hi: hi})
		}
		left, hi = heavier, lo
	}
	return p
}

// Deterministic returns n vertices of which the one with id v has the quantile (v + 1) / n.
func Deterministic(n int, exponent, temperature float64, key random.Key) *Population {
	p := &Population{N: n}
	ratio := layerRatio(exponent, temperature, false)
	for left := n; left > 0; {
		heavier := int(float64(left) * ratio)
		if left <= LastLayerSize {
			heavier = 0
		}
		p.Layers = append(p.Layers, Layer{
			First: n - left, Count: left - heavier,
			Lo: (float64(heavier) + 0.5) / float64(n), Hi: (float64(left) + 0.5) / float64(n),
			ranks: kernel.NewPermutation(left-heavier, key.Sub(idLabel).Sub(uint64(left))),
		})
		left = heavier
	}
	return p
}

// layerRatio returns Lo / Hi. Where nothing bounds the weights, a cap bounds the number of layers.
func layerRatio(exponent, temperature float64, bounded bool) float64 {
	ratio := max(0x1p-10, fmath.Pow(0.5, exponent*LayerOctaves(temperature)))
	if !bounded {
		return min(ratio, 0.85)
	}
	return ratio
}

// Draw gives the quantiles in some slots of a layer, and replaces the slots by their ids.
func (p *Population) Draw(layer int, quantiles []float64, slots []uint64) {
	l := &p.Layers[layer]
	if p.ids != nil {
		kernel.Uniforms(quantiles, slots, p.key, l.Hi-l.Lo, l.Lo)
		p.ids.Apply(slots)
		return
	}
	for i := range slots {
		slots[i] -= uint64(l.First)
	}
	l.ranks.Apply(slots)
	for i := range slots {
		slots[i] += uint64(p.N - l.First - l.Count)
		quantiles[i] = float64(slots[i]+1) / float64(p.N)
	}
}

// Locate fills slots with those of the vertices from an id on.
func (p *Population) Locate(slots []uint64, first int) {
	kernel.Count(slots, first)
	if p.ids != nil {
		p.ids.Invert(slots)
		return
	}
	for _, l := range p.Layers {
		firstID := p.N - l.First - l.Count
		if lo, hi := max(0, firstID-first), min(len(slots), firstID+l.Count-first); lo < hi {
			ranks := kernel.Words(kernel.Floats(hi - lo))
			kernel.Count(ranks, first+lo-firstID)
			l.ranks.Invert(ranks)
			for i, rank := range ranks {
				slots[lo+i] = uint64(l.First) + rank
			}
		}
	}
}

// Quantiles gives those of the vertices from an id on, whose slots and layers are known.
func (p *Population) Quantiles(quantiles []float64, first int, slots []uint64, layers []int32) {
	if p.ids == nil {
		for i := range quantiles {
			quantiles[i] = float64(first+i+1) / float64(p.N)
		}
		return
	}
	kernel.Uniforms(quantiles, slots, p.key, 1, 0)
	all := p.Layers
	for i, layer := range layers[:len(quantiles)] {
		l := &all[layer]
		quantiles[i] = float64(quantiles[i]*(l.Hi-l.Lo)) + l.Lo
	}
}

// Each draws the slots from lo to hi, a batch at a time. The batches are the callee's to change.
func (p *Population) Each(lo, hi int, visit func(quantiles []float64, ids []uint64)) {
	const batch = 1024
	quantiles, ids := kernel.Floats(min(batch, hi-lo)), kernel.Words(kernel.Floats(min(batch, hi-lo)))
	for layer, l := range p.Layers {
		for first, end := max(lo, l.First), min(hi, l.First+l.Count); first < end; first += batch {
			count := min(batch, end-first)
			kernel.Count(ids[:count], first)
			p.Draw(layer, quantiles[:count], ids[:count])
			visit(quantiles[:count], ids[:count])
		}
	}
}
