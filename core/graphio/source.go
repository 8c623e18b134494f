package graphio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"girg/core"
	"girg/core/graph"
	"girg/internal/mem"
	"girg/internal/pipeline"
	"girg/internal/textfile"
)

// grain is the number of small items that a thread takes at a time. Their text fits its cache.
const grain = 1 << 15

// maxHeld is the number of edges that are kept while they are counted, to save sampling them again.
// Tests lower it.
var maxHeld = 1 << 24

// edgeSource gives a writer the edges of a graph or of a sample's shard.
type edgeSource struct {
	n      int
	shard  core.Shard
	labels graph.Labels

	// Known after start.
	origin *graph.Origin
	wide   bool
	m      int // after a start that counts, or after write

	held     graph.Edges
	open     func(context.Context) (*core.Stream, error) // nil if the edges are held
	stream   *core.Stream
	owned    bool
	progress float64 // the part that counting took
}

func edgesOfGraph(g *graph.Graph) *edgeSource {
	return &edgeSource{n: g.N, shard: core.Whole, labels: g.Labels, origin: g.Origin, wide: g.Edges.Int64 != nil, m: g.M(), held: g.Edges}
}

func edgesOfSample(m *core.Model, seed uint64, shard core.Shard) *edgeSource {
	return &edgeSource{n: m.N(), shard: shard, owned: true, open: func(ctx context.Context) (*core.Stream, error) {
		return m.Stream(ctx, seed, shard, graph.Narrowest)
	}}
}

func (s *edgeSource) close() {
	if s.stream != nil {
		s.stream.Close()
	}
	if s.owned {
		mem.Free(s.held.Int32)
	}
	s.stream, s.held = nil, graph.Edges{}
}

// start prepares for write, and counts the edges first if a header needs their number.
func (s *edgeSource) start(ctx context.Context, count bool) (err error) {
	if s.open == nil {
		return nil
	}
	if count {
		s.progress = 0.4
		if err := s.start(phase(ctx, 0, s.progress), false); err != nil {
			return err
		}
		if err := s.count(); err != nil || s.open == nil {
			return err
		}
		s.close()
		ctx = phase(ctx, s.progress, 1)
	}
	stream, err := s.open(ctx)
	if err != nil {
		return err
	}
	origin := stream.Origin()
	s.stream, s.origin, s.wide = stream, &origin, stream.Width() == graph.Int64
	return nil
}

// count drains the stream, and holds its edges if they are few and memory allows.
func (s *edgeSource) count() error {
	holding := !s.wide
	for {
		chunk, err := s.stream.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		end := s.m + chunk.Len()
		if holding = holding && end <= maxHeld; holding && 2*end > len(s.held.Int32) {
			grown, err := mem.Resize(s.held.Int32, 2*min(2*end, maxHeld))
			if holding = err == nil; holding {
				s.held.Int32 = grown
			}
		}
		if holding {
			copy(s.held.Int32[2*s.m:], chunk.Int32)
		}
		s.m = end
	}
	if holding {
		s.held.Int32, s.open = s.held.Int32[:2*s.m], nil
	}
	return nil
}

// edgeFormat appends some edges to a buffer. It runs on many threads at once.
type edgeFormat func(buffer []byte, edges graph.Edges) []byte

// write writes the header and then all edges.
func (s *edgeSource) write(ctx context.Context, w io.Writer, header []byte, format edgeFormat) error {
	if _, err := w.Write(header); err != nil {
		return err
	}
	if s.open == nil {
		return pipeline.Items(phase(ctx, s.progress, 1), w, s.m, grain, func(buffer []byte, lo, hi int) []byte {
			return format(buffer, slice(s.held, lo, hi))
		})
	}
	var (
		chunk  graph.Edges
		copies [pipeline.MaxWorkers]graph.Edges // a chunk lasts only until the next is taken
	)
	s.m = 0
	return pipeline.Write(ctx, w, func(worker int) (_ pipeline.Piece, err error) {
		if chunk.Len() == 0 {
			if chunk, err = s.stream.Next(); err != nil {
				return nil, err
			}
		}
		part, own := slice(chunk, 0, grain), &copies[worker]
		own.Int32, own.Int64 = append(own.Int32[:0], part.Int32...), append(own.Int64[:0], part.Int64...)
		chunk, s.m = slice(chunk, part.Len(), math.MaxInt), s.m+part.Len()
		return func(buffer []byte) []byte { return format(buffer, *own) }, nil
	})
}

// slice returns the edges from lo up to hi or the end.
func slice(edges graph.Edges, lo, hi int) graph.Edges {
	if hi = min(hi, edges.Len()); edges.Int64 != nil {
		return graph.Edges{Int64: edges.Int64[2*lo : 2*hi]}
	}
	return graph.Edges{Int32: edges.Int32[2*lo : 2*hi]}
}

// pairLines is the layout of a text format with two numbers a line.
type pairLines struct {
	separator   byte
	base        int // the id of vertex 0
	largerFirst bool
}

func (p pairLines) format(buffer []byte, edges graph.Edges) []byte {
	return appendPairs(appendPairs(buffer, edges.Int32, p), edges.Int64, p)
}

func appendPairs[T int32 | int64](buffer []byte, ends []T, p pairLines) []byte {
	if !p.largerFirst {
		return textfile.AppendPairs(buffer, ends, p.base, p.separator)
	}
	var turned [512]T
	for part := range slices.Chunk(ends, len(turned)) {
		for i, id := range part {
			turned[i^1] = id
		}
		buffer = textfile.AppendPairs(buffer, turned[:len(part)], p.base, p.separator)
	}
	return buffer
}

// writeCounted writes the pairs under a header that is a format for n and m.
func (s *edgeSource) writeCounted(ctx context.Context, w io.Writer, header string, lines pairLines) error {
	if err := s.start(ctx, true); err != nil {
		return err
	}
	return s.write(ctx, w, fmt.Appendf(nil, header, s.n, s.m), lines.format)
}
