// Package paths finds shortest paths by bidirectional breadth-first search, after Bläsius, Freiberger,
// Friedrich, Katzmann, Montenegro-Retana and Thieffry, "Efficient shortest paths in scale-free networks with
// underlying hyperbolic geometry". It needs no coordinates, and on such networks a query reads a sublinear
// share of the edges.
package paths

import (
	"context"
	"sync"

	"girg/core/graph"
	"girg/internal/adjacency"
	"girg/internal/failure"
	"girg/internal/steps"
)

// Strategy decides which of the two searches explores its next level. The distances do not depend on it.
type Strategy string

// The strategies. The empty string means Greedy.
const (
	Greedy    Strategy = "greedy"    // the search whose level has fewer edges; the forward one on a tie
	Alternate Strategy = "alternate" // each in turn, forward first
	Forward   Strategy = "forward"   // always the forward one: a plain breadth-first search
)

// Finder answers queries on one graph, with no work proportional to its size. It is safe for concurrent use.
type Finder struct {
	open      sync.RWMutex // queries read, Close writes
	n         int
	newSearch func() (searcher, error) // nil once closed
	freeLists func()

	idleMutex sync.Mutex
	idle      []searcher // their arrays outlive a query, which thus clears only what it touched
}

// searcher is a search over ids of either width.
type searcher interface {
	run(ctx context.Context, s, t int, strategy Strategy) (outcome, error)
	path(o outcome) ([]int64, error)
	free()
}

// NewFinder builds adjacency lists of its own, in linear time, and does not use g afterwards. Call Close.
func NewFinder(ctx context.Context, g *graph.Graph) (*Finder, error) {
	if err := g.Check(ctx); err != nil {
		return nil, err
	}
	if g.Width() == graph.Int64 {
		return newFinder(ctx, g.N, g.Edges.Int64)
	}
	return newFinder(ctx, g.N, g.Edges.Int32)
}

func newFinder[T adjacency.ID](ctx context.Context, n int, ends []T) (*Finder, error) {
	lists, err := adjacency.Neighbors(ctx, n, ends)
	if err != nil {
		return nil, err
	}
	return &Finder{n: n, newSearch: func() (searcher, error) { return newSearch(lists) }, freeLists: lists.Free}, nil
}

// Close waits for the queries under way and releases the memory. Later queries are errors.
func (f *Finder) Close() {
	if f == nil {
		return
	}
	f.open.Lock()
	defer f.open.Unlock()
	if f.newSearch == nil {
		return
	}
	for _, search := range f.idle {
		search.free()
	}
	f.freeLists()
	f.newSearch, f.freeLists, f.idle = nil, nil, nil
}

// Path returns the vertices of a shortest path from s to t, both included, or nil if there is none.
// The array belongs to Go's garbage collector.
func (f *Finder) Path(ctx context.Context, s, t int) (path []int64, err error) {
	if err := f.enter(ctx); err != nil {
		return nil, err
	}
	defer f.open.RUnlock()
	if s < 0 || s >= f.n {
		return nil, failure.Invalidf("s must be a vertex in [0, %d), got %d", f.n, s)
	}
	if t < 0 || t >= f.n {
		return nil, failure.Invalidf("t must be a vertex in [0, %d), got %d", f.n, t)
	}
	err = f.withSearch(func(search searcher) error {
		found, err := search.run(ctx, s, t, Greedy)
		if err == nil && found.distance >= 0 {
			path, err = search.path(found)
		}
		return err
	})
	return path, err
}

// Distances takes pairs as s0 t0 s1 t1 ..., and writes the number of edges on a shortest path for each,
// or -1 if there is none. It uses all threads.
//
// Unless explored is nil it receives the paper's search space: the sum of the degrees in every level that
// was explored. The last level counts whole, although the search stops where it meets the other.
func (f *Finder) Distances(ctx context.Context, pairs []int64, strategy Strategy, distances, explored []int64) error {
	if err := f.enter(ctx); err != nil {
		return err
	}
	defer f.open.RUnlock()
	if err := checkBatch(pairs, strategy, distances, explored); err != nil {
		return err
	}
	if err := f.checkVertices(ctx, pairs); err != nil {
		return err
	}
	const grain = 32
	return steps.For(ctx, len(distances), grain, func(_, lo, hi int) error {
		return f.withSearch(func(search searcher) error {
			for i := lo; i < hi; i++ {
				found, err := search.run(ctx, int(pairs[2*i]), int(pairs[2*i+1]), strategy)
				if err != nil {
					return err
				}
				distances[i] = found.distance
				if explored != nil {
					explored[i] = found.explored
				}
			}
			return nil
		})
	})
}

func checkBatch(pairs []int64, strategy Strategy, distances, explored []int64) error {
	switch count := len(pairs) / 2; {
	case strategy != "" && strategy != Greedy && strategy != Alternate && strategy != Forward:
		return failure.Invalidf("strategy must be %q, %q or %q, got %q", Greedy, Alternate, Forward, strategy)
	case len(pairs)%2 != 0:
		return failure.Invalidf("pairs must have two vertices each, got %d vertices", len(pairs))
	case len(distances) != count:
		return failure.Invalidf("distances must have an entry for each of %d pairs, got %d", count, len(distances))
	case explored != nil && len(explored) != count:
		return failure.Invalidf("explored must have an entry for each of %d pairs, got %d", count, len(explored))
	}
	return nil
}

func (f *Finder) checkVertices(ctx context.Context, pairs []int64) error {
	for i, v := range pairs {
		if v < 0 || v >= int64(f.n) {
			return failure.Invalidf("pairs must hold vertices in [0, %d), but pair %d has %d", f.n, i/2, v)
		}
		if i%steps.Grain == steps.Grain-1 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// enter takes the read lock, unless it returns an error.
func (f *Finder) enter(ctx context.Context) error {
	if f == nil {
		return failure.Invalidf("the path finder must not be nil")
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	f.open.RLock()
	if f.newSearch == nil {
		f.open.RUnlock()
		return failure.Invalidf("the path finder is closed")
	}
	return nil
}

// withSearch lends fn an idle search, or a new one.
func (f *Finder) withSearch(fn func(searcher) error) (err error) {
	var search searcher
	f.idleMutex.Lock()
	if last := len(f.idle) - 1; last >= 0 {
		search, f.idle = f.idle[last], f.idle[:last]
	}
	f.idleMutex.Unlock()
	if search == nil {
		if search, err = f.newSearch(); err != nil {
			return err
		}
	}
	defer func() {
		f.idleMutex.Lock()
		defer f.idleMutex.Unlock()
		f.idle = append(f.idle, search)
	}()
	return fn(search)
}
