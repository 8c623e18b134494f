package main

// #include "bridge.h"
import "C"

import (
	"encoding/json"
	"unsafe"

	"girg/core/fault"
	"girg/core/graph"
	"girg/internal/failure"
	"girg/internal/mem"
)

// No address space holds an array of more elements.
const maxLength = 1 << 44

// need refuses a NULL pointer.
func need[T any](name string, pointer *T) {
	if pointer == nil {
		refusef("%s is NULL", name)
	}
}

// borrow returns the caller's array of rows * columns elements. It is not nil, even if empty.
func borrow[T any](name string, data unsafe.Pointer, rows, columns C.int64_t) []T {
	switch {
	case rows < 0 || columns < 0 || float64(rows)*float64(columns) > maxLength:
		refusef("%s has %d rows of %d, but its length must be from 0 to %d", name, rows, columns, maxLength)
	case rows == 0 || columns == 0:
		return []T{}
	case data == nil:
		refusef("%s is NULL, but its length is %d", name, rows*columns)
	}
	return unsafe.Slice((*T)(data), rows*columns)
}

func borrowFloats(name string, data *C.double, length C.int64_t) []float64 {
	return borrow[float64](name, unsafe.Pointer(data), length, 1)
}

func borrowInts(name string, data *C.int64_t, length C.int64_t) []int64 {
	return borrow[int64](name, unsafe.Pointer(data), length, 1)
}

func borrowEdges(idType C.girg_type, data C.const_data, m C.int64_t) graph.Edges {
	switch idType {
	case C.GIRG_INT32:
		return graph.Edges{Int32: borrow[int32]("edges", unsafe.Pointer(data), m, 2)}
	case C.GIRG_INT64:
		return graph.Edges{Int64: borrow[int64]("edges", unsafe.Pointer(data), m, 2)}
	}
	refusef("id_type is %d, but must be GIRG_INT32 or GIRG_INT64", idType)
	return graph.Edges{}
}

// onePerVertex refuses an array that has another length than n.
func onePerVertex(name string, length C.int64_t, n int) {
	if int(length) != n {
		refusef("%s has length %d, but the graph has %d vertices", name, length, n)
	}
}

// clone copies an array into memory for mem.Free.
func clone[T mem.Element](values []T) []T {
	copied := must(mem.Make[T](len(values)))
	copy(copied, values)
	return copied
}

func goString(name string, text *C.char) string {
	need(name, text)
	return C.GoString(text)
}

// optional copies the value behind a pointer that may be NULL.
func optional(value *C.double) *float64 {
	if value == nil {
		return nil
	}
	return new(float64(*value))
}

func borrowString(text string) (*C.char, C.size_t) {
	return (*C.char)(unsafe.Pointer(unsafe.StringData(text))), C.size_t(len(text))
}

// store writes a number to an output that may be NULL.
func store[T any](out *T, value T) {
	if out != nil {
		*out = value
	}
}

// storeAddress writes a pointer to an output that may be NULL. It goes as an integer, because Go's write
// barrier would follow the pointer that it replaces, which may be uninitialised or stale.
func storeAddress[P any](out *P, address uintptr) {
	store((*uintptr)(unsafe.Pointer(out)), address)
}

// reset sets pointer outputs to NULL, which is what they hold after a failure.
func reset[P any](outs ...*P) {
	for _, out := range outs {
		storeAddress(out, 0)
	}
}

// storeView shows the caller an array of the object that the call leased last.
func storeView[P, T any](c *call, out *P, values []T) {
	data := unsafe.Pointer(unsafe.SliceData(values))
	if out != nil {
		c.leases[len(c.leases)-1].Pin(data)
		storeAddress(out, uintptr(data))
	}
}

// storeString gives the caller a string for girg_string_free.
func storeString(c *call, out **C.char, text string) {
	if out == nil {
		return
	}
	copied := C.bridge_copy_string(borrowString(text))
	if copied == nil {
		check(failure.Newf(fault.ErrMemory, "a string needs %s of memory, but the system refused it", mem.Size(float64(len(text)))))
	}
	storeAddress(out, uintptr(unsafe.Pointer(copied)))
	c.undo = append(c.undo, func() {
		C.girg_string_free(copied)
		reset(out)
	})
}

func storeJSON(c *call, out **C.char, value any) {
	storeString(c, out, string(must(json.Marshal(value))))
}

// returnJSON is the body of an export whose one result is JSON.
func returnJSON(job *C.girg_job, out **C.char, compute func(c *call) (any, error)) C.girg_status {
	reset(out)
	return run(job, func(c *call) error {
		need("json", out)
		storeJSON(c, out, must(compute(c)))
		return nil
	})
}

// returnNumber is the body of an export whose one result is a number.
func returnNumber[Out C.int64_t | C.double, In int | float64](job *C.girg_job, name string, out *Out,
	compute func(c *call) (In, error)) C.girg_status {
	return run(job, func(c *call) error {
		need(name, out)
		*out = Out(must(compute(c)))
		return nil
	})
}
