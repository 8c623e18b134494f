package sampler

import (
	"math"
	"slices"

	"girg/core/bdf"
	"girg/internal/kernel"
	"girg/internal/layout"
)

// Term makes a pass search by one term of a Boolean distance function's shortening (Rambaud, chapter 4).
//
// The least distance in any term is at most the true one, so the pass of that term meets the pair with a
// q that is not too large. The pair belongs to that pass, or to the first of several, and gets its one
// trial there. The other passes drop it, whatever its luck.
type Term struct {
	function *bdf.Function
	terms    [][]int
	index    int
	// witnesses are axes outside the term whose least distance the true one never falls below. They
	// refute most pairs that only the shortening brought near. There are none if the term is exact.
	witnesses []int
	arrays    layout.Arrays
}

// NewTerm returns one of the function's terms, for vertices stored by id.
func NewTerm(function *bdf.Function, index int, arrays layout.Arrays) *Term {
	t := &Term{function: function, terms: function.Terms(), index: index, arrays: arrays}
	far := slices.Repeat([]float64{1}, arrays.Dim)
	for _, axis := range t.terms[index] {
		far[axis] = 0
	}
	if function.Eval(far) == 0 {
		return t
	}
	for axis := arrays.Dim - 1; axis >= 0; axis-- {
		if far[axis] == 1 {
			if far[axis] = 0; function.Eval(far) == 0 {
				far[axis], t.witnesses = 1, append(t.witnesses, axis)
			}
		}
	}
	return t
}

// measures reports whether the term, which may be nil, needs the q of its hits at temperature 0.
func (t *Term) measures() bool { return t != nil && t.witnesses != nil }

// prefetch loads the positions of vertices that are about to be hit. The term may be nil.
func (t *Term) prefetch(vertices kernel.Table) {
	if t != nil {
		kernel.Prefetch(t.arrays.Positions, t.arrays.Dim, vertices.Words(kernel.ID))
	}
}

// refinery is one worker's view of a batch of hits. It works a column at a time, in loops without
// branches, so that cache misses overlap. Distances are held as their bits, which have the same order.
type refinery struct {
	*Term
	metric           *kernel.Metric
	sources, targets []int        // where their positions begin
	separations      kernel.Table // a column for each axis, and a spare one
	known            uint32       // the axes whose columns are filled
	own, other, keep []uint64
}

// refine drops the hits of other terms, and gives the rest their true q.
func (r *refinery) refine(w *worker) {
	r.Term, r.metric = w.Term, w.Rule.Metric
	r.begin(w)
	r.distances(r.own, r.terms[r.index])
	for other, term := range r.terms {
		if other != r.index {
			r.distances(r.other, term)
			tie := uint64(0) // to the earlier term
			if other > r.index {
				tie = 1
			}
			for i, own := range r.own {
				r.keep[i] &= (own - r.other[i] - tie) >> 63
			}
		}
	}
	if r.witnesses != nil {
		r.refute(w.hits, w.Rule.temperature > 0)
		r.correct(w)
	}
	w.spend(4 * len(r.own) * (len(r.terms)*r.metric.Axes + len(r.witnesses)))
	keepRows(&w.hits, r.keep)
}

func (r *refinery) begin(w *worker) {
	count, dim := w.hits.Len, r.arrays.Dim
	r.sources, r.targets = resized(r.sources, count), resized(r.targets, count)
	r.own, r.other, r.keep = resized(r.own, count), resized(r.other, count), resized(r.keep, count)
	r.separations.Resize(dim+1, count)
	r.known = 0
	sources, targets, keep := r.sources, r.targets, r.keep
	for i, pair := range w.hits.Words(kernel.Pair) {
		source, target := w.endpoints(pair)
		sources[i], targets[i], keep[i] = int(source)*dim, int(target)*dim, 1
	}
}

func (r *refinery) column(axis int) []uint64 {
	if r.known>>axis&1 == 0 {
		r.known |= 1 << axis
		xs, ys := r.separations.Column(axis), r.separations.Column(r.arrays.Dim)
		gather(xs, r.arrays.Positions[axis:], r.sources)
		gather(ys, r.arrays.Positions[axis:], r.targets)
		r.metric.Separations(xs, ys)
	}
	return r.separations.Words(axis)
}

func gather(dst, values []float64, places []int) {
	for i, place := range places[:len(dst)] {
		dst[i] = values[place]
	}
}

func (r *refinery) distances(dst []uint64, term []int) {
	copy(dst, r.column(term[0]))
	for _, axis := range term[1:] {
		for i, separation := range r.column(axis)[:len(dst)] {
			dst[i] = max(dst[i], separation)
		}
	}
}

// refute drops the hits that the witnesses put beyond the limit of their luck.
func (r *refinery) refute(hits kernel.Table, warm bool) {
	least := r.other
	copy(least, r.column(r.witnesses[0]))
	for _, axis := range r.witnesses[1:] {
		for i, separation := range r.column(axis)[:len(least)] {
			least[i] = min(least[i], separation)
		}
	}
	own, keep, luck, axes := r.own, r.keep, hits.Column(kernel.Luck), r.metric.Axes
	for i, q := range hits.Column(kernel.Remoteness) {
		limit := 1 + 1e-9
		if warm {
			limit *= r.metric.Limit(luck[i])
		}
		for range axes {
			q, limit = q*math.Float64frombits(least[i]), limit*math.Float64frombits(own[i])
		}
		if q > float64(limit)+1e-290 { // an underflow refutes nothing
			keep[i] = 0
		}
	}
}

// correct scales q from the term's distance to the true one.
func (r *refinery) correct(w *worker) {
	const tiny = 1e-8 // its 32nd power is still a normal number
	var buffer [bdf.MaxDim]float64
	dim, remoteness := r.arrays.Dim, w.hits.Column(kernel.Remoteness)
	for i, keep := range r.keep {
		if keep == 0 {
			continue
		}
		for axis := range dim {
			buffer[axis] = r.metric.Separation(r.arrays.Positions[r.sources[i]+axis], r.arrays.Positions[r.targets[i]+axis])
		}
		q, own, distance := remoteness[i], math.Float64frombits(r.own[i]), r.function.Eval(buffer[:dim])
		if own < tiny*distance || q < tiny { // q has lost its digits
			weights := r.arrays.Values
			q, own = min(r.metric.Scale/weights[r.sources[i]/dim]/weights[r.targets[i]/dim], math.MaxFloat64), 1
		}
		for range r.metric.Axes {
			q *= distance / own
		}
		if remoteness[i] = q; q > 1 && w.Rule.temperature == 0 {
			r.keep[i] = 0
		}
	}
}

// keepRows leaves the hits that are marked 1.
func keepRows(hits *kernel.Table, keep []uint64) {
	pairs, remoteness, luck := hits.Words(kernel.Pair), hits.Column(kernel.Remoteness), hits.Column(kernel.Luck)
	kept := uint64(0)
	for i, step := range keep {
		pairs[kept], remoteness[kept], luck[kept] = pairs[i], remoteness[i], luck[i]
		kept += step
	}
	hits.Len = int(kept)
}

// resized returns n elements, which hold anything, in the memory of s if they fit.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
