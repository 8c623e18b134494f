package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
)

func forEveryFormWithSeveralAxes(t *testing.T, test func(t *testing.T, form Model)) {
	forEveryForm(t, func(t *testing.T, form Model) {
		if form.Axes > 1 {
			test(t, form)
		} else {
			assert.Panics(t, func() { oddScreen(rand.New(rand.NewPCG(1, 1)), form).Descend(nil, nil, nil, 0, 0, nil, 0, nil) })
		}
	})
}

func TestDescendAgrees(t *testing.T) {
	forEveryFormWithSeveralAxes(t, func(t *testing.T, form Model) {
		requireSameOnEveryPath(t, func(f *fence, r *rand.Rand, n int) [][]byte {
			s, level, cells, far := oddScreen(r, form), &fenced[Level](f, 1)[0], &fenced[Cells](f, 1)[0], &fenced[Rates](f, 1)[0]
			from, to := Visits(fenced[VisitColumn](f, VisitFirstAxis+s.axes)), Visits(fenced[VisitColumn](f, VisitFirstAxis+s.axes))
			if n%64 == 63 {
				n = Enough - n/64
			}
			*level = Level{Side: r.Uint32N(2), NearRate: MaxRate / RateUnit, NearMass: oneOf[float32](r, 0.4, MaxMass) / RateUnit}
			for axis := range s.axes {
				level.Shift[axis], level.Half[axis] = oneOf(r, 0, r.Float32()/4, -r.Float32()/4), oneOf(r, 0, r.Float32()/8)
			}
			lo, length := oneOf(r, 0, 2*Enough-n, r.IntN(Enough)), oneOf(r, 0, Enough, r.IntN(Enough))
			coordinate, inverseWeight := oddCoordinates(r, s), oddInverseWeights(r)
			for i := lo; i < lo+n+Slack; i++ {
				cell, first := oneOf(r, 0, MaxCells/2-1, r.IntN(MaxCells/2)), r.IntN(10_000)
				cells[2*cell+int(level.Side)] = Pair(first, first+oneOf(r, 0, 1, r.IntN(20), r.IntN(10_000)))
				from[VisitPlace].Words()[i] = Pair(cell, oneOf(r, first, first+1, TableRows-1, r.IntN(TableRows)))
				from[VisitInverseWeight][i] = inverseWeight()
				for axis := range s.axes {
					from[VisitFirstAxis+axis][i] = coordinate()
				}
			}
			clear(far.Last[:]) // or a path that skips it would inherit the other's
			end := s.Descend(level, cells, from, lo, lo+n, to, length, far)
			results := [][]byte{counts(end), bytesOf(far.Rate[:n]), bytesOf(far.Mass[:n]), bytesOf(far.Last[:n])}
			for column := range to {
				results = append(results, bytesOf(to[column][length:end]))
			}
			return results
		})
	})
}

// descent follows single targets down to the cells of their sources.
type descent struct {
	cells  Cells
	visits [2]Visits
	far    Rates
}

// rate returns that of a pair, or 0 if its target is still near the smallest cell. The cells have the margin
// that the sampler gives them.
func (d *descent) rate(s *scene, i int) float64 {
	const levels = 12
	from, to, margin := d.visits[0], d.visits[1], 8*s.Blur()
	level := Level{Side: 1, NearRate: MaxRate / RateUnit, NearMass: MaxMass / RateUnit}
	var offsets, halves [MaxAxes]float64 // of the source from the middle of its cell, and of the cell
	d.cells[1], from[VisitInverseWeight][0] = Pair(i, i+1), s.table[InverseWeight][scenePairs+i]
	for axis, middle := range s.middle {
		from[VisitFirstAxis+axis][0] = s.table[FirstAxis+axis][scenePairs+i]
		offsets[axis], halves[axis], level.Half[axis] = s.positions[i][axis]-middle, s.half, float32(s.half)+margin
	}
	for depth := range levels {
		from[VisitPlace].Words()[0] = Pair(0, scenePairs+i)
		if s.Descend(&level, &d.cells, from, 0, 1, to, 0, &d.far) == 0 {
			return float64(d.far.Mass[0]) * RateUnit
		}
		axis := depth % s.Axes
		halves[axis] /= 2
		shift := math.Copysign(halves[axis], offsets[axis])
		level.Shift, offsets[axis], from, to = [MaxAxes]float32{}, offsets[axis]-shift, to, from
		level.Shift[axis], level.Half[axis] = float32(shift), float32(halves[axis])+margin
	}
	return 0
}

func TestFarRatesBoundTheProbability(t *testing.T) {
	forEveryFormWithSeveralAxes(t, func(t *testing.T, form Model) {
		d := &descent{visits: [2]Visits{make(Visits, VisitFirstAxis+form.Axes), make(Visits, VisitFirstAxis+form.Axes)}}
		assertAtItsBound(t, form, func(cut func(*Screen)) (total tally) {
			eachScene(form, []float64{1e-12, 1e-3, 0.1, 0.5, 1, 3, 30}, cut, func(s *scene) {
				s.place(func(int) float64 {
					return math.Pow(oneOf(s.r, between(s.r, 0.1, 0.13), logUniform(s.r, 1e-9, 1)), -s.Temperature) * offThreshold(s.r)
				})
				for i, ratio := range s.ratios {
					// The power falloff is the greater of the two.
					rate, probability := d.rate(s, i), math.Pow(ratio, -1/s.Temperature)
					total.wrong += oneIf(rate > 0 && -math.Expm1(-rate) < probability || rate > MaxRate+RateUnit)

					// From far outside the box, the rate of its heaviest source is not much too high.
					if s.distance(s.positions[i], s.positions[scenePairs+i], 0) > 10*s.half*math.Sqrt(float64(s.Axes)) &&
						s.heights[i] == 0 && s.inverseWeights[i] == math.Exp(s.LogLeast) && s.Temperature >= 0.5 && probability < 0.05 && s.reach > 1e-12 {
						total.plain++
						total.plainDoubts += oneIf(rate == 0 || rate > 2*probability+RateUnit)
					}
				}
			})
			return total
		}, map[string]func(*Screen){"the rate": func(s *Screen) { s.rate.intercept -= 0x1p23 * 0.06 }})
	})
}
