package sampler

import (
	"girg/internal/kernel"
	"girg/internal/random"
)

// farPairs picks among the pairs of far visits, with the geometric jumps of the papers.
//
// The pairs are laid end to end, and one whose rate is k units takes up k points of a line. Each point is hit,
// independently, with the chance 1 - exp(-unit): the number of points from one hit to the next is an
// exponential number over the unit, rounded down, plus one. A pair is picked if any of its points is hit, so
// independently of all others, and with the chance 1 - exp(-k unit). The rate makes that at least its
// probability. Every pair has a point, so none is too far to be picked.
//
// One line runs through all visits of a task, so a visit without a pick costs only its share of a sum.
type farPairs struct {
	rates kernel.Rates
	hits  kernel.Hits // its Point counts from the end of the visits so far

	exponentials
	jumps [kernel.JumpBatch]uint32
	used  int
}

// exponentials gives the exponential numbers of a key, a batch at a time.
type exponentials struct {
	key   random.Key
	drawn int
	// logs holds the logarithms of uniform numbers, which are exponential numbers but for the sign.
	logs [kernel.JumpBatch]float64
}

func (e *exponentials) draw() {
	logs := e.logs[:]
	kernel.Sequence(logs, e.drawn, e.key, 1, 0)
	kernel.Log(logs)
	e.drawn += len(logs)
}

func (f *farPairs) begin(key random.Key) {
	f.key, f.drawn = key, 0
	f.drawJumps()
	f.hits.Point, f.used = f.jumps[0]-1, 1
}

func (f *farPairs) drawJumps() {
	f.draw()
	for i, log := range &f.logs {
		f.jumps[i] = uint32(int32(log*(-1/kernel.RateUnit))) + 1
	}
	f.used = 0
}

// pickFar adds the picks among that many visits, whose rates are in place, to the candidates.
func (t *trials) pickFar(w *worker, visits int) {
	ends := t.rates.Mass[:(visits+kernel.GroupSize-1)/kernel.GroupSize*kernel.GroupSize]
	clear(ends[visits:])
	kernel.Accumulate(ends)
	last := ^uint32(0) // the pair that was picked last
	for t.hits.Next = 0; t.hits.Next < len(ends); {
		if t.used == len(t.jumps) {
			t.drawJumps()
		}
		t.hits.Find(ends, t.jumps[t.used:])
		t.used += t.hits.Len
		last = t.addHits(last)
		if t.picked.Len >= kernel.Enough/2 {
			t.decidePicked(w)
		}
	}
	t.hits.Point -= ends[len(ends)-1]
	w.spend(visits)
}

// addHits makes a candidate of each pair that is hit. Its hits follow each other, so a repeat is of the last.
func (t *trials) addHits(last uint32) uint32 {
	candidates := t.picked.Len
	for i, visit := range t.hits.Visits[:t.hits.Len] {
		visit %= kernel.Enough
		// A visit's pairs are counted back from the end of its points.
		rate := t.rates.Rate[visit]
		pair := t.rates.Last[visit] - (t.rates.Mass[visit]-1-t.hits.Points[i])/rate
		t.setPick(candidates, pair, float64(rate)*kernel.RateUnit)
		candidates, last = candidates+oneIf(pair != last), pair
	}
	t.picked.Len = candidates
	return last
}
