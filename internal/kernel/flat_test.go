package kernel

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAngleSeriesBoundsTheAngle(t *testing.T) {
	for chord := 2.0; chord > 1e-6; chord *= 0.999 {
		c, square := &AngleSeries, chord*chord
		bound, ratio := (float64(c[2])*square+float64(c[1]))*square+float64(c[0]), 2*math.Asin(chord/2)/chord
		if !(bound >= ratio*(1+5e-7) && bound <= ratio*(1+2e-6+0.03*square*square)) {
			assert.Failf(t, "wrong bound", "%v for %v at the chord %v", bound, ratio, chord)
			return
		}
	}
}

// The first screen tests angles, and the second judges its doubts.
func TestTheFlatScreenIsNeverWrong(t *testing.T) {
	form, found := Model{Shape: Chord, Axes: 1}, new(Edges)
	assertAtItsBound(t, form, func(cut func(*Screen)) (total tally) {
		eachScene(form, []float64{0}, cut, func(s *scene) {
			s.place(func(int) float64 { return offThreshold(s.r) })
			s.Limits(s.table, scenePairs, 2*scenePairs)
			flat := s.Flat()
			flat.Flatten(s.table, scenePairs, 2*scenePairs)
			found.Len, found.Doubts = 0, 0
			assert.Empty(t, flat.Sweep(s.table, s.runs(), found))
			var answers [scenePairs]answer
			for _, source := range found.Sources[:found.Len] {
				answers[source] = anEdge
			}
			for _, pair := range found.Doubtful[:found.Doubts] {
				if sure, maybe := s.Judge(s.table, pair); sure {
					answers[pair&0xffff] = anEdge
				} else if maybe {
					answers[pair&0xffff] = inDoubt
				}
			}
			for i, ratio := range s.ratios {
				total.add(answers[i], ratio, ratio, math.Abs(ratio-1) > 1e-3 && !s.isBlurred(i))
			}
		})
		return total
	}, map[string]func(*Screen){
		"the reach":       func(s *Screen) { s.reachFactor *= 0.8 },
		"the sure limit":  func(s *Screen) { s.sureProduct *= 1 + relativeCut(form) },
		"the maybe limit": func(s *Screen) { s.maybeProduct *= 1 - relativeCut(form) },
	})
}
