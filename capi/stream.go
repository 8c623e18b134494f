package main

// #include "bridge.h"
import "C"

import (
	"context"
	"errors"
	"io"
	"unsafe"

	"girg/core"
	"girg/core/graph"
)

const streams kind[*C.girg_stream, *streamObject] = "girg_stream"

// streamObject cuts the engine's chunks to the size of the caller's buffer.
type streamObject struct {
	source  *core.Stream
	n       int
	ctx     context.Context
	cancel  context.CancelFunc
	pending graph.Edges // the rest of the last chunk
	err     error       // final, because edges may have been lost with it; io.EOF at the end
}

// interrupt ends a call that is waiting for edges while another thread frees the stream.
func (s *streamObject) interrupt() { s.cancel() }

func (s *streamObject) Close() { s.source.Close() }

//export girg_stream_new
func girg_stream_new(job *C.girg_job, model *C.girg_model, seed C.uint64_t, shard, shards C.int64_t, out **C.girg_stream) C.girg_status {
	return streams.create(job, out, func(c *call) (*streamObject, error) {
		m := models.read(c, model)
		ctx, cancel := context.WithCancel(c.ctx)
		source, err := m.Stream(ctx, uint64(seed), shardOf(shard, shards), graph.Narrowest)
		if err != nil {
			cancel()
			return nil, err
		}
		return &streamObject{source: source, n: m.N(), ctx: ctx, cancel: cancel}, nil
	})
}

//export girg_stream_next32
func girg_stream_next32(job *C.girg_job, h *C.girg_stream, edges *C.int32_t, capacity C.int64_t, count *C.int64_t) C.girg_status {
	store(count, 0)
	return returnNumber(job, "count", count, func(c *call) (int, error) {
		s := streams.edit(c, h)
		if s.source.Width() != graph.Int32 {
			refusef("n is %d, whose ids do not fit 32 bits: use girg_stream_next64", s.n)
		}
		return fill(c, s, borrow[int32]("edges", unsafe.Pointer(edges), capacity, 2))
	})
}

//export girg_stream_next64
func girg_stream_next64(job *C.girg_job, h *C.girg_stream, edges *C.int64_t, capacity C.int64_t, count *C.int64_t) C.girg_status {
	store(count, 0)
	return returnNumber(job, "count", count, func(c *call) (int, error) {
		return fill(c, streams.edit(c, h), borrow[int64]("edges", unsafe.Pointer(edges), capacity, 2))
	})
}

//export girg_stream_free
func girg_stream_free(h *C.girg_stream) C.girg_status { return streams.free(h) }

// fill writes edges until the buffer is full or the stream ends, and returns their number.
func fill[ID int32 | int64](c *call, s *streamObject, buffer []ID) (int, error) {
	if len(buffer) == 0 {
		refusef("capacity is 0, but must be at least 1")
	}
	defer context.AfterFunc(c.ctx, s.cancel)()
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	filled := 0
	for filled < len(buffer) && s.err == nil {
		if s.pending.Len() == 0 {
			s.pending, s.err = s.source.Next()
			continue
		}
		filled += drain(buffer[filled:], &s.pending.Int32)
		filled += drain(buffer[filled:], &s.pending.Int64)
	}
	if s.err != nil && !errors.Is(s.err, io.EOF) {
		return 0, s.err
	}
	return filled / 2, nil
}

// drain moves as many ids as fit from the front of source to target, and returns their number.
func drain[To, From int32 | int64](target []To, source *[]From) int {
	moved := (*source)[:min(len(target), len(*source))]
	*source = (*source)[len(moved):]
	if same, ok := any(moved).([]To); ok {
		return copy(target, same)
	}
	for i, id := range moved {
		target[i] = To(id)
	}
	return len(moved)
}
