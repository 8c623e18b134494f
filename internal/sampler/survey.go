package sampler

import (
	"context"
	"errors"
	"sync/atomic"

	"girg/internal/fmath"
	"girg/internal/kernel"
)

// Survey returns the expected number of edges under the pass's rule with every q multiplied by
// exp(logRatio), which is at least 1, or the limit if there are more.
//
// At temperature 0 the ratio is 1, and this is a count. Otherwise it is an unbiased estimate: the pass
// samples a denser graph, each of whose edges counts by the ratio of its two probabilities.
func (p *Pass) Survey(ctx context.Context, logRatio, limit float64) (float64, error) {
	// Sums of integers do not depend on the order of the tasks.
	var total atomic.Int64
	unit := 1.0
	if logRatio > 0 {
		unit = limit * 0x1p-40
	}
	err := p.run(ctx, p.plan(Shard{0, 1}), logRatio > 0, func(context.Context) outlet {
		return &surveyor{&total, int64(min(limit/unit, 0x1p62)), logRatio, unit}
	})
	if errors.Is(err, errSurveyLimit) {
		return limit, nil
	}
	return float64(total.Load()) * unit, err
}

var errSurveyLimit = errors.New("the survey reached its limit")

type surveyor struct {
	total          *atomic.Int64
	limit          int64
	logRatio, unit float64
}

func (s *surveyor) begin(int)  {}
func (s *surveyor) end() error { return nil }

func (s *surveyor) take(w *worker) error {
	edges := float64(w.hits.Len)
	if w.undecided {
		edges = 0
		luck := w.hits.Column(kernel.Luck)
		for i, q := range w.hits.Column(kernel.Remoteness) {
			log := fmath.Log(q)
			if p := w.Rule.probability(log); luck[i] < p {
				edges += w.Rule.probability(log+s.logRatio) / p
			}
		}
	}
	if s.total.Add(int64(min(edges/s.unit, float64(s.limit)+1))) > s.limit {
		return errSurveyLimit
	}
	return nil
}
