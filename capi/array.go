package main

// #include "bridge.h"
import "C"

import (
	"unsafe"

	"girg/core/graph"
	"girg/internal/mem"
)

const arrays kind[*C.girg_array, array] = "girg_array"

// array is a slice of any element type that C knows.
type array interface {
	view(c *call, data *C.const_data) (C.girg_type, int)
	detach() (data unsafe.Pointer, bytes int, err error)
}

type element interface{ int32 | int64 | float64 | byte }

type arrayOf[T element] struct{ values []T }

// newArray takes over a slice from the heap or from package mem.
func newArray[T element](values []T) array { return &arrayOf[T]{values} }

// narrowOrWide takes over the one of two slices that is in use.
func narrowOrWide(narrow []int32, wide []int64) array {
	if wide != nil {
		return newArray(wide)
	}
	return newArray(narrow)
}

func edgeArray(edges graph.Edges) array { return narrowOrWide(edges.Int32, edges.Int64) }

func (a *arrayOf[T]) view(c *call, data *C.const_data) (C.girg_type, int) {
	storeView(c, data, a.values)
	switch any(a.values).(type) {
	case []int32:
		return C.GIRG_INT32, len(a.values)
	case []int64:
		return C.GIRG_INT64, len(a.values)
	case []float64:
		return C.GIRG_FLOAT64, len(a.values)
	}
	return C.GIRG_BYTES, len(a.values)
}

func (a *arrayOf[T]) detach() (unsafe.Pointer, int, error) {
	data, bytes, err := mem.Detach(a.values)
	if err == nil {
		a.values = nil
	}
	return data, bytes, err
}

func (a *arrayOf[T]) Close() { mem.Free(a.values) }

//export girg_array_view
func girg_array_view(h *C.girg_array, elementType *C.girg_type, data *C.const_data, length *C.int64_t) C.girg_status {
	return run(nil, func(c *call) error {
		actualType, count := arrays.read(c, h).view(c, data)
		store(elementType, actualType)
		store(length, C.int64_t(count))
		return nil
	})
}

//export girg_array_detach
func girg_array_detach(job *C.girg_job, h *C.girg_array, data *unsafe.Pointer, bytes *C.int64_t) C.girg_status {
	reset(data)
	return run(job, func(c *call) error {
		need("data", data)
		need("bytes", bytes)
		mapping, size, err := arrays.edit(c, h).detach()
		if err != nil {
			return err
		}
		table.Remove(number(h))
		storeAddress(data, uintptr(mapping))
		*bytes = C.int64_t(size)
		return nil
	})
}

//export girg_array_free
func girg_array_free(h *C.girg_array) C.girg_status { return arrays.free(h) }
