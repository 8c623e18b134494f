package sampler

import (
	"math"
	"slices"

	"girg/internal/kernel"
	"girg/internal/layout"
	"girg/internal/random"
)

// Far pairs are too many to test. A Poisson process picks among them at a rate that bounds their
// probability, and only the picked pairs get a trial, whose luck is scaled to match: the geometric jumps
// of the papers. One process runs through all far pairs of a task, so that a stretch without a pick costs
// a subtraction. No pair is too far to be part of it.

const (
	// nearMass is the expected number of edges with a cell from which a target stays on its list.
	nearMass = 0.4
	// scanFrom is the probability from which it is quicker to test a pair than to pick it.
	scanFrom = 1. / 25
	// pickLimit is the expected number of picks from which a node is divided, for a tighter bound.
	pickLimit = 16
	pickBatch = 256
	jumpBatch = 128
)

type far struct {
	budget uint64 // the rate, in kernel.RateUnit, that is left until the next pick
	jumps  []float64
	jumped int
	rates  []uint64

	jumpKey, luckKey random.Key
	choices          random.Stream
	lucksDrawn       int

	// The picks whose targets are yet to be fetched.
	nodes   []*layout.Node
	picks   []pick
	fetched kernel.Table

	hits kernel.Table // with rates in place of luck
}

type pick struct {
	slot, source int
	rate         float64
}

func (f *far) reset(key random.Key, columns int) {
	f.jumpKey, f.luckKey, f.choices = key.Sub(0), key.Sub(1), random.Stream{Key: key.Sub(2)}
	f.jumped, f.lucksDrawn, f.nodes, f.picks = 0, 0, f.nodes[:0], f.picks[:0]
	if f.jumps == nil {
		f.jumps = kernel.Floats(jumpBatch)
	}
	f.hits.Resize(kernel.HitColumns, hitBatch+scanSize)
	f.fetched.Resize(columns, pickBatch)
	f.hits.Len, f.budget = 0, f.jump()
}

// jump returns an exponential number in kernel.RateUnit, rounded down.
func (f *far) jump() uint64 {
	if f.jumped%jumpBatch == 0 {
		f.drawJumps()
	}
	f.jumped++
	return uint64(int64(f.jumps[uint(f.jumped-1)%jumpBatch] * (-1 / kernel.RateUnit)))
}

func (f *far) drawJumps() {
	kernel.Count(kernel.Words(f.jumps), f.jumped)
	kernel.Uniforms(f.jumps, kernel.Words(f.jumps), f.jumpKey, 1, 0)
	kernel.Log(f.jumps)
}

// sift is narrow at a positive temperature.
func (w *worker) sift(index int, targets kernel.Table, list *kernel.Table) {
	f, cell := &w.far, &w.tile.Cells[index]
	count := uint64(cell.Hi - cell.Lo)
	f.rates = slices.Grow(f.rates[:0], targets.Len+kernel.Slack)[:targets.Len]
	keepAbove := scanFrom
	if !cell.IsLeaf() {
		keepAbove = min(keepAbove, nearMass/float64(count))
	}
	w.Rule.Sift(w.tile.Box(index), targets, list, keepAbove, f.rates)
	budget := f.budget
	for j, rate := range f.rates {
		mass := rate * count
		for source := uint64(0); budget < mass; budget = f.jump() {
			source += budget / rate
			w.hitFar(cell.Lo+int(source), &targets, j, float64(int64(rate))*kernel.RateUnit)
			source++
			mass = rate * (count - source)
		}
		budget -= mass
	}
	f.budget = budget
}

// pick deals with all pairs of the tile and a node whose q is at least that, unless they are too likely.
func (w *worker) pick(node *layout.Node, q float64) bool {
	f, sources := &w.far, w.tile.Vertices.Len
	p, pairs := w.Rule.ProbabilityBound(q), float64(sources)*float64(node.Count)
	expected := kernel.Rate(p) * pairs
	if p > kernel.MaxSifted || (expected > pickLimit && !(node.IsBlock && 4*expected < float64(node.Count))) {
		return false
	}
	mass := uint64(math.Ceil(expected / kernel.RateUnit))
	rate, first := float64(mass)*kernel.RateUnit/pairs, len(f.picks)
	for ; f.budget < mass; f.budget = f.jump() {
		mass -= f.budget + 1
		// A pair that is picked twice still gets one trial.
		p := pick{node.First + f.choices.Below(node.Count), f.choices.Below(sources), rate}
		if !slices.Contains(f.picks[first:], p) {
			f.picks, f.nodes = append(f.picks, p), append(f.nodes, node)
		}
	}
	f.budget -= mass
	if len(f.picks) >= pickBatch {
		w.fetchPicks()
	}
	return true
}

// fetchPicks turns the picks, which are all of one layer, into hits.
func (w *worker) fetchPicks() {
	f := &w.far
	if len(f.picks) == 0 {
		return
	}
	f.fetched.Resize(w.columns, len(f.picks))
	slots := f.fetched.Words(kernel.ID)
	for j, p := range f.picks {
		slots[j] = uint64(p.slot)
	}
	w.reader.Gather(f.nodes, f.fetched)
	for j, p := range f.picks {
		w.hitFar(p.source, &f.fetched, j, p.rate)
	}
	w.spend(64 * len(f.picks))
	f.picks, f.nodes = f.picks[:0], f.nodes[:0]
}

func (w *worker) hitFar(source int, targets *kernel.Table, j int, rate float64) {
	hits := &w.far.hits
	row := hits.Data[hits.Len:]
	row[kernel.Pair] = math.Float64frombits(math.Float64bits(targets.Data[kernel.ID*targets.Stride+j]) | w.tags[source])
	row[kernel.Remoteness*hits.Stride] = w.Rule.Remoteness(&w.tile.Vertices, source, targets, j)
	row[kernel.Luck*hits.Stride] = rate
	if hits.Len++; hits.Len >= hitBatch {
		w.passOnFar()
	}
}

// passOnFar gives the far hits their luck, and passes them on like near ones.
func (w *worker) passOnFar() {
	f := &w.far
	if w.Rule.temperature == 0 {
		return
	}
	kernel.Thin(f.hits.Column(kernel.Luck), f.luckKey, f.lucksDrawn)
	f.lucksDrawn += f.hits.Len
	w.hits, f.hits = f.hits, w.hits
	w.passOn()
	w.hits, f.hits = f.hits, w.hits
}
