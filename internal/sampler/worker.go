package sampler

import (
	"context"
	"math"
	"sync"

	"girg/internal/kernel"
	"girg/internal/layout"
	"girg/internal/random"
)

const (
	// listSize is the number of targets that are searched together.
	listSize = 8192
	// scanSize bounds the candidates of one scan, and hitBatch is the number of hits worth passing on.
	// Both keep the buffers in the first-level cache.
	scanSize = 1024
	hitBatch = 512
	// checkEvery is the number of steps, each about a candidate, between checks for cancellation.
	checkEvery = 1 << 17
	// wideTagShift places a source's row above a target's id, where two ids do not fit a word.
	wideTagShift = 40
)

// NarrowLimit is the greatest number of vertices whose edges take one word. Tests lower it.
var NarrowLimit = math.MaxInt32 + 1

// worker does one task at a time.
type worker struct {
	*Pass
	ctx       context.Context
	outlet    outlet
	err       error // ends the task
	steps     int
	wide      bool
	undecided bool
	columns   int

	reader           layout.Reader
	tile             layout.Tile
	tags             []uint64        // for each source, its half of a pair
	lists            []*kernel.Table // the targets that are left at each depth of the tile
	direct, wrapping batch
	batch            *batch // in hand

	strip     kernel.Strip
	windows   [windowBatch]uint64
	hits      kernel.Table
	trials    kernel.Table
	trialKey  random.Key
	trialsRun int
	far       far
	refinery  refinery
}

// idleWorkers keeps the buffers, whose allocation would dominate the sampling of small graphs.
var idleWorkers = sync.Pool{New: func() any { return new(worker) }}

func newWorker(ctx context.Context, p *Pass, out outlet, undecided bool) *worker {
	w := idleWorkers.Get().(*worker)
	w.Pass, w.ctx, w.outlet, w.err, w.undecided = p, ctx, out, nil, undecided
	w.wide, w.columns = p.Layout.N > NarrowLimit, p.Layout.Columns()
	w.reader.Open(p.Layout)
	w.direct.metric, w.wrapping.metric = p.Rule.Direct(), p.Rule.Metric
	w.direct.targets.Resize(w.columns, 0)
	w.wrapping.targets.Resize(w.columns, 0)
	w.hits.Resize(kernel.HitColumns, hitBatch+scanSize)
	w.trials.Resize(kernel.TrialColumns, scanSize)
	return w
}

func (w *worker) release() {
	w.Pass, w.ctx, w.outlet, w.refinery.Term = nil, nil, nil, nil
	w.reader.Open(nil)
	clear(w.far.nodes[:cap(w.far.nodes)])
	idleWorkers.Put(w)
}

// do finds the edges that a tile owns.
func (w *worker) do(tiling layout.Tiling, layer, index int) error {
	node := w.reader.Tile(tiling, index)
	if node.Count == 0 {
		return nil
	}
	if w.Rule.temperature == 0 {
		w.tile.LoadStrips(&w.reader, node, w.Rule.Reach(w.Layout.Layers[layer].Lightness, node.Box[0]))
		w.hits.Resize(kernel.HitColumns, hitBatch+node.Count)
	} else {
		w.tile.Load(&w.reader, node)
	}
	w.tagSources()
	key := w.Key.Sub(uint64(layer)).Sub(uint64(index))
	w.trialKey, w.trialsRun, w.hits.Len = key.Sub(0), 0, 0
	w.batchFor(w.tile.Box(w.tile.Root())).inner = true
	w.Term.prefetch(w.tile.Vertices)
	if w.Rule.temperature > 0 {
		w.far.reset(key.Sub(1), w.columns)
	}

	// The tile owns its pairs with the half of the tiles that come before it, counted around a circle.
	root, half := w.reader.Root(layer), tiling.Count/2
	w.approach(root, w.reader.Tile(tiling, max(0, index-half)).First, node.First)
	if opposite := index + half + 1; opposite < tiling.Count {
		w.approach(root, w.reader.Tile(tiling, opposite).First, math.MaxInt)
	}
	w.fetchPicks()
	for heavier := layer + 1; heavier < len(w.Layout.Layers); heavier++ {
		w.approach(w.reader.Root(heavier), 0, math.MaxInt)
		w.fetchPicks()
	}
	w.searchBatch(&w.direct)
	w.searchBatch(&w.wrapping)
	w.passOnFar()
	w.passOn()
	return w.err
}

func (w *worker) tagSources() {
	ids := w.tile.Vertices.Words(kernel.ID)
	w.tags = resized(w.tags, len(ids)+kernel.Slack)
	tags := w.tags[:len(ids)]
	if w.wide {
		for row := range tags {
			tags[row] = uint64(row) << wideTagShift
		}
		return
	}
	for row, id := range ids {
		tags[row] = id << 32
	}
}

// endpoints returns the ids in a pair.
func (w *worker) endpoints(pair uint64) (source, target uint64) {
	if w.wide {
		return w.tile.Vertices.Words(kernel.ID)[pair>>wideTagShift], pair & (1<<wideTagShift - 1)
	}
	return pair >> 32, pair & math.MaxUint32
}

// passOn decides the hits and hands them to the outlet.
func (w *worker) passOn() {
	if w.hits.Len > 0 && w.err == nil {
		if w.Term != nil {
			w.refinery.refine(w)
		}
		if w.Rule.temperature > 0 {
			w.Rule.settle(w.hits.Column(kernel.Remoteness))
			if !w.undecided {
				w.Rule.Decide(&w.hits, w.Rule.logistic)
			}
		}
		w.err = w.outlet.take(w)
	}
	w.hits.Len = 0
}

// spend counts work, and now and then looks for cancellation.
func (w *worker) spend(steps int) {
	if w.steps += steps; w.steps >= checkEvery && w.err == nil {
		w.steps, w.err = 0, w.ctx.Err()
	}
}
