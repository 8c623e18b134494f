package graphio

import (
	"context"
	"encoding/binary"
	"io"

	"girg/core/graph"
	"girg/internal/mem"
	"girg/internal/pipeline"
	"girg/internal/steps"
	"girg/internal/textfile"
)

// ParHIP is all little-endian uint64: the version 3, n, 2m, then n + 1 byte offsets into the file, then
// the 0-based neighbours.
const (
	parhipMagic  = "\x03\x00\x00\x00\x00\x00\x00\x00"
	parhipHeader = 3 // words
)

func writeParHIP(ctx context.Context, w io.Writer, g *graph.Graph) error {
	csr, err := g.CSR(phase(ctx, 0, 0.6))
	if err != nil {
		return err
	}
	defer csr.Close()
	header, firstTarget := [parhipHeader]int{3, g.N, 2 * g.M()}, parhipHeader+g.N+1
	return pipeline.Items(phase(ctx, 0.6, 1), w, firstTarget+2*g.M(), 2*grain, func(buffer []byte, lo, hi int) []byte {
		for i := lo; i < hi; i++ {
			var word int
			switch {
			case i < parhipHeader:
				word = header[i]
			case i < firstTarget:
				word = 8 * (firstTarget + int(csr.Offsets[i-parhipHeader]))
			case csr.Int64 != nil:
				word = int(csr.Int64[i-firstTarget])
			default:
				word = int(csr.Int32[i-firstTarget])
			}
			buffer = binary.LittleEndian.AppendUint64(buffer, uint64(word))
		}
		return buffer
	})
}

func readParHIP(ctx context.Context, in *input) error {
	word := func(i uint64) uint64 { return binary.LittleEndian.Uint64(in.data[8*i:]) }
	words := uint64(len(in.data) / 8)
	if words <= parhipHeader || word(0) != 3 {
		return textfile.Errorf(0, "this is not a ParHIP file of version 3")
	}
	n, arcs := word(1), word(2)
	firstTarget := parhipHeader + n + 1
	if n > words || arcs > words || 8*(firstTarget+arcs) != uint64(len(in.data)) {
		return textfile.Errorf(0, "the header claims %d vertices and %d neighbours, which a file of %d bytes does not hold", n, arcs, len(in.data))
	}
	ends, err := mem.Make[int64](2 * int(arcs))
	if err != nil {
		return err
	}
	in.raw.N, in.raw.Edges.Int64 = int(n), ends
	var (
		meter   steps.Meter
		balance uint64
	)
	ends, next := ends[:0], firstTarget
	for u := range n {
		start, end := word(parhipHeader+u), word(parhipHeader+u+1)
		if start != 8*next || end < start || end/8 > words {
			return textfile.Errorf(0, "the offsets of vertex %d are damaged", u)
		}
		for ; next < end/8; next++ {
			v := word(next)
			if v >= n {
				return textfile.Errorf(0, "vertex %d has the neighbour %d, but n is %d", u, v, n)
			}
			if balance += arcHash(int64(u), int64(v)); u <= v {
				ends = append(ends, int64(u), int64(v))
			}
		}
		if err := meter.Add(ctx, 1+int(end-start)/8); err != nil {
			return err
		}
	}
	if balance != 0 || next != words {
		return textfile.Errorf(0, "each edge must be listed at both ends, but some are not")
	}
	in.raw.Edges.Int64 = ends
	return nil
}
