// Package sampler finds the edges among the vertices of a layout, for every model, in expected linear time.
//
// The work is cut into tasks that depend on the parameters and the seed alone, never on threads or
// shards. A task is a tile of one layer, whose vertices are the sources. Its targets are all heavier
// layers and half of the other tiles of its own, so every pair belongs to exactly one task, and the edges
// of a hub are spread over many. docs/design.md has the whole picture.
package sampler

import (
	"context"
	"math/bits"
	"sort"
	"sync/atomic"

	"girg/core/job"
	"girg/internal/layout"
	"girg/internal/parallel"
	"girg/internal/random"
)

// Pass is one search for edges. A Boolean distance function takes one for each of its terms.
type Pass struct {
	Rule   Rule
	Layout *layout.Layout
	Key    random.Key
	Term   *Term // nil where the rule's distance is the model's
}

// Shard is a share of the tasks.
type Shard struct{ Index, Count int }

const (
	maxTileSize   = 8192    // a tile numbers its rows in 16 bits
	lineTileSize  = 2048    // a tile on a line has hardly any border, and is better off in a nearer cache
	tileEdges     = 1 << 15 // what a task should find: little enough to balance shards
	maxTileEdges  = 1 << 20
	tilesToSpread = 256 // a layer with this many tiles balances by itself
	// threadWork is the least number of vertices and edges that pays for a thread.
	threadWork = 1 << 14
)

// plan lists a shard's tasks: a range of tiles in each layer.
type plan struct {
	layers []plannedLayer
	tasks  int
	work   float64
}

type plannedLayer struct {
	layout.Tiling
	firstTile, firstTask int
	workBefore, tileWork float64
}

func (p *Pass) plan(shard Shard) *plan {
	pl, largest := &plan{}, float64(maxTileSize)
	if p.Layout.Axes == 1 {
		largest = lineTileSize
	}
	for i, layer := range p.Layout.Layers {
		degree := -float64(float64(layer.Count) / 2 * p.Rule.roughProbability(layer.Lightness, layer.Lightness))
		for _, heavier := range p.Layout.Layers[i:] {
			degree += float64(float64(heavier.Count) * p.Rule.roughProbability(layer.Lightness, heavier.Lightness))
		}
		size := min(max(tileEdges/degree, float64(layer.Count/tilesToSpread)), maxTileEdges/degree, largest)
		tiling := p.Layout.Tiling(i, int(max(1, size)))
		// Each layer starts at another shard, or the layers of a single tile would all go to the last.
		turned := (uint64(shard.Index) + Portion(uint64(i)*random.Gamma>>1, uint64(shard.Count), 1<<63)) % uint64(shard.Count)
		first := int(Portion(uint64(tiling.Count), turned, uint64(shard.Count)))
		tiles := int(Portion(uint64(tiling.Count), turned+1, uint64(shard.Count))) - first
		tileWork := float64(layer.Count) * (degree + 2) / float64(tiling.Count)
		pl.layers = append(pl.layers, plannedLayer{tiling, first, pl.tasks, pl.work, tileWork})
		pl.tasks, pl.work = pl.tasks+tiles, pl.work+float64(float64(tiles)*tileWork)
	}
	return pl
}

// Portion returns total * part / whole, rounded down, for a part that is at most the whole.
func Portion(total, part, whole uint64) uint64 {
	high, low := bits.Mul64(total, part)
	quotient, _ := bits.Div64(high, low, whole)
	return quotient
}

func (pl *plan) locate(task int) (layer, tile int) {
	layer = sort.Search(len(pl.layers), func(i int) bool { return pl.layers[i].firstTask > task }) - 1
	return layer, pl.layers[layer].firstTile + task - pl.layers[layer].firstTask
}

// progress returns the share of the work that lies up to the end of a task.
func (pl *plan) progress(task int) float64 {
	layer, _ := pl.locate(task)
	l := &pl.layers[layer]
	return min(1, (l.workBefore+float64(float64(task+1-l.firstTask)*l.tileWork))/pl.work)
}

func (pl *plan) threads(ctx context.Context) int {
	if pl.tasks < 2 || pl.work < 2*threadWork {
		return 1
	}
	return min(job.Threads(ctx), pl.tasks, int(min(pl.work/threadWork, job.MaxThreads)))
}

// outlet takes the hits of one thread's tasks.
type outlet interface {
	begin(task int)
	// take is given hits that hold settled values, or edges alone unless undecided is set.
	take(w *worker) error
	end() error
}

// run does the tasks on as many threads as pay.
func (p *Pass) run(ctx context.Context, pl *plan, undecided bool, newOutlet func(ctx context.Context) outlet) error {
	var next atomic.Int64
	return parallel.Workers(ctx, pl.threads(ctx), func(ctx context.Context, _ int) error {
		w := newWorker(ctx, p, newOutlet(ctx), undecided)
		defer w.release()
		for ctx.Err() == nil {
			task := int(next.Add(1)) - 1
			if task >= pl.tasks {
				return nil
			}
			layer, tile := pl.locate(task)
			w.outlet.begin(task)
			if err := w.do(pl.layers[layer].Tiling, layer, tile); err != nil {
				return err
			}
			if err := w.outlet.end(); err != nil {
				return err
			}
		}
		return ctx.Err()
	})
}

// Sample gives the edges of a shard to a sink, in an order that does not depend on the threads.
func (p *Pass) Sample(ctx context.Context, shard Shard, sink Sink) error {
	pl := p.plan(shard)
	report := job.Progress(ctx)
	q := newQueue(sink, func(task int) { report(pl.progress(task)) })
	return p.run(ctx, pl, false, func(ctx context.Context) outlet { return &writer{queue: q, ctx: ctx} })
}

// Sources shows the tiles of a shard, in order.
func (p *Pass) Sources(ctx context.Context, shard Shard, visit func(r *layout.Reader, tile *layout.Node)) error {
	pl, reader := p.plan(shard), &layout.Reader{}
	reader.Open(p.Layout)
	for task := 0; task < pl.tasks && ctx.Err() == nil; task++ {
		layer, tile := pl.locate(task)
		visit(reader, reader.Tile(pl.layers[layer].Tiling, tile))
	}
	return ctx.Err()
}
