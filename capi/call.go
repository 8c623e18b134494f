package main

// #include "bridge.h"
import "C"

import (
	"context"
	"errors"
	"io/fs"
	"strings"
	"syscall"

	"girg/capi/internal/handle"
	"girg/core/fault"
	"girg/internal/failure"
	"girg/internal/parallel"
)

// call is the state of one exported function while it runs.
type call struct {
	ctx    context.Context
	job    *jobObject // nil for the defaults
	leases []handle.Lease
	undo   []func() // takes back the outputs already given, if the call fails after all
}

// run is the body of every export. It turns errors and panics into a status, and records the message.
func run(job *C.girg_job, body func(c *call) error) C.girg_status {
	adoptEnvironment()
	c := &call{ctx: defaultContext()}
	err := parallel.Guard(func() error { return c.run(job, body) })
	if err == nil {
		return C.GIRG_OK
	}
	status, errno := classify(err)
	message := strings.ToValidUTF8(strings.ReplaceAll(err.Error(), "\x00", `\0`), "\uFFFD")
	if status == C.GIRG_ERROR_CANCELLED {
		message = "the job was cancelled"
	}
	text, length := borrowString(message)
	C.bridge_set_error(text, length, C.int(errno))
	if c.job != nil {
		c.job.failure.Store(&lastError{message, errno})
	}
	return status
}

func (c *call) run(job *C.girg_job, body func(c *call) error) (err error) {
	defer func() {
		cause := recover()
		if refused, ok := cause.(refusal); ok {
			err, cause = refused.err, nil
		}
		for _, lease := range c.leases {
			lease.End()
		}
		if err != nil || cause != nil {
			for _, undo := range c.undo {
				undo()
			}
		}
		if cause != nil {
			panic(cause)
		}
	}()
	if job != nil {
		c.job = jobs.peek(job)
		c.ctx = c.job.context()
		check(c.ctx.Err())
	}
	return body(c)
}

// refusal unwinds a call from the helpers that check and convert its arguments, which keeps every export
// as short as its meaning.
type refusal struct{ err error }

// check fails the call on an error.
func check(err error) {
	if err != nil {
		panic(refusal{err})
	}
}

// must returns the value, or fails the call.
func must[T any](value T, err error) T {
	check(err)
	return value
}

// refusef fails the call with GIRG_ERROR_INVALID.
func refusef(format string, args ...any) { check(failure.Invalidf(format, args...)) }

func classify(err error) (C.girg_status, syscall.Errno) {
	switch {
	case errors.Is(err, context.Canceled):
		return C.GIRG_ERROR_CANCELLED, 0
	case errors.Is(err, errHandle):
		return C.GIRG_ERROR_HANDLE, 0
	case errors.Is(err, fault.ErrInvalid):
		return C.GIRG_ERROR_INVALID, 0
	case errors.Is(err, fault.ErrMemory):
		return C.GIRG_ERROR_MEMORY, 0
	case errors.Is(err, fault.ErrFormat):
		return C.GIRG_ERROR_FORMAT, 0
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return C.GIRG_ERROR_IO, errno
	}
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return C.GIRG_ERROR_IO, syscall.EIO
	}
	return C.GIRG_ERROR_INTERNAL, 0
}
