// Package parallel spreads work over the threads of a context, and turns panics into errors.
package parallel

import (
	"context"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"girg/core/fault"
	"girg/core/job"
	"girg/internal/failure"
)

// Guard runs fn and returns a panic in it as an error. Every goroutine of the library runs under it,
// because an uncaught panic would end the host process.
func Guard(fn func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = failure.Newf(fault.ErrInternal, "internal error, please report it: %v\n%s", cause, debug.Stack())
		}
	}()
	return fn()
}

// Workers runs fn on count goroutines, the caller's among them, and returns the first error. The
// context that fn receives ends with that error.
func Workers(ctx context.Context, count int, fn func(ctx context.Context, worker int) error) error {
	if count <= 1 {
		return Guard(func() error { return fn(ctx, 0) })
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var (
		group sync.WaitGroup
		once  sync.Once
		first error
	)
	run := func(worker int) {
		if err := Guard(func() error { return fn(ctx, worker) }); err != nil {
			once.Do(func() { first = err })
			cancel()
		}
	}
	for worker := 1; worker < count; worker++ {
		group.Go(func() { run(worker) })
	}
	run(0)
	group.Wait()
	return first
}

// For calls fn on the ranges of at most grain items that make up [0, n), and checks for cancellation
// between them. The ranges do not depend on the thread count; worker is below job.Threads(ctx).
func For(ctx context.Context, n, grain int, fn func(worker, lo, hi int) error) error {
	var next atomic.Int64
	ranges := (n + grain - 1) / grain
	workers := 1
	if ranges > 1 {
		workers = min(job.Threads(ctx), ranges)
	}
	return Workers(ctx, workers, func(ctx context.Context, worker int) error {
		for ctx.Err() == nil {
			index := int(next.Add(1)) - 1
			if index >= ranges {
				return nil
			}
			if err := fn(worker, index*grain, min(n, (index+1)*grain)); err != nil {
				return err
			}
		}
		return ctx.Err()
	})
}
