package textfile

import (
	"bytes"
	"context"
	"sync"
	"sync/atomic"

	"girg/core/job"
	"girg/internal/parallel"
)

// blockSize is the text that a thread takes at a time.
const blockSize = 1 << 20

// Block is a part of a text that can be read without the others.
type Block struct {
	Span
	Lines int
}

// cut splits text after line breaks.
func cut(text []byte, size int) (blocks [][]byte) {
	for len(text) > 0 {
		end := len(text)
		if size < end {
			if next := bytes.IndexByte(text[size:], '\n'); next >= 0 {
				end = size + next + 1
			}
		}
		blocks, text = append(blocks, text[:end]), text[end:]
	}
	return blocks
}

// Blocks splits the span between lines, but never inside quotes.
func (s Span) Blocks(ctx context.Context) ([]Block, error) {
	texts := cut(s.Text, blockSize)
	lines, quotes := make([]int, len(texts)), make([]int, len(texts))
	err := parallel.For(ctx, len(texts), 1, func(_, i, _ int) error {
		lines[i] = 1 + bytes.Count(texts[i][:len(texts[i])-1], newline)
		quotes[i] = bytes.Count(texts[i], []byte{'"'})
		return nil
	})
	var blocks []Block
	open := false
	for i, text := range texts {
		// A stray quote must not join all the later blocks, so a field gets one block to close in.
		if open {
			last := &blocks[len(blocks)-1]
			last.Text, last.Lines = last.Text[:len(last.Text)+len(text)], last.Lines+lines[i]
		} else {
			blocks = append(blocks, Block{Span{text, s.Line}, lines[i]})
		}
		open = open != (quotes[i]%2 == 1) && (!open || quotes[i] > 0)
		s.Line += lines[i]
	}
	return blocks, err
}

// Each calls read for the blocks on all threads, reports progress, and returns the error of the earliest
// block, so that a message does not depend on the thread count.
func Each(ctx context.Context, blocks []Block, read func(i int) error) error {
	var (
		failed atomic.Bool
		mutex  sync.Mutex
		done   int
	)
	failures := make([]error, len(blocks))
	var next atomic.Int64
	err := parallel.Workers(ctx, min(job.Threads(ctx), len(blocks)), func(ctx context.Context, _ int) error {
		for ctx.Err() == nil && !failed.Load() {
			i := int(next.Add(1)) - 1
			if i >= len(blocks) {
				break
			}
			if failures[i] = read(i); failures[i] != nil {
				failed.Store(true)
			}
			mutex.Lock()
			done++
			job.Progress(ctx)(float64(done) / float64(len(blocks)))
			mutex.Unlock()
		}
		return ctx.Err()
	})
	for _, failure := range failures {
		if err == nil {
			err = failure
		}
	}
	return err
}

// Slots shares an array out among blocks whose output is bounded but not known beforehand.
type Slots struct {
	Start []int // block i may fill the items from Start[i] to Start[i+1]
	Used  []int // and sets how many it has filled
}

// NewSlots gives each block as many items as bound says.
func NewSlots(blocks int, bound func(i int) int) Slots {
	s := Slots{make([]int, blocks+1), make([]int, blocks)}
	for i := range blocks {
		s.Start[i+1] = s.Start[i] + bound(i)
	}
	return s
}

// Len returns the number of items in all slots, used or not.
func (s Slots) Len() int { return s.Start[len(s.Used)] }

// Pack closes the gaps in an array with stride values an item, and returns the part in use. It stops
// short if ctx ends.
func Pack[T any](ctx context.Context, s Slots, values []T, stride int) []T {
	end := 0
	for i, used := range s.Used {
		if start := s.Start[i] * stride; start != end && ctx.Err() == nil {
			copy(values[end:], values[start:start+used*stride])
		}
		end += used * stride
	}
	return values[:end]
}
