package main

// #include "bridge.h"
import "C"

import (
	"errors"
	"unsafe"

	"girg/capi/internal/handle"
	"girg/internal/failure"
)

var (
	table     = handle.NewTable()
	errHandle = errors.New("bad handle")
)

// kind ties a C handle type H to the Go type T that it stands for. Its value is the C type's name.
type kind[H, T any] string

// read returns the handle's object, which stays open and unchanged until the call ends.
func (k kind[H, T]) read(c *call, h H) T { return k.lease(c, h, false) }

// edit is like read, and keeps every other call away from the object.
func (k kind[H, T]) edit(c *call, h H) T { return k.lease(c, h, true) }

func (k kind[H, T]) lease(c *call, h H, exclusive bool) T {
	object := k.peek(h)
	lease, live := table.Lease(number(h), exclusive)
	if !live {
		k.refuse(h)
	}
	c.leases = append(c.leases, lease)
	return object
}

// peek returns the handle's object, which may be closed at any time.
func (k kind[H, T]) peek(h H) T {
	object, ok := table.Peek(number(h)).(T)
	if !ok {
		k.refuse(h)
	}
	return object
}

func (k kind[H, T]) refuse(h H) {
	state := "has been freed, or was never a handle"
	if number(h) == 0 {
		state = "is NULL"
	} else if table.Peek(number(h)) != nil {
		state = "is a handle of another type"
	}
	check(failure.Newf(errHandle, "the %s %s", string(k), state))
}

// give hands the object to the caller, or closes it if the caller passed NULL.
func (k kind[H, T]) give(c *call, out *H, object T) {
	h := table.Add(object)
	if out == nil {
		table.Remove(h)
		return
	}
	storeAddress(out, h)
	c.undo = append(c.undo, func() {
		table.Remove(h)
		storeAddress(out, 0)
	})
}

// create is the body of an export whose one result is a new handle.
func (k kind[H, T]) create(job *C.girg_job, out *H, build func(c *call) (T, error)) C.girg_status {
	reset(out)
	return run(job, func(c *call) error {
		need("the output for the "+string(k), out)
		k.give(c, out, must(build(c)))
		return nil
	})
}

// free is the body of every _free function.
func (k kind[H, T]) free(h H) C.girg_status {
	if number(h) == 0 {
		return C.GIRG_ERROR_HANDLE // cleaning up after a failure must not replace its message
	}
	return run(nil, func(*call) error {
		if object, ok := any(k.peek(h)).(interface{ interrupt() }); ok {
			object.interrupt()
		}
		if !table.Remove(number(h)) {
			k.refuse(h)
		}
		return nil
	})
}

func number[H any](h H) uintptr { return *(*uintptr)(unsafe.Pointer(&h)) }
