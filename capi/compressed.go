package main

// #include "bridge.h"
import "C"

import (
	"unsafe"

	"girg/core/graph"
	"girg/core/succinct"
)

const compressedGraphs kind[*C.girg_compressed, *succinct.Graph] = "girg_compressed"

//export girg_compressed_new
func girg_compressed_new(job *C.girg_job, g *C.girg_graph, out **C.girg_compressed) C.girg_status {
	return compressedGraphs.create(job, out, func(c *call) (*succinct.Graph, error) {
		return succinct.Compress(c.ctx, graphs.read(c, g).withCoordinates(c))
	})
}

//export girg_compressed_read
func girg_compressed_read(job *C.girg_job, path *C.const_char, out **C.girg_compressed) C.girg_status {
	return compressedGraphs.create(job, out, func(c *call) (*succinct.Graph, error) {
		return succinct.Read(c.ctx, goString("path", path))
	})
}

//export girg_compressed_write
func girg_compressed_write(job *C.girg_job, h *C.girg_compressed, path *C.const_char) C.girg_status {
	return run(job, func(c *call) error { return compressedGraphs.read(c, h).Write(c.ctx, goString("path", path)) })
}

//export girg_compressed_to_bytes
func girg_compressed_to_bytes(job *C.girg_job, h *C.girg_compressed, out **C.girg_array) C.girg_status {
	return arrays.create(job, out, func(c *call) (array, error) {
		data, err := compressedGraphs.read(c, h).MarshalBinary()
		return newArray(data), err
	})
}

//export girg_compressed_from_bytes
func girg_compressed_from_bytes(job *C.girg_job, data C.const_data, bytes C.int64_t, out **C.girg_compressed) C.girg_status {
	return compressedGraphs.create(job, out, func(c *call) (*succinct.Graph, error) {
		return succinct.Unmarshal(c.ctx, borrow[byte]("data", unsafe.Pointer(data), bytes, 1))
	})
}

//export girg_compressed_size
func girg_compressed_size(h *C.girg_compressed, n, m, bytes *C.int64_t) C.girg_status {
	return run(nil, func(c *call) error {
		g := compressedGraphs.read(c, h)
		store(n, C.int64_t(g.N()))
		store(m, C.int64_t(g.M()))
		store(bytes, C.int64_t(g.Bytes()))
		return nil
	})
}

//export girg_compressed_order
func girg_compressed_order(job *C.girg_job, h *C.girg_compressed, order *C.int64_t, length C.int64_t) C.girg_status {
	return run(job, func(c *call) error {
		g := compressedGraphs.read(c, h)
		onePerVertex("order", length, g.N())
		copy(borrowInts("order", order, length), g.Order())
		return nil
	})
}

//export girg_compressed_degree
func girg_compressed_degree(job *C.girg_job, h *C.girg_compressed, vertex C.int64_t, degree *C.int64_t) C.girg_status {
	return returnNumber(job, "degree", degree, func(c *call) (int, error) {
		return compressedGraphs.read(c, h).Degree(int(vertex))
	})
}

//export girg_compressed_neighbor
func girg_compressed_neighbor(job *C.girg_job, h *C.girg_compressed, vertex, i C.int64_t, neighbor *C.int64_t) C.girg_status {
	return returnNumber(job, "neighbor", neighbor, func(c *call) (int, error) {
		return compressedGraphs.read(c, h).Neighbor(int(vertex), int(i))
	})
}

//export girg_compressed_neighbors
func girg_compressed_neighbors(job *C.girg_job, h *C.girg_compressed, vertex C.int64_t, neighbors *C.int64_t,
	capacity C.int64_t, count *C.int64_t) C.girg_status {
	return run(job, func(c *call) error {
		g := compressedGraphs.read(c, h)
		buffer := borrowInts("neighbors", neighbors, capacity)
		degree := must(g.Degree(int(vertex)))
		if degree > len(buffer) {
			refusef("capacity is %d, but vertex %d has %d neighbours", capacity, vertex, degree)
		}
		store(count, C.int64_t(degree))
		_, err := g.Neighbors(int(vertex), buffer[:0])
		return err
	})
}

//export girg_compressed_decompress
func girg_compressed_decompress(job *C.girg_job, h *C.girg_compressed, out **C.girg_graph) C.girg_status {
	return createGraph(job, out, func(c *call) (*graph.Graph, error) { return compressedGraphs.read(c, h).Decompress(c.ctx) })
}

//export girg_compressed_free
func girg_compressed_free(h *C.girg_compressed) C.girg_status { return compressedGraphs.free(h) }
