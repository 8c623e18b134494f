package succinct

import (
	"context"

	"girg/core/fault"
	"girg/core/job"
	"girg/internal/failure"
	"girg/internal/steps"
)

// scan reads all records in order without the index, and visits each block. It notes where the records start
// in positions, unless that is nil. It trusts no bit: records that pass are safe for every query.
func (s *store) scan(ctx context.Context, positions []int64, visit func(v int, neighbors []int64)) error {
	const reportEvery = 4096
	var meter steps.Meter
	var block [blockEntries]int64
	report := job.Progress(ctx)
	position := 0
	for v := range s.n {
		if positions != nil {
			positions[v] = int64(position)
		}
		r := s.header(position)
		if r.degree < 0 || r.degree >= s.n || r.width > maxField || r.blocks > s.length {
			return damaged("the record of vertex %d has a wrong header", v)
		}
		position = r.blocks
		previous := int64(-1)
		for i := 0; i < r.degree; i += blockEntries {
			neighbors := block[:min(blockEntries, r.degree-i)]
			if position != s.blockPosition(&r, i/blockEntries) {
				return damaged("the record of vertex %d has a wrong block start", v)
			}
			position = s.decodeBlock(v, position, neighbors)
			for _, neighbor := range neighbors {
				// Bits that are no codeword decode as the vertex itself, or as the previous neighbour.
				if neighbor <= previous || neighbor >= int64(s.n) || neighbor == int64(v) || position > s.length {
					return damaged("the record of vertex %d has a wrong neighbour", v)
				}
				previous = neighbor
			}
			visit(v, neighbors)
			if err := meter.Add(ctx, len(neighbors)); err != nil {
				return err
			}
		}
		if v%reportEvery == 0 {
			report(float64(position) / float64(s.length))
		}
		if err := meter.Add(ctx, 1); err != nil {
			return err
		}
	}
	if position != s.length {
		return damaged("its records take %d bits, not %d", position, s.length)
	}
	report(1)
	return ctx.Err()
}

func damaged(format string, args ...any) error {
	return failure.Newf(fault.ErrFormat, "the compressed graph is damaged: "+format, args...)
}
