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
	// nextHit counts the points from the end of the visits so far.
	nextHit uint32

	exponentials
	jumps [jumpBatch]uint32
	used  int
	hits  [jumpBatch + 1]hit
}

// hit is a point, modulo 2^32, with the first of a group of visits that holds it.
type hit struct{ group, point uint32 }

const (
	jumpBatch = 256
	// A group's mass is at most 2^29 points, and a jump less than 2^28. So points that are compared lie
	// within 2^31 of each other, and sums may wrap.
	groupSize = 16
)

// exponentials gives the exponential numbers of a key, a batch at a time.
type exponentials struct {
	key   random.Key
	drawn int
	// logs holds the logarithms of uniform numbers, which are exponential numbers but for the sign.
	logs [jumpBatch]float64
}

func (e *exponentials) draw() {
	logs := e.logs[:]
	kernel.Count(kernel.Words(logs), e.drawn)
	kernel.Uniforms(logs, kernel.Words(logs), e.key, 1, 0)
	kernel.Log(logs)
	e.drawn += len(logs)
}

func (f *farPairs) begin(key random.Key) {
	f.key, f.drawn = key, 0
	f.drawJumps()
	f.nextHit, f.used = f.jumps[0]-1, 1
}

func (f *farPairs) drawJumps() {
	f.draw()
	for i, log := range &f.logs {
		f.jumps[i] = uint32(int32(log*(-1/kernel.RateUnit))) + 1
	}
	f.used = 0
}

// pickFar adds the picks among the visits that the last step found far to the candidates.
func (s *treeSearch) pickFar(w *worker, places []uint32, side uint32) {
	ends := s.rates.Mass[:(len(places)+groupSize-1)&^(groupSize-1)]
	clear(ends[len(places):])
	kernel.Accumulate(ends)
	last := ^uint32(0) // the pair that was picked last
	for group := 0; group < len(ends); {
		if s.used == jumpBatch {
			s.drawJumps()
		}
		var hits int
		group, hits = s.findHits(ends, group)
		for _, h := range s.hits[:hits] {
			visit := visitOf((*[groupSize]uint32)(ends[h.group:]), h.point) + h.group
			place, rate := places[visit], s.rates.Rate[visit]
			rows := s.cells[(2*place+side)%kernel.MaxCells]
			// The visit's pairs are counted back from the end of its points, and of its sources.
			pair := place&^0xffff | (min(rows>>16, place>>16) - 1 - (ends[visit]-1-h.point)/rate)
			s.far.add(pair, float64(rate)*kernel.RateUnit)
			s.far.Len -= oneIf(pair == last)
			last = pair
		}
		if s.far.Len >= kernel.Enough {
			s.decideFar(w)
		}
	}
	s.nextHit -= ends[len(ends)-1]
}

// findHits goes through the groups from one on, until they or the jumps run out. Each step either passes a
// group or records a hit, without a branch.
func (f *farPairs) findHits(ends []uint32, group int) (nextGroup, hits int) {
	point, jumps := f.nextHit, f.jumps[f.used:]
	for group+groupSize <= len(ends) && hits < len(jumps) {
		inside := int(int32(point-ends[group+groupSize-1]) >> 31) // -1 or 0
		f.hits[hits] = hit{uint32(group), point}
		point += jumps[hits] & uint32(inside)
		hits -= inside
		group += groupSize &^ inside
	}
	f.nextHit, f.used = point, f.used+hits
	return group, hits
}

// visitOf returns the first visit of a group that ends after a point.
func visitOf(ends *[groupSize]uint32, point uint32) uint32 {
	passed := func(i uint32) uint32 { return uint32(int32(ends[i%groupSize]-point-1) >> 31) }
	visit := 8 & passed(7)
	visit += 4 & passed(visit+3)
	visit += 2 & passed(visit+1)
	return visit + 1&passed(visit)
}

func (s *treeSearch) decideFar(w *worker) {
	w.screen.Measure(w.table, &s.far.Candidates)
	s.decide(w, &s.far)
}
