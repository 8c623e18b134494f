package sampler

import (
	"context"
	"errors"
	"sync/atomic"
)

// Survey returns the expected number of edges if every closeness were less by the boost, or the limit if
// there are more. The layout must be a sorted one.
//
// Without a boost this is a count. Otherwise it is an unbiased estimate: the pass samples a denser graph, each
// of whose edges counts by the ratio of its two probabilities.
func (p *Pass) Survey(ctx context.Context, boost, limit float64) (float64, error) {
	// Sums of integers do not depend on the order of the tasks.
	var total atomic.Int64
	unit := 1.0
	if boost > 0 {
		unit = limit * 0x1p-40
	}
	err := p.run(ctx, p.plan(Shard{0, 1}), boost > 0, func(context.Context) outlet {
		return &surveyor{&total, int64(min(limit/unit, 0x1p62)), boost, unit}
	})
	if errors.Is(err, errSurveyLimit) {
		return limit, nil
	}
	return float64(total.Load()) * unit, err
}

var errSurveyLimit = errors.New("the survey reached its limit")

type surveyor struct {
	total       *atomic.Int64
	limit       int64
	boost, unit float64
}

func (s *surveyor) begin(int)  {}
func (s *surveyor) end() error { return nil }

func (s *surveyor) take(w *worker) error {
	edges := float64(w.edges.Len)
	if s.boost > 0 {
		edges = 0
		for i, source := range w.edges.Sources[:w.edges.Len] {
			closeness, _ := w.closeness(int(source), int(w.edges.Targets[i]))
			edges += w.falloff.Probability(closeness-s.boost) / w.falloff.Probability(closeness)
		}
	}
	if s.total.Add(int64(min(edges/s.unit, float64(s.limit)+1))) > s.limit {
		return errSurveyLimit
	}
	return nil
}
