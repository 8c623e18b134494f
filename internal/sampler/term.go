package sampler

import (
	"math"
	"slices"

	"girg/internal/geometry"
	"girg/internal/kernel"
)

// Term makes a pass search by one term of a Boolean distance function's shortening (Rambaud, chapter 4).
//
// The least distance in any term is at most the true one, so the pass of that term meets the pair with a
// probability that is not too small. The pair belongs to that pass, or to the first of several, and gets its
// one trial there. The other passes drop it.
//
// A few further axes, the guards, settle nearly all candidates without the exact rule. Call a pair clear if it
// is further apart on every guard than its trial allows. Every other term has a guard, so a clear pair that
// passes its trial by this term's distance belongs to this pass. If the term is exact, that is its true
// distance too. If not, the true distance is at least that on some guard, and the pair is no edge.
//
// The methods take a nil Term, and then do nothing.
type Term struct {
	geometry  *geometry.Geometry
	index     int
	guards    []int
	isExact   bool      // whether the true distance never exceeds the term's
	positions []float64 // by number
}

// NewTerm returns one of a geometry's terms, for vertices with these positions.
func NewTerm(g *geometry.Geometry, index int, positions []float64) *Term {
	t, own := &Term{geometry: g, index: index, positions: positions}, g.Terms[index]
	separations := slices.Repeat([]float64{1}, g.Dim)
	for _, axis := range own {
		separations[axis] = 0
	}
	t.isExact = g.Distance(separations) == 0
	// An axis stays at 1 only if the distance would otherwise fall to 0. Those that do bound it from below.
	for axis := g.Dim - 1; axis >= 0 && !t.isExact; axis-- {
		if separations[axis] == 0 {
			continue
		}
		separations[axis] = 0
		if g.Distance(separations) == 0 {
			separations[axis], t.guards = 1, append(t.guards, axis)
		}
	}
	for _, term := range g.Terms {
		outside := slices.IndexFunc(term, func(axis int) bool { return !slices.Contains(own, axis) })
		if outside >= 0 && !slices.ContainsFunc(term, func(axis int) bool { return slices.Contains(t.guards, axis) }) {
			t.guards = append(t.guards, term[outside])
		}
	}
	return t
}

func (t *Term) guardCount() int {
	if t == nil {
		return 0
	}
	return len(t.guards)
}

// distance returns the true distance of two vertices, and whether their pair belongs to this term.
func (t *Term) distance(separations []float64, u, v int) (distance float64, owned bool) {
	g := t.geometry
	for axis := range separations {
		separations[axis] = g.Separation(t.positions[u*g.Dim+axis], t.positions[v*g.Dim+axis])
	}
	closest, least := 0, math.Inf(1)
	for index, term := range g.Terms {
		greatest := 0.0
		for _, axis := range term {
			greatest = max(greatest, separations[axis])
		}
		if greatest < least {
			closest, least = index, greatest
		}
	}
	return g.Distance(separations), closest == t.index
}

// guardColumns follow the coordinates in the table. They hold fractions of 2^31, each too small by less than 2.
func (t *Term) guardColumns(w *worker) kernel.Table { return w.table[len(w.table)-len(t.guards):] }

func (t *Term) fillGuards(w *worker, lo, hi int) {
	if t == nil {
		return
	}
	dim := uint64(t.geometry.Dim)
	for k, axis := range t.guards {
		column, positions := t.guardColumns(w)[k].Words(), t.positions[axis:]
		for row := lo; row < hi; row++ {
			column[row] = uint32(positions[w.exact.Numbers[w.indexOf(row)]*dim] * (0x1p31 - 1))
		}
	}
}

// leastGuard returns a lower bound on a pair's least separation on the guards, times its source's inverse weight.
func (t *Term) leastGuard(table, guards kernel.Table, source, target int) float32 {
	least := int64(math.MaxInt32)
	for k := range guards {
		difference := int64(guards[k].Words()[source]) - int64(guards[k].Words()[target])
		direct := max(difference, -difference)
		least = min(least, direct)
		if t.geometry.Wraps {
			least = min(least, 1<<31-direct)
		}
	}
	return float32(least-4) * (0x1p-31 * (1 - 1e-4)) * table[kernel.InverseWeight][source]
}

// guardEdges takes the edges from one on, by row, at temperature 0. It puts those that are not clear in doubt.
func (t *Term) guardEdges(w *worker, first int) {
	if t == nil {
		return
	}
	e, guards, maybe, kept, keep := &w.edges, t.guardColumns(w), &w.table[kernel.Maybe], first, oneIf(t.isExact)
	for i := first; i < e.Len; i++ {
		source, target := e.Sources[i], e.Targets[i]
		if t.leastGuard(w.table, guards, int(source), int(target)) > maybe[target] {
			e.Sources[kept], e.Targets[kept] = source, target
			kept += keep
		} else {
			e.Doubtful[e.Doubts] = kernel.Pair(int(source), int(target))
			e.Doubts++
		}
	}
	e.Len = kept
}

// guardCandidates widens the measures of those that are not clear, so that none is surely an edge.
func (t *Term) guardCandidates(w *worker, c *kernel.Candidates) {
	if t == nil {
		return
	}
	guards, infinity := t.guardColumns(w), float32(math.Inf(1))
	for i, pair := range c.Pairs[:c.Len] {
		source, target := kernel.Rows(pair)
		product := t.leastGuard(w.table, guards, source, target) * w.table[kernel.InverseWeight][target]
		if !(product > w.screen.GreatestProduct(pair, c.Chance[i])) {
			c.Width[i] = infinity
		} else if !t.isExact {
			c.Low[i] = infinity
		}
	}
}
