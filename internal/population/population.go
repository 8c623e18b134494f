// Package population draws the weights of a graph's vertices, and their ids in random order.
//
// Every vertex has a quantile in (0, 1] that is small for heavy vertices, and a Law turns it into a
// log-weight. The vertices stand in slots, sorted into the weight layers of Bringmann, Keusch and Lengler.
// What a slot holds is a pure function of the key.
package population

import (
	"math"
	"sort"

	"girg/internal/fmath"
	"girg/internal/kernel"
	"girg/internal/random"
)

// LastLayerSize is the number of vertices that are not worth dividing into further layers.
const LastLayerSize = 64

// Quantiles describes those of N vertices. A weight is about quantile^(-1 / Exponent).
type Quantiles struct {
	N        int
	Exponent float64
	// Deterministic gives the vertex with id v the quantile (v + 1) / N. Otherwise the quantiles are
	// independent and uniform in (Least, 1].
	Deterministic bool
	Least         float64
}

// ByID gives the vertices from an id on their quantiles, without any layers. dst needs kernel.Slack.
func (q Quantiles) ByID(dst []float64, first int, key random.Key) {
	if q.Deterministic {
		for i := range dst {
			dst[i] = float64(first+i+1) / float64(q.N)
		}
		return
	}
	kernel.Sequence(dst, first, key, 1-q.Least, q.Least)
}

// Layer is a run of slots whose quantiles lie in (Lo, Hi].
type Layer struct {
	First, Count int
	Lo, Hi       float64
	ranks        *permutation // of deterministic weights
}

// Population holds the layers from the lightest to the heaviest, none of them empty.
type Population struct {
	N      int
	Layers []Layer
	key    random.Key
	ids    *permutation // nil for deterministic weights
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

// InLayers returns the vertices in the layers that suit a temperature.
func (q Quantiles) InLayers(temperature float64, key random.Key) *Population {
	// The ratio is Lo / Hi. Where nothing bounds the weights, a cap bounds the number of layers.
	ratio := max(0x1p-10, fmath.Pow(0.5, q.Exponent*LayerOctaves(temperature)))
	if q.Least == 0 {
		ratio = min(ratio, 0.85)
	}
	if q.Deterministic {
		return deterministic(q.N, ratio, key)
	}
	p := &Population{N: q.N, key: key.Sub(quantileLabel), ids: newPermutation(q.N, key.Sub(idLabel))}
	counts := random.Stream{Key: key.Sub(countLabel)}
	for left, hi := q.N, 1.0; left > 0; {
		lo, heavier := float64(hi*ratio), 0
		if lo <= q.Least || left <= LastLayerSize || math.IsInf(q.Exponent, 1) {
			lo = q.Least
		} else {
			heavier = counts.Binomial(left, (lo-q.Least)/(hi-q.Least))
		}
		if left > heavier {
			p.Layers = append(p.Layers, Layer{First: q.N - left, Count: left - heavier, Lo: lo, Hi: hi})
		}
		left, hi = heavier, lo
	}
	return p
}

func deterministic(n int, ratio float64, key random.Key) *Population {
	p := &Population{N: n}
	for left := n; left > 0; {
		heavier := int(float64(left) * ratio)
		if left <= LastLayerSize {
			heavier = 0
		}
		p.Layers = append(p.Layers, Layer{
			First: n - left, Count: left - heavier,
			Lo: (float64(heavier) + 0.5) / float64(n), Hi: (float64(left) + 0.5) / float64(n),
			ranks: newPermutation(left-heavier, key.Sub(idLabel).Sub(uint64(left))),
		})
		left = heavier
	}
	return p
}

// Draw gives the quantiles in some slots of a layer. Both slices need kernel.Slack.
func (p *Population) Draw(layer int, quantiles []float64, slots []uint64) {
	if l := &p.Layers[layer]; p.ids != nil {
		kernel.Uniforms(quantiles, slots, p.key, l.Hi-l.Lo, l.Lo)
		return
	}
	ids := kernel.Words(quantiles)
	copy(ids, slots)
	p.IDs(ids)
	for i, id := range ids {
		quantiles[i] = float64(id+1) / float64(p.N)
	}
}

// DrawRun is Draw for the slots from the first on.
func (p *Population) DrawRun(layer int, quantiles []float64, first int) {
	if l := &p.Layers[layer]; p.ids != nil {
		kernel.Sequence(quantiles, first, p.key, l.Hi-l.Lo, l.Lo)
		return
	}
	kernel.Count(kernel.Words(quantiles), first)
	p.Draw(layer, quantiles, kernel.Words(quantiles))
}

// IDs replaces slots by the ids that their vertices have in random order.
func (p *Population) IDs(slots []uint64) {
	if p.ids != nil {
		p.ids.apply(slots)
		return
	}
	for len(slots) > 0 {
		l := &p.Layers[p.LayerOf(int(slots[0]))]
		count := 0
		for ; count < len(slots) && slots[count]-uint64(l.First) < uint64(l.Count); count++ {
			slots[count] -= uint64(l.First)
		}
		l.ranks.apply(slots[:count])
		for i := range count {
			slots[i] += uint64(p.N - l.First - l.Count)
		}
		slots = slots[count:]
	}
}

// LayerOf returns the layer of a slot.
func (p *Population) LayerOf(slot int) int {
	return sort.Search(len(p.Layers), func(i int) bool { return p.Layers[i].First > slot }) - 1
}
