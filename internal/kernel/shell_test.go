package kernel

import (
	"math"
	"math/rand/v2"
	"testing"
)

func forEveryFormWithOneAxis(t *testing.T, test func(t *testing.T, form Model)) {
	t.Run("Line", func(t *testing.T) { test(t, Model{Shape: Line, Axes: 1}) })
	t.Run("Chord", func(t *testing.T) { test(t, Model{Shape: Chord, Axes: 1}) })
}

// oddTargets is oddTable with a radius and its own number in each row.
func oddTargets(f *fence, r *rand.Rand, s *Screen, n int) (_ Table, first int) {
	table, lo, hi := oddTable(f, r, s, n)
	radius := mostly(r, 0, 0.1, 0x1p-50, Tiny, Everywhere, infinity)
	for row := lo; row < hi+Slack; row++ {
		table[Maybe][row], table[Row].Words()[row] = radius(), uint32(row)
	}
	return table, lo + r.IntN(3)
}

func oddMultiple(r *rand.Rand) float32 { return oneOf(r, 1, 0x1p60, float32(logUniform(r, 1, 100))) }

func TestBoundaryRowsAgree(t *testing.T) {
	var someStarts Starts
	for cell := range someStarts {
		// Some lie before and some after the targets' own rows, at either end of the table.
		someStarts[cell] = uint16(cell * 40_503 % [2]int{longestRun, 1 << 16}[cell%2])
	}
	requireSameOnEveryPath(t, func(f *fence, r *rand.Rand, n int) [][]byte {
		table, first := oddTargets(f, r, oddScreen(r, Model{Axes: 1}), n)
		b, starts, rows := &fenced[Boundary](f, 1)[0], &fenced[Starts](f, 1)[0], withSlack(f, n, r.Uint32)
		*b, *starts = Boundary{randomRuler(r), oddMultiple(r), 1}, someStarts
		if r.IntN(2) == 0 {
			b.Multiple, b.Round = -b.Multiple, 0
		}
		b.Rows(rows, starts, table, first)
		return [][]byte{bytesOf(rows)}
	})
}

func TestRateShellAgrees(t *testing.T) {
	forEveryFormWithOneAxis(t, func(t *testing.T, form Model) {
		requireSameOnEveryPath(t, func(f *fence, r *rand.Rand, n int) [][]byte {
			s := oddScreen(r, form)
			table, first := oddTargets(f, r, s, n)
			shell, far := &fenced[Shell](f, 1)[0], &fenced[Rates](f, 1)[0]
			row := func() uint32 { return r.Uint32N(10_000) }
			*shell = Shell{
				Multiple: oddMultiple(r), Half: randomRuler(r).Half, Margin: oneOf(r, 0, 8*s.blur),
				NearRate: MaxRate / RateUnit, NearMass: oneOf[float32](r, 0.4, MaxMass) / RateUnit,
				Lo: withSlack(f, n, row), Hi: withSlack(f, n, row),
			}
			// Where nearly all shells are empty, one visit decides whether any is near, and the slack must not.
			filled := oneOf(r, n, n, 1, 0)
			for i, lo := range shell.Lo {
				if shell.Hi[i] = lo; r.IntN(n) < filled {
					shell.Hi[i] += oneOf(r, 0, 1, r.Uint32N(20), row())
				}
			}
			*far = Rates{}
			anyNear := s.RateShell(shell, table, first, far)
			return [][]byte{counts(oneIf(anyNear)), bytesOf(far.Rate[:n]), bytesOf(far.Mass[:n]), bytesOf(far.Last[:n])}
		})
	})
}

// moveToCellBorders shifts half of the pairs until the source is at the border of a cell, where a boundary
// has no room to spare.
func (s *scene) moveToCellBorders(cells int) {
	width := 2 * s.half / float64(cells)
	for i := 0; i < scenePairs; i += 2 {
		source, target := s.positions[i], s.positions[scenePairs+i]
		offset := math.Round((source[0]-s.middle[0]+s.half)/width)*width - s.half + between(s.r, -1, 1)*float64(s.blur)/4
		shift := s.middle[0] + max(-s.half, min(offset, s.half)) - source[0]
		source[0], target[0] = source[0]+shift, target[0]+shift
		if !math.IsInf(s.Period, 1) {
			target[0] -= s.Period * math.Floor(target[0]/s.Period)
		}
	}
	s.fillTable()
}

