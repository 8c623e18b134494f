package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

func forEveryGuardedForm(t *testing.T, test func(t *testing.T, form Model)) {
	for _, form := range []Model{{Shape: Line, Axes: 1, Guards: 1}, {Shape: Line, Axes: 1, Guards: 3}, {Shape: Max, Axes: 2, Guards: 1}, {Shape: Max, Axes: 3, Guards: 2}} {
		for _, form.GuardsRefute = range []bool{false, true} {
			t.Run(fmt.Sprintf("axes %d, guards %d, refute %t", form.Axes, form.Guards, form.GuardsRefute), func(t *testing.T) { test(t, form) })
		}
	}
}

func TestGuardedSweepAgrees(t *testing.T) {
	forEveryGuardedForm(t, func(t *testing.T, form Model) {
		requireSameOnEveryPath(t, func(f *fence, r *rand.Rand, n int) [][]byte { return oddSweep(f, r, oddScreen(r, form), n) })
	})
}

// placeGuards puts each pair close to its threshold on one guard, where the space has room, and further apart
// on the others. It returns the least separations.
func (s *scene) placeGuards() (least [scenePairs]float64) {
	coordinates, closest := Padded[float64](2*scenePairs), s.r.IntN(s.Guards)
	for guard := range s.Guards {
		for i := range scenePairs {
			step := s.reach / s.inverseWeights[i] / s.inverseWeights[scenePairs+i] * offThreshold(s.r)
			if guard != closest {
				step *= logUniform(s.r, 2, 100)
			}
			step = min(step, 0.5)
			x := between(s.r, 0, 1-step)
			if !math.IsInf(s.Period, 1) {
				x = oneOf(s.r, x, 1-step*s.r.Float64()) // across the seam
			}
			y := math.Mod(x+step, 1)
			if s.r.IntN(2) == 0 {
				x, y = y, x
			}
			coordinates[i], coordinates[scenePairs+i] = x, y
			if separation := s.distance([]float64{x}, []float64{y}, 0); guard == 0 || separation < least[i] {
				least[i] = separation
			}
		}
		Recenter(s.table[FirstAxis+s.Axes+guard][:len(coordinates)], coordinates, 0.5, s.Period)
	}
	return least
}

// Every pair is well within its threshold on the axes, so the answer tells whether Sweep takes it to be clear.
func TestGuardedSweepCallsOnlyClearPairsClear(t *testing.T) {
	forEveryGuardedForm(t, func(t *testing.T, form Model) {
		found, ifClear := new(Edges), [2]answer{anEdge, noEdge}[oneIf(form.GuardsRefute)]
		assertAtItsBound(t, form, func(cut func(*Screen)) (total tally) {
			eachScene(form, []float64{0}, cut, func(s *scene) {
				s.place(func(int) float64 { return 0.5 })
				separations := s.placeGuards()
				for i, a := range sweptAnswers(t, s, found) {
					ratio := separations[i] * s.inverseWeights[i] * s.inverseWeights[scenePairs+i] / s.reach
					// The screen's blur is not weighed, so it counts for more with a heavy source.
					isPlain := ratio > 1.001 && separations[i] > 1e4*(GuardBlur+float64(s.blur)/s.inverseWeights[i]) && !s.isBlurred(i)
					total.wrong += oneIf(a != inDoubt && (a != ifClear || ratio <= 1))
					total.plain += oneIf(isPlain)
					total.plainDoubts += oneIf(isPlain && a == inDoubt)
				}
			})
			return total
		}, map[string]func(*Screen){
			"the maybe limit": func(s *Screen) { s.maybeProduct *= 1 - relativeCut(form) - 1e-5 },
			"the last guard":  func(s *Screen) { s.guards-- },
			// GuardBlur is a constant, so it is taken off the limit. That spares small limits, which the axes need.
			"the guards' blur": func(s *Screen) { s.blur = -min(GuardBlur, s.maybeProduct/4) },
		})
	})
}
