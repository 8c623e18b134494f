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
// A nil Term has no guards.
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

// Guards returns the axes that the pass's layout must carry along.
func (t *Term) Guards() []int {
	if t == nil {
		return nil
	}
	return t.guards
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

// guardCandidates does for candidates what kernel.Screen.Sweep does for its pairs.
func (t *Term) guardCandidates(w *worker, c *kernel.Candidates) {
	if t == nil {
		return
	}
	infinity := float32(math.Inf(1))
	for i, pair := range c.Pairs[:c.Len] {
		source, target := kernel.Rows(pair)
		product := w.screen.WeighedGuard(w.table, source, target) * w.table[kernel.InverseWeight][target]
		if !(product > w.screen.GreatestProduct(pair, c.Chance[i])) {
			c.Width[i] = infinity
		} else if !t.isExact {
			c.Low[i] = infinity
		}
	}
}