// shellRates gives each pair the rate of the shell that begins at a multiple of its target's radius, or 0 if
// that is near or the source is not in it. The shells have the margin that the sampler gives them.
func shellRates(s *scene, ruler Ruler, multiple float32, cellNumbers *Starts) (rates [scenePairs]float64) {
	cells, lower, upper := Padded[uint32](scenePairs), Padded[uint32](scenePairs), Padded[uint32](scenePairs)
	shell, far := Shell{
		Multiple: multiple, Half: ruler.Half, Margin: 8 * s.Blur(), NearRate: MaxRate / RateUnit, NearMass: MaxMass / RateUnit,
		Lo: Padded[uint32](scenePairs), Hi: Padded[uint32](scenePairs),
	}, new(Rates)
	for i := range scenePairs {
		s.table[Row].Words()[scenePairs+i] = math.MaxUint16 // after every cell
	}
	ruler.AddAxis(cells, s.table[FirstAxis][:])
	(&Boundary{ruler, -multiple, 0}).Rows(lower, cellNumbers, s.table, scenePairs)
	(&Boundary{ruler, multiple, 1}).Rows(upper, cellNumbers, s.table, scenePairs)
	for i, cell := range cells {
		shell.Hi[i] = uint32(oneIf(cell < lower[i] || cell >= upper[i]))
	}
	s.RateShell(&shell, s.table, scenePairs, far)
	for i := range rates {
		rates[i] = float64(far.Mass[i]) * RateUnit
	}
	return rates
}

// A scene's tile often spans the whole period, and its targets often lie outside or across the seam.
func TestShellRatesBoundTheProbability(t *testing.T) {
	cellNumbers := new(Starts)
	for cell := range cellNumbers {
		cellNumbers[cell] = uint16(cell)
	}
	forEveryFormWithOneAxis(t, func(t *testing.T, form Model) {
		assertAtItsBound(t, form, func(cut func(*Screen)) (total tally) {
			eachScene(form, []float64{1e-12, 1e-3, 0.1, 0.5, 1, 3, 30}, cut, func(s *scene) {
				s.place(func(int) float64 {
					return math.Pow(oneOf(s.r, between(s.r, 0.1, 0.13), logUniform(s.r, 1e-9, 1)), -s.Temperature) * offThreshold(s.r)
				})
				cells, multiple := oneOf(s.r, 1, 1<<15, 1+s.r.IntN(5000)), oneOf(s.r, 1, float32(logUniform(s.r, 1, 1e4)))
				s.moveToCellBorders(cells)
				radii, coordinates := s.table[Maybe][scenePairs:], s.table[FirstAxis][scenePairs:]
				for i := range scenePairs {
					// The boundary lies about at the source, counted the way that does not cross the table's seam.
					direct := math.Abs(float64(coordinates[i]) - (s.positions[i][0] - s.middle[0]))
					radii[i] = float32(direct*oneOf(s.r, offThreshold(s.r), logUniform(s.r, 0.1, 10))+s.r.Float64()*s.half*0x1p-24) / multiple
				}
				for i, rate := range shellRates(s, NewRuler(s.half, cells), multiple, cellNumbers) {
					// The power falloff is the greater of the two, and an excess would only lower it.
					distance := s.distance(s.positions[i], s.positions[scenePairs+i], s.heights[i])
					probability := math.Pow(distance*s.inverseWeights[i]*s.inverseWeights[scenePairs+i]/s.reach, -1/s.Temperature)
					total.wrong += oneIf(rate > 0 && -math.Expm1(-rate) < probability || rate > MaxRate+RateUnit)

					// A heaviest source that is two cells or more, but not much, beyond the boundary has a tight rate.
					beyond := distance - float64(radii[i]*multiple)
					if beyond > 4*s.half/float64(cells) && beyond < distance/10 && !s.isBlurred(i) && s.heights[i] == 0 &&
						float64(abs(coordinates[i]))+s.half+distance < s.Period && s.inverseWeights[i] == math.Exp(s.LogLeast) &&
						s.Temperature >= 0.5 && probability < 0.05 && s.reach > 1e-12 {
						total.plain++
						total.plainDoubts += oneIf(rate == 0 || rate > 2*probability+RateUnit)
					}
				}
			})
			return total
		}, map[string]func(*Screen){
			"the rate":       func(s *Screen) { s.rate.intercept -= 0x1p23 * 0.06 },
			"the margin":     func(s *Screen) { s.blur /= 1024 },
			"the way around": func(s *Screen) { s.period = infinity },
		})
	})
}
