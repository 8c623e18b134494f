package main

// #include "bridge.h"
import "C"

import (
	"sync"

	"girg/core/graph"
)

const graphs kind[*C.girg_graph, *graphObject] = "girg_graph"

type graphObject struct {
	*graph.Graph
	borrows  bool                 // the arrays are the caller's, and may even be views of another handle
	deferred *deferredCoordinates // if not nil, the Graph has no coordinates of its own

	namesLock   sync.Mutex
	packedNames []byte // made on first use
}

func (g *graphObject) Close() {
	if !g.borrows {
		g.Graph.Close()
	}
	if g.deferred != nil {
		g.deferred.vertices.Close()
	}
}

func (g *graphObject) idType() C.girg_type {
	if g.Width() == graph.Int64 {
		return C.GIRG_INT64
	}
	return C.GIRG_INT32
}

// createGraph is the body of an export whose one result is a graph that owns its arrays.
func createGraph(job *C.girg_job, out **C.girg_graph, build func(c *call) (*graph.Graph, error)) C.girg_status {
	return graphs.create(job, out, func(c *call) (*graphObject, error) {
		g, err := build(c)
		return &graphObject{Graph: g}, err
	})
}

//export girg_graph_new
func girg_graph_new(job *C.girg_job, n C.int64_t, idType C.girg_type, edges C.const_data, m C.int64_t,
	out **C.girg_graph, loops, repeats *C.int64_t) C.girg_status {
	reset(out)
	return run(job, func(c *call) error {
		g, dropped, err := graph.New(c.ctx, int(n), borrowEdges(idType, edges, m))
		if err != nil {
			return err
		}
		graphs.give(c, out, &graphObject{Graph: g})
		store(loops, C.int64_t(dropped.Loops))
		store(repeats, C.int64_t(dropped.Repeats))
		return nil
	})
}

//export girg_graph_borrow
func girg_graph_borrow(job *C.girg_job, n C.int64_t, idType C.girg_type, edges C.const_data, m C.int64_t, out **C.girg_graph) C.girg_status {
	return graphs.create(job, out, func(c *call) (*graphObject, error) {
		g := &graph.Graph{N: int(n), Edges: borrowEdges(idType, edges, m)}
		return &graphObject{Graph: g, borrows: true}, g.Check(c.ctx)
	})
}

//export girg_graph_size
func girg_graph_size(h *C.girg_graph, n, m *C.int64_t, idType *C.girg_type) C.girg_status {
	return run(nil, func(c *call) error {
		g := graphs.read(c, h)
		store(n, C.int64_t(g.N))
		store(m, C.int64_t(g.M()))
		store(idType, g.idType())
		return nil
	})
}

//export girg_graph_edges32
func girg_graph_edges32(h *C.girg_graph, edges **C.const_int32, m *C.int64_t) C.girg_status {
	return run(nil, func(c *call) error {
		g := graphs.read(c, h)
		if g.idType() != C.GIRG_INT32 {
			refusef("the graph's ids have 64 bits: use girg_graph_edges64")
		}
		storeView(c, edges, g.Edges.Int32)
		store(m, C.int64_t(g.M()))
		return nil
	})
}

//export girg_graph_edges64
func girg_graph_edges64(h *C.girg_graph, edges **C.const_int64, m *C.int64_t) C.girg_status {
	return run(nil, func(c *call) error {
		g := graphs.read(c, h)
		if g.idType() != C.GIRG_INT64 {
			refusef("the graph's ids have 32 bits: use girg_graph_edges32")
		}
		storeView(c, edges, g.Edges.Int64)
		store(m, C.int64_t(g.M()))
		return nil
	})
}

//export girg_graph_free
func girg_graph_free(h *C.girg_graph) C.girg_status { return graphs.free(h) }
