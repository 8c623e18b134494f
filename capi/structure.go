package main

// #include "bridge.h"
import "C"

import (
	"unsafe"

	"girg/core/graph"
)

//export girg_graph_degrees
func girg_graph_degrees(job *C.girg_job, h *C.girg_graph, out *C.int64_t, length C.int64_t) C.girg_status {
	return run(job, func(c *call) error {
		g := graphs.read(c, h)
		onePerVertex("degrees", length, g.N)
		buffer := borrowInts("degrees", out, length)
		degrees := must(g.Degrees(c.ctx))
		defer graph.Free(degrees)
		copy(buffer, degrees)
		return nil
	})
}

//export girg_graph_csr
func girg_graph_csr(job *C.girg_job, h *C.girg_graph, offsets, neighbors **C.girg_array) C.girg_status {
	reset(offsets, neighbors)
	return run(job, func(c *call) error {
		csr := must(graphs.read(c, h).CSR(c.ctx))
		arrays.give(c, offsets, newArray(csr.Offsets))
		arrays.give(c, neighbors, narrowOrWide(csr.Int32, csr.Int64))
		return nil
	})
}

//export girg_graph_clustering
func girg_graph_clustering(job *C.girg_job, h *C.girg_graph, minDegree C.int64_t, clustering *C.double) C.girg_status {
	return returnNumber(job, "clustering", clustering, func(c *call) (float64, error) {
		return graphs.read(c, h).Clustering(c.ctx, int(minDegree))
	})
}

//export girg_graph_summary
func girg_graph_summary(job *C.girg_job, h *C.girg_graph, out **C.char) C.girg_status {
	return returnJSON(job, out, func(c *call) (any, error) { return graphs.read(c, h).Summary(c.ctx) })
}

//export girg_graph_bisect
func girg_graph_bisect(job *C.girg_job, h *C.girg_graph, axis C.int64_t, side *C.uint8_t, length C.int64_t, cut *C.int64_t) C.girg_status {
	return run(job, func(c *call) error {
		g := graphs.read(c, h)
		var buffer []bool
		if side != nil {
			onePerVertex("side", length, g.N)
			buffer = borrow[bool]("side", unsafe.Pointer(side), length, 1)
		}
		sides, crossing, err := g.withCoordinates(c).Bisect(c.ctx, int(axis))
		if err != nil {
			return err
		}
		defer graph.Free(sides)
		copy(buffer, sides)
		store(cut, C.int64_t(crossing))
		return nil
	})
}

//export girg_graph_largest_component
func girg_graph_largest_component(job *C.girg_job, h *C.girg_graph, out **C.girg_graph) C.girg_status {
	return createGraph(job, out, func(c *call) (*graph.Graph, error) {
		return graphs.read(c, h).withCoordinates(c).LargestComponent(c.ctx)
	})
}

//export girg_graph_spatial_order
func girg_graph_spatial_order(job *C.girg_job, h *C.girg_graph, out **C.girg_graph) C.girg_status {
	return createGraph(job, out, func(c *call) (*graph.Graph, error) {
		return graphs.read(c, h).withCoordinates(c).SpatialOrder(c.ctx)
	})
}

//export girg_graph_with_random_edges
func girg_graph_with_random_edges(job *C.girg_job, h *C.girg_graph, fraction C.double, seed C.uint64_t, out **C.girg_graph) C.girg_status {
	return createGraph(job, out, func(c *call) (*graph.Graph, error) {
		return graphs.read(c, h).withCoordinates(c).WithRandomEdges(c.ctx, float64(fraction), uint64(seed))
	})
}
