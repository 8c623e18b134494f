package core

import (
	"cmp"
	"context"
	"io"
	"runtime"

	"girg/core/graph"
	"girg/internal/failure"
	"girg/internal/mem"
	"girg/internal/sampler"
)

// Shard is one of Count parts of a graph, from Index 0 on. It is a pure function of the model, the seed
// and these two numbers. The shards of one count are disjoint, and together they are the graph.
type Shard struct{ Index, Count int }

// Whole is the one shard that is the whole graph.
var Whole = Shard{0, 1}

func (s Shard) check() error {
	if s.Index < 0 || s.Index >= s.Count {
		return failure.Invalidf("shard is (%d, %d), but must be (index, count) with 0 <= index < count", s.Index, s.Count)
	}
	return nil
}

const (
	// chunkEdges is the length of every chunk but the last.
	chunkEdges = 1 << 16
	// chunksAhead is the number of chunks that may wait for the reader.
	chunksAhead = 4
)

// Stream gives the edges of a shard a chunk at a time, while other goroutines sample ahead. One goroutine
// may use it at a time.
type Stream struct {
	pipe    *pipe
	origin  graph.Origin
	current graph.Edges
	err     error // which every further call of Next returns
}

// Stream starts to sample a shard of the seed's graph. The Whole comes in the order of Sample. The context
// governs the stream until it is closed, which the caller must do.
//
// Time and memory follow the shard's own size, unless the model has a supplied array or a Boolean distance
// function: then each shard holds all vertices.
func (m *Model) Stream(ctx context.Context, seed uint64, shard Shard, width graph.Width) (*Stream, error) {
	width, err := m.resolve(width)
	if err != nil {
		return nil, err
	}
	if err = shard.check(); err != nil {
		return nil, err
	}
	if err = mem.Check(m.storageBytes(), "holding all vertices, as a stream of this model must,"); err != nil {
		return nil, err
	}
	p := &pipe{width: width, full: make(chan graph.Edges, chunksAhead), spent: make(chan graph.Edges, chunksAhead+2)}
	p.ctx, p.cancel = context.WithCancel(ctx)
	started := make(chan graph.Origin)
	go func() {
		defer close(p.full)
		p.err = m.withDraw(p.ctx, seed, func(d *draw) error {
			started <- d.origin()
			return p.run(d, shard)
		})
	}()
	select {
	case origin := <-started:
		s := &Stream{pipe: p, origin: origin}
		runtime.AddCleanup(s, func(cancel context.CancelFunc) { cancel() }, p.cancel)
		return s, nil
	case <-p.full:
		p.cancel()
		return nil, p.err
	}
}

// Next returns some edges, which are valid until the next call, or io.EOF after the last.
func (s *Stream) Next() (graph.Edges, error) {
	if s.err == nil {
		if s.current.Len() == chunkEdges {
			s.pipe.spent <- s.current
		}
		var more bool
		if s.current, more = <-s.pipe.full; more {
			s.err = s.pipe.ctx.Err()
		} else {
			s.err = cmp.Or(s.pipe.err, io.EOF)
		}
	}
	if s.err != nil {
		return graph.Edges{}, s.err
	}
	return s.current, nil
}

// Origin returns how the graph is sampled.
func (s *Stream) Origin() graph.Origin { return s.origin }

// Width returns graph.Int32 or graph.Int64.
func (s *Stream) Width() graph.Width { return s.pipe.width }

// Close stops the sampling, and returns when its goroutines have ended and its memory is free.
func (s *Stream) Close() {
	s.err, s.current = failure.Invalidf("the stream is closed"), graph.Edges{}
	s.pipe.cancel()
	for range s.pipe.full { // until the sampling closes it
	}
	s.pipe.spent, s.pipe.chunk = nil, graph.Edges{}
}

// pipe is the part of a stream that the sampling holds, so that a dropped Stream can be collected.
type pipe struct {
	ctx         context.Context
	cancel      context.CancelFunc
	width       graph.Width
	full, spent chan graph.Edges
	err         error // is set before full is closed

	chunk  graph.Edges
	filled int
}

func (p *pipe) run(d *draw, shard Shard) error {
	if err := d.sampleEdges(p.ctx, shard, false, p); err != nil || p.filled == 0 {
		return err
	}
	if p.width == graph.Int64 {
		p.chunk.Int64 = p.chunk.Int64[:2*p.filled]
	} else {
		p.chunk.Int32 = p.chunk.Int32[:2*p.filled]
	}
	return p.send()
}

// Claim does all the work, because a chunk may go out only when it is whole.
func (p *pipe) Claim(b sampler.Batch) (int, error) {
	for b.Len() > 0 {
		if p.filled == 0 {
			p.chunk = p.emptyChunk()
		}
		var part sampler.Batch
		part, b = b.Split(min(b.Len(), chunkEdges-p.filled))
		writeEdges(p.chunk, p.filled, part)
		if p.filled += part.Len(); p.filled == chunkEdges {
			if err := p.send(); err != nil {
				return 0, err
			}
		}
	}
	return 0, nil
}

func (p *pipe) Fill(int, sampler.Batch) {}

func (p *pipe) emptyChunk() graph.Edges {
	select {
	case chunk := <-p.spent:
		return chunk
	default:
	}
	if p.width == graph.Int64 {
		return graph.Edges{Int64: make([]int64, 2*chunkEdges)}
	}
	return graph.Edges{Int32: make([]int32, 2*chunkEdges)}
}

func (p *pipe) send() error {
	select {
	case p.full <- p.chunk:
		p.chunk, p.filled = graph.Edges{}, 0
		return nil
	case <-p.ctx.Done():
		return p.ctx.Err()
	}
}
