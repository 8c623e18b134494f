package dynamic

import (
	"context"
	"iter"
	"slices"

	"girg/core/graph"
	"girg/internal/mem"
	"girg/internal/steps"
)

// What the adjacency and the selection take. Lists have spare room, and leave garbage as they grow.
const (
	bytesPerVertex = 48
	bytesPerEdge   = 64
)

// adjacency holds the current edges. Isolating a vertex does not search the lists of its neighbours, some
// of which are hubs: it raises the vertex's version, which makes every link to it stale.
type adjacency struct {
	lists    [][]link
	versions []uint32
	edges    int
}

type link struct {
	to      int32
	version uint32 // of that vertex, when the edge was made
}

func newAdjacency(ctx context.Context, g *graph.Graph) (*adjacency, error) {
	if err := mem.Check(float64(g.N*bytesPerVertex+g.M()*bytesPerEdge), "the dynamic graph"); err != nil {
		return nil, err
	}
	a := &adjacency{lists: make([][]link, g.N), versions: make([]uint32, g.N)}
	ends, degrees := g.Edges.Int32, make([]int32, g.N)
	phases := steps.Phases(ctx, 1, 2, 7)
	if err := inOrder(phases[0], len(ends), func(i int) { degrees[ends[i]]++ }); err != nil {
		return nil, err
	}
	if err := inOrder(phases[1], g.N, func(v int) { a.lists[v] = make([]link, 0, degrees[v]) }); err != nil {
		return nil, err
	}
	return a, inOrder(phases[2], g.M(), func(i int) { a.connect(ends[2*i], ends[2*i+1]) })
}

func (a *adjacency) isStale(l link) bool { return l.version != a.versions[l.to] }

func (a *adjacency) neighbors(v int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for _, l := range a.lists[v] {
			if !a.isStale(l) && !yield(l.to) {
				return
			}
		}
	}
}

func (a *adjacency) isolate(v int32) {
	for range a.neighbors(v) {
		a.edges--
	}
	a.lists[v] = a.lists[v][:0]
	a.versions[v]++
}

func (a *adjacency) connect(u, v int32) {
	a.link(u, v)
	a.link(v, u)
	a.edges++
}

func (a *adjacency) link(from, to int32) {
	list := a.lists[from]
	if len(list) == cap(list) {
		// A quarter stays free, which pays for the next sweep. A former hub gives its room back.
		list = slices.DeleteFunc(list, a.isStale)
		if room := len(list)/4 + 1; cap(list) < len(list)+room || cap(list) > 16*room {
			list = append(make([]link, 0, len(list)+2*room), list...)
		}
	}
	a.lists[from] = append(list, link{to, a.versions[to]})
}
