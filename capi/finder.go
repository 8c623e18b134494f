package main

// #include "bridge.h"
import "C"

import (
	"cmp"
	"unsafe"

	"girg/core/paths"
)

const finders kind[*C.girg_finder, *paths.Finder] = "girg_finder"

//export girg_finder_new
func girg_finder_new(job *C.girg_job, g *C.girg_graph, out **C.girg_finder) C.girg_status {
	return finders.create(job, out, func(c *call) (*paths.Finder, error) {
		return paths.NewFinder(c.ctx, graphs.read(c, g).Graph)
	})
}

//export girg_finder_path
func girg_finder_path(job *C.girg_job, h *C.girg_finder, source, target C.int64_t, out **C.girg_array) C.girg_status {
	return arrays.create(job, out, func(c *call) (array, error) {
		path, err := finders.read(c, h).Path(c.ctx, int(source), int(target))
		return newArray(path), err
	})
}

//export girg_finder_distances
func girg_finder_distances(job *C.girg_job, h *C.girg_finder, pairs *C.const_int64, count C.int64_t,
	strategy *C.const_char, distances, explored *C.int64_t) C.girg_status {
	return run(job, func(c *call) error {
		finder := finders.read(c, h)
		var exploredBuffer []int64
		if explored != nil {
			exploredBuffer = borrowInts("explored", explored, count)
		}
		return finder.Distances(c.ctx, borrow[int64]("pairs", unsafe.Pointer(pairs), count, 2),
			cmp.Or(paths.Strategy(C.GoString(strategy)), paths.Greedy), borrowInts("distances", distances, count), exploredBuffer)
	})
}

//export girg_finder_free
func girg_finder_free(h *C.girg_finder) C.girg_status { return finders.free(h) }
