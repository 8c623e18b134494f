// Package steps runs the loops of an algorithm with several phases, so that each can be cancelled and all
// add up to one report of progress.
package steps

import (
	"context"

	"girg/core/job"
	"girg/internal/parallel"
)

// Grain is a number of cheap items that is worth a thread and still takes well under a millisecond.
const Grain = 1 << 16

// Phases returns a context for each share of the work, to be used in order. Progress from 0 to 1 in one of
// them fills its share of the progress of ctx, and never runs backwards.
func Phases(ctx context.Context, shares ...float64) []context.Context {
	var total, start, reached float64
	for _, share := range shares {
		total += share
	}
	report := job.Progress(ctx)
	phases := make([]context.Context, len(shares))
	for i, share := range shares {
		from := start
		phases[i] = job.WithProgress(ctx, func(fraction float64) {
			if done := (from + float64(fraction*share)) / total; done > reached {
				reached = done
				report(done)
			}
		})
		start += share
	}
	return phases
}

// Quiet returns a context that reports no progress, for a phase too short to count.
func Quiet(ctx context.Context) context.Context { return job.WithProgress(ctx, nil) }

// For is parallel.For with a report of progress.
func For(ctx context.Context, n, grain int, fn func(worker, lo, hi int) error) error {
	report := job.Progress(ctx)
	err := parallel.For(ctx, n, grain, func(worker, lo, hi int) error {
		if worker == 0 {
			report(float64(lo) / float64(n))
		}
		return fn(worker, lo, hi)
	})
	if err == nil {
		report(1)
	}
	return err
}

// Each is For over cheap items that cannot fail.
func Each(ctx context.Context, n int, fn func(lo, hi int)) error {
	return For(ctx, n, Grain, func(_, lo, hi int) error {
		fn(lo, hi)
		return nil
	})
}

// InOrder calls fn on the ranges that make up [0, n), one after another. It reports no progress.
func InOrder(ctx context.Context, n int, fn func(lo, hi int)) error {
	for lo := 0; lo < n; lo += Grain {
		if err := ctx.Err(); err != nil {
			return err
		}
		fn(lo, min(n, lo+Grain))
	}
	return nil
}

// Parts cuts [0, n) into that many contiguous parts and gives each a thread, which calls fn on its ranges
// of at most grain items in order.
func Parts(ctx context.Context, n, parts, grain int, fn func(part, lo, hi int)) error {
	report := job.Progress(ctx)
	size := (n + parts - 1) / parts
	err := parallel.Workers(ctx, parts, func(ctx context.Context, part int) error {
		end := min(n, (part+1)*size)
		for lo := part * size; lo < end && ctx.Err() == nil; lo += grain {
			if part == 0 {
				report(float64(lo) / float64(size))
			}
			fn(part, lo, min(end, lo+grain))
		}
		return ctx.Err()
	})
	if err == nil {
		report(1)
	}
	return err
}

// Meter looks for cancellation in a loop whose items differ widely in cost.
type Meter struct{ work int }

// Add counts work that was done, and returns the error of ctx once in every Grain.
func (m *Meter) Add(ctx context.Context, work int) error {
	if m.work += work; m.work < Grain {
		return nil
	}
	m.work = 0
	return ctx.Err()
}
