// Package pipeline formats and compresses output on all threads, and writes it in order. The bytes never
// depend on the thread count.
package pipeline

import (
	"context"
	"errors"
	"io"
	"sync"

	"girg/core/job"
	"girg/internal/parallel"
)

// MaxWorkers bounds the threads, each of which holds buffers. More would only wait for the one that writes.
const MaxWorkers = 16

// Piece appends its part of the output to a buffer.
type Piece func(buffer []byte) []byte

// Write calls next, one call at a time, until it returns io.EOF, and writes the pieces in that order. A
// worker, which is below MaxWorkers, has finished its piece when it asks for another.
func Write(ctx context.Context, w io.Writer, next func(worker int) (Piece, error)) error {
	var (
		mutex sync.Mutex
		ended bool
	)
	last := make(chan struct{}) // closed once the latest piece is written
	close(last)
	take := func(worker int) (piece Piece, previous, written chan struct{}, err error) {
		mutex.Lock()
		defer mutex.Unlock()
		if ended {
			return nil, nil, nil, io.EOF
		}
		piece, err = next(worker)
		previous, last, ended = last, make(chan struct{}), err != nil
		return piece, previous, last, err
	}
	return parallel.Workers(ctx, min(job.Threads(ctx), MaxWorkers), func(ctx context.Context, worker int) error {
		var buffer []byte
		for ctx.Err() == nil {
			piece, previous, written, err := take(worker)
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
			buffer = piece(buffer[:0])
			select {
			case <-ctx.Done():
			case <-previous:
				if _, err := w.Write(buffer); err != nil {
					return err
				}
				close(written)
			}
		}
		return ctx.Err()
	})
}

// Items writes what format appends for the ranges of at most grain items that make up [0, n), and reports progress.
func Items(ctx context.Context, w io.Writer, n, grain int, format func(buffer []byte, lo, hi int) []byte) error {
	if n <= grain {
		ctx = job.WithThreads(ctx, 1)
	}
	end := 0
	return Write(ctx, w, func(int) (Piece, error) {
		if end == n {
			return nil, io.EOF
		}
		lo, hi := end, min(n, end+grain)
		end = hi
		job.Progress(ctx)(float64(lo) / float64(n))
		return func(buffer []byte) []byte { return format(buffer, lo, hi) }, nil
	})
}
