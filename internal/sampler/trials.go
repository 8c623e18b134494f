package sampler

import (
	"girg/internal/fmath"
	"girg/internal/kernel"
)

// trials holds pairs that await their trial.
//
// A scanned pair is an edge if its uniform number U is below its probability p. A picked pair has come this
// far with a chance c >= p, and is an edge if c U is below p, which makes p in all.
type trials struct {
	kernel.Candidates
	// rates holds those at which the candidates were picked. It is nil if they were scanned.
	rates []float64
}

// add appends a pair that a Poisson process of the given rate has picked, and whose target lies in the table.
func (t *trials) add(pair uint32, rate float64) {
	// The chance 1 - exp(-rate), within 3e-6 up to kernel.MaxRate. The exact rule finds it anew.
	chance := rate * (1 - float64(rate*(1./2-float64(rate*(1./6-float64(rate*(1./24)))))))
	t.Pairs[t.Len], t.Width[t.Len], t.Chance[t.Len], t.rates[t.Len] = pair, 0, float32(chance), rate
	t.Len++
}

// isEdge is the exact trial of a candidate. The screen has seen the leading 31 bits of U, and the next 52
// are drawn here.
func (w *worker) isEdge(t *trials, candidate int) bool {
	pair := t.Pairs[candidate]
	uniform := (float64(w.screen.UniformBits(pair)) + w.numbers.Float64()) * 0x1p-31
	if t.rates != nil {
		uniform *= -fmath.Expm1(-t.rates[candidate])
	}
	return uniform <= w.probability(kernel.Rows(pair))
}

// decide finds the edges among measured candidates, and forgets the candidates.
func (s *treeSearch) decide(w *worker, t *trials) {
	v := &s.verdicts
	w.Term.guardCandidates(w, &t.Candidates)
	w.screen.Decide(&t.Candidates, v)
	for _, candidate := range v.Doubtful[:v.Doubts] {
		v.Pairs[v.Len] = t.Pairs[candidate]
		v.Len += oneIf(w.isEdge(t, int(candidate)))
	}
	t.Len = 0
	w.addEdges(v.Pairs[:v.Len])
}

// addEdges puts pairs into the buffer of edges.
func (w *worker) addEdges(pairs []uint32) {
	e := &w.edges
	end := e.Len + len(pairs)
	kernel.Gather(e.Sources[e.Len:end], &w.table[kernel.ID], pairs, 0)
	kernel.Gather(e.Targets[e.Len:end], &w.table[kernel.ID], pairs, 16)
	e.Len = end
	if end >= kernel.Enough/2 {
		w.passOn()
	}
}
