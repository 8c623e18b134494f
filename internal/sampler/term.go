package sampler

import (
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
	// exact is set if the true distance never exceeds this term's.
	exact  bool
	arrays layout.Arrays
	needed []int // the axes that decide which pass a pair belongs to
}

// NewTerm returns one of the function's terms, for vertices stored by id.
func NewTerm(function *bdf.Function, index int, arrays layout.Arrays) *Term {
	t := &Term{function: function, terms: function.Terms(), index: index, arrays: arrays}
	differences := slices.Repeat([]float64{1}, arrays.Dim)
	for _, axis := range t.terms[index] {
		differences[axis] = 0
	}
	t.exact = function.Eval(differences) == 0
	t.needed = slices.Compact(slices.Sorted(slices.Values(slices.Concat(t.terms...))))
	return t
}

// refine drops the hits of other terms, and gives the rest their true q.
func (t *Term) refine(w *worker) {
	pairs, remoteness, luck := w.hits.Words(kernel.Pair), w.hits.Column(kernel.Remoteness), w.hits.Column(kernel.Luck)
	dim, positions, metric := t.arrays.Dim, t.arrays.Positions, w.Rule.Metric
	axes := t.needed
	if !t.exact {
		axes = everyAxis[:dim]
	}
	// The look-ups come first, in a loop without branches, so that their cache misses overlap.
	w.scratch = slices.Grow(w.scratch[:0], len(pairs)*dim)[:len(pairs)*dim]
	for i, pair := range pairs {
		u, v := w.endpoints(pair)
		x, y, differences := positions[int(u)*dim:], positions[int(v)*dim:], w.scratch[i*dim:]
		for _, axis := range axes {
			differences[axis] = metric.Separation(x[axis], y[axis])
		}
	}
	kept := 0
	for i, pair := range pairs {
		differences := w.scratch[i*dim:][:dim]
		own, owned := t.owns(differences)
		q := remoteness[i]
		if owned && !t.exact {
			q = t.trueRemoteness(w, pair, q, own, t.function.Eval(differences))
		}
		if owned && (q <= 1 || w.Rule.temperature > 0) {
			pairs[kept], remoteness[kept], luck[kept] = pair, q, luck[i]
			kept++
		}
	}
	w.hits.Len = kept
	w.spend(8 * len(w.scratch))
}

var everyAxis = func() (axes [32]int) {
	for i := range axes {
		axes[i] = i
	}
	return axes
}()

// owns returns the distance in this term, and whether no other term comes before it.
func (t *Term) owns(differences []float64) (float64, bool) {
	own := distanceIn(t.terms[t.index], differences)
	for other, term := range t.terms {
		if other == t.index {
			continue
		}
		if distance := distanceIn(term, differences); distance <= own && (distance < own || other < t.index) {
			return own, false
		}
	}
	return own, true
}

func distanceIn(term []int, differences []float64) float64 {
	distance := differences[term[0]]
	for _, axis := range term[1:] {
		distance = max(distance, differences[axis])
	}
	return distance
}

// trueRemoteness scales q from the term's distance to the true one.
func (t *Term) trueRemoteness(w *worker, pair uint64, q, own, distance float64) float64 {
	const tiny = 1e-8 // its 32nd power is still a normal number
	if own < tiny*distance || q < tiny {
		u, v := w.endpoints(pair)
		q = min(w.Rule.Scale/t.arrays.Values[u]/t.arrays.Values[v], 0x1p1023)
		own = 1
	}
	for range w.Rule.Axes {
		q *= distance / own
	}
	return q
}
