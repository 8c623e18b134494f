package main

// #include "bridge.h"
import "C"

import (
	"cmp"
	"context"
	"math"
	"sync"
	"sync/atomic"
	"syscall"

	"girg/core/job"
)

const jobs kind[*C.girg_job, *jobObject] = "girg_job"

// jobObject is safe for concurrent use, and for use after it is freed, so it needs no lease.
type jobObject struct {
	ctx      context.Context
	cancel   context.CancelFunc
	threads  atomic.Int64
	fraction atomic.Uint64 // the bits of a float64
	failure  atomic.Pointer[lastError]

	callbackLock sync.Mutex
	callback     C.girg_progress_fn
	userData     C.uintptr_t
}

type lastError struct {
	message string
	errno   syscall.Errno
}

func (j *jobObject) context() context.Context {
	return job.WithThreads(j.ctx, cmp.Or(int(j.threads.Load()), defaultThreads))
}

// defaultContext is that of a call without a job.
func defaultContext() context.Context { return job.WithThreads(context.Background(), defaultThreads) }

func (j *jobObject) report(fraction float64) {
	j.fraction.Store(math.Float64bits(fraction))
	j.callbackLock.Lock()
	defer j.callbackLock.Unlock()
	if j.callback != nil && C.bridge_call_progress(j.callback, C.double(fraction), j.userData) != 0 {
		j.cancel()
	}
}

func (j *jobObject) setCallback(callback C.girg_progress_fn, userData C.uintptr_t) {
	j.callbackLock.Lock()
	defer j.callbackLock.Unlock()
	j.callback, j.userData = callback, userData
}

// Close keeps the calls and streams that outlive the handle away from the caller's data.
func (j *jobObject) Close() { j.setCallback(nil, 0) }

//export girg_job_new
func girg_job_new(out **C.girg_job) C.girg_status {
	return jobs.create(nil, out, func(*call) (*jobObject, error) {
		j := &jobObject{}
		j.ctx, j.cancel = context.WithCancel(job.WithProgress(context.Background(), j.report))
		j.failure.Store(&lastError{})
		return j, nil
	})
}

//export girg_job_set_threads
func girg_job_set_threads(h *C.girg_job, threads C.int64_t) C.girg_status {
	return run(nil, func(*call) error {
		j := jobs.peek(h)
		if threads < 0 {
			refusef("threads is %d, but must be positive, or 0 for the default", threads)
		}
		j.threads.Store(int64(threads))
		return nil
	})
}

//export bridge_job_set_callback
func bridge_job_set_callback(h *C.girg_job, callback C.girg_progress_fn, userData C.uintptr_t) C.girg_status {
	return run(nil, func(*call) error {
		jobs.peek(h).setCallback(callback, userData)
		return nil
	})
}

//export girg_job_progress
func girg_job_progress(h *C.girg_job, fraction *C.double) C.girg_status {
	return returnNumber(nil, "fraction", fraction, func(*call) (float64, error) {
		return math.Float64frombits(jobs.peek(h).fraction.Load()), nil
	})
}

//export girg_job_cancel
func girg_job_cancel(h *C.girg_job) C.girg_status {
	return run(nil, func(*call) error {
		jobs.peek(h).cancel()
		return nil
	})
}

//export girg_job_error
func girg_job_error(h *C.girg_job, message **C.char, osErrno *C.int) C.girg_status {
	reset(message)
	return run(nil, func(c *call) error {
		last := jobs.peek(h).failure.Load()
		storeString(c, message, last.message)
		store(osErrno, C.int(last.errno))
		return nil
	})
}

//export girg_job_free
func girg_job_free(h *C.girg_job) C.girg_status { return jobs.free(h) }
