package main

// #include "bridge.h"
import "C"

import "girg/core/quadtree"

const indexes kind[*C.girg_index, *quadtree.Index] = "girg_index"

//export girg_index_new
func girg_index_new(job *C.girg_job, radii, angles *C.const_double, n C.int64_t, ple C.double, diskRadius *C.const_double,
	out **C.girg_index) C.girg_status {
	return indexes.create(job, out, func(c *call) (*quadtree.Index, error) {
		return quadtree.New(c.ctx, borrowFloats("radii", radii, n), borrowFloats("angles", angles, n),
			float64(ple), optional(diskRadius))
	})
}

//export girg_index_size
func girg_index_size(h *C.girg_index, points *C.int64_t) C.girg_status {
	return returnNumber(nil, "points", points, func(c *call) (int, error) { return indexes.read(c, h).Len(), nil })
}

//export girg_index_within
func girg_index_within(job *C.girg_job, h *C.girg_index, radius, angle, distance C.double, out **C.girg_array) C.girg_status {
	return arrays.create(job, out, func(c *call) (array, error) {
		ids, err := indexes.read(c, h).Within(float64(radius), float64(angle), float64(distance))
		return newArray(ids), err
	})
}

//export girg_index_insert
func girg_index_insert(job *C.girg_job, h *C.girg_index, radius, angle C.double, id *C.int64_t) C.girg_status {
	return returnNumber(job, "id", id, func(c *call) (int, error) {
		return indexes.edit(c, h).Insert(float64(radius), float64(angle))
	})
}

//export girg_index_move
func girg_index_move(job *C.girg_job, h *C.girg_index, id C.int64_t, radius, angle C.double) C.girg_status {
	return run(job, func(c *call) error { return indexes.edit(c, h).Move(int(id), float64(radius), float64(angle)) })
}

//export girg_index_remove
func girg_index_remove(job *C.girg_job, h *C.girg_index, id C.int64_t) C.girg_status {
	return run(job, func(c *call) error { return indexes.edit(c, h).Remove(int(id)) })
}

//export girg_index_free
func girg_index_free(h *C.girg_index) C.girg_status { return indexes.free(h) }
