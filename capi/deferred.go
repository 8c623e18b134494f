package main

// #include "bridge.h"
import "C"

import (
	"girg/core"
	"girg/core/graph"
	"girg/core/job"
	"girg/internal/steps"
)

// deferredCoordinates are those of a sample, computed when a call first needs them. They lie beside the graph
// and not in it, because calls that only read its edges may be under way.
type deferredCoordinates struct {
	turn     chan struct{} // a lock that a cancelled call can stop waiting for
	model    *core.Model   // nil once they are computed
	threads  int           // those of the sampling, for a call without a job
	vertices graph.Graph   // has the sample's own origin, which the caller may replace in the graph
}

func deferCoordinates(c *call, m *core.Model, sample *graph.Graph) *deferredCoordinates {
	return &deferredCoordinates{
		turn: make(chan struct{}, 1), model: m, threads: job.Threads(c.ctx),
		vertices: graph.Graph{N: sample.N, Origin: sample.Origin},
	}
}

// get fails the call if it cannot compute them, and leaves them for the next to try.
func (d *deferredCoordinates) get(c *call) graph.Coordinates {
	select {
	case d.turn <- struct{}{}:
		defer func() { <-d.turn }()
	case <-c.ctx.Done():
		check(c.ctx.Err())
	}
	if d.model != nil {
		ctx := steps.Quiet(c.ctx)
		if c.job == nil {
			ctx = job.WithThreads(ctx, d.threads)
		}
		check(d.model.FillCoordinates(ctx, &d.vertices))
		d.model = nil
	}
	return d.vertices.Coordinates
}

// withCoordinates returns a view of the whole graph, for a call that reads its coordinates.
func (g *graphObject) withCoordinates(c *call) *graph.Graph {
	if g.deferred == nil {
		return g.Graph
	}
	whole := *g.Graph
	whole.Coordinates = g.deferred.get(c)
	return &whole
}

// adoptCoordinates moves any deferred coordinates into the graph, for a call that edits them.
func (g *graphObject) adoptCoordinates(c *call) {
	if g.deferred != nil {
		g.Coordinates = g.deferred.get(c)
		g.deferred = nil
	}
}
