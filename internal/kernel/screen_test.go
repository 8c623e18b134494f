package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"girg/internal/random"
)

// tally counts a screen's answers. A pair is plain if it is well away from its threshold.
type tally struct{ wrong, plain, plainDoubts int }

type answer int

const (
	noEdge answer = iota
	anEdge
	inDoubt
)

// add is given the least and the greatest value that the pair's ratio over its threshold may have.
func (t *tally) add(a answer, least, greatest float64, isPlain bool) {
	t.wrong += oneIf(a == anEdge && greatest > 1 || a == noEdge && least <= 1)
	t.plain += oneIf(isPlain)
	t.plainDoubts += oneIf(isPlain && a == inDoubt)
}

// assertAtItsBound checks that a screen is never wrong and decides the plain pairs, and that the same pairs
// catch it out once any of its margins is cut.
func assertAtItsBound(t *testing.T, form Model, judge func(cut func(*Screen)) tally, cuts map[string]func(*Screen)) {
	t.Helper()
	intact := judge(func(*Screen) {})
	assert.Zero(t, intact.wrong, "wrong answers")
	assert.Positive(t, intact.plain)
	assert.LessOrEqual(t, intact.plainDoubts, intact.plain/100, "plain pairs in doubt")
	if form.Axes == MaxAxes { // random pairs do not bring that many axes to their worst at once
		return
	}
	for name, cut := range cuts {
		assert.Positive(t, judge(cut).wrong, "the test must notice a cut in %s", name)
	}
}

// eachScene passes the same scenes on every call, before their pairs are placed.
func eachScene(form Model, temperatures []float64, cut func(*Screen), visit func(s *scene)) {
	r, table := newRandom(), NewTable(form.Axes+form.Guards)
	for range 40 + 300/form.Axes {
		form.Temperature = oneOf(r, temperatures...)
		s := newScene(r, form, table)
		cut(&s.Screen)
		visit(s)
	}
}

// relativeCut leaves less of the relative margin than the worst error needs.
func relativeCut(form Model) float32 {
	if form.Shape == Chord {
		return 6e-5
	}
	return 3.4e-5
}

func sweptAnswers(t *testing.T, s *scene, found *Edges) (answers [scenePairs]answer) {
	s.Limits(s.table, scenePairs, 2*scenePairs)
	found.Len, found.Doubts = 0, 0
	assert.Empty(t, s.Sweep(s.table, s.runs(), found))
	for _, source := range found.Sources[:found.Len] {
		answers[source] = anEdge
	}
	for _, pair := range found.Doubtful[:found.Doubts] {
		answers[pair&0xffff] = inDoubt
	}
	return answers
}

func TestSweepIsNeverWrong(t *testing.T) {
	forEveryForm(t, func(t *testing.T, form Model) {
		found := new(Edges)
		assertAtItsBound(t, form, func(cut func(*Screen)) (total tally) {
			eachScene(form, []float64{0}, cut, func(s *scene) {
				s.place(func(int) float64 { return offThreshold(s.r) })
				answers := sweptAnswers(t, s, found)
				for i, ratio := range s.ratios {
					total.add(answers[i], ratio, ratio, math.Abs(ratio-1) > 1e-3 && !s.isBlurred(i))
				}
			})
			return total
		}, map[string]func(*Screen){
			"the blur":        func(s *Screen) { s.blur /= 32 },
			"the sure limit":  func(s *Screen) { s.sureProduct *= 1 + relativeCut(form) },
			"the maybe limit": func(s *Screen) { s.maybeProduct *= 1 - relativeCut(form) },
		})
	})
}

func TestWindowsHoldEveryNeighbour(t *testing.T) {
	forEveryForm(t, func(t *testing.T, form Model) {
		cuts := map[string]func(*Screen){"the reach": func(s *Screen) { s.reachFactor *= 0.999 }}
		if form.Shape == Chord {
			cuts["the arc"] = func(s *Screen) { s.reachCubic /= 2 }
		}
		windows, cells := Padded[uint32](scenePairs), Padded[uint32](scenePairs)
		assertAtItsBound(t, form, func(cut func(*Screen)) (total tally) {
			eachScene(form, []float64{0}, cut, func(s *scene) {
				s.place(func(int) float64 { return oneOf(s.r, offThreshold(s.r), offThreshold(s.r), 4) })
				s.Limits(s.table, scenePairs, 2*scenePairs)
				ruler, inside := NewRuler(s.half, oneOf(s.r, 1<<16-1, 1<<16-1, 1+s.r.IntN(500))), [scenePairs]int{}
				for axis := range s.Axes {
					coordinates := s.table[FirstAxis+axis][:]
					clear(cells)
					ruler.AddAxis(cells, coordinates)
					s.Windows(windows, &ruler, coordinates[scenePairs:], s.table[Maybe][scenePairs:], false)
					for i, window := range windows {
						inside[i] += oneIf(window&0xffff <= cells[i] && cells[i] < window>>16)
					}
				}
				// A window is tight where it spans many cells, and neither wraps nor serves a heavier source.
				isTight := s.LogLeast == 0 && s.half < 0.01 && s.reach > 1e3*s.half/float64(ruler.Cells)
				for i, ratio := range s.ratios {
					a := [2]answer{noEdge, inDoubt}[oneIf(inside[i] == s.Axes)]
					total.add(a, ratio, ratio, isTight && ratio > 3.9 && s.heights[i] == 0 && s.inverseWeights[scenePairs+i]*0.1 > s.reach)
				}
			})
			return total
		}, cuts)
	})
}

// thresholds returns the least and the greatest ratio up to which a candidate is an edge, whatever the
// last bits of its uniform number.
func thresholds(m Model, s *Screen, pair uint32, chance float64) (least, greatest float64) {
	at := func(bits uint32) float64 {
		odds := float64(bits) * 0x1p-31 * chance
		if m.Logistic {
			odds /= 1 - odds
		}
		return math.Pow(odds, -m.Temperature)
	}
	return at(s.UniformBits(pair) + 1), at(s.UniformBits(pair))
}

func answersOf(s *Screen, c *Candidates, v *Verdicts) map[uint32]answer {
	s.Decide(c, v)
	answers := make(map[uint32]answer, c.Len)
	for _, pair := range v.Pairs[:v.Len] {
		answers[pair] = anEdge
	}
	for _, index := range v.Doubtful[:v.Doubts] {
		answers[c.Pairs[index]] = inDoubt
	}
	return answers
}

// judgeTrials places pairs at the thresholds of their trials, lets measure make them candidates, and decides.
func judgeTrials(form Model, chance float64, measure func(s *scene, c *Candidates)) func(cut func(*Screen)) tally {
	c, v := new(Candidates), new(Verdicts)
	return func(cut func(*Screen)) (total tally) {
		eachScene(form, []float64{1e-12, 1e-3, 0.1, 0.5, 1, 3}, cut, func(s *scene) {
			s.place(func(i int) float64 {
				least, _ := thresholds(s.Model, &s.Screen, scenePair(i), chance)
				return least * offThreshold(s.r)
			})
			c.Len = 0
			measure(s, c)
			answers := answersOf(&s.Screen, c, v)
			for i, ratio := range s.ratios {
				least, greatest := thresholds(s.Model, &s.Screen, scenePair(i), chance)
				isPlain := math.Abs(ratio/least-1) > 3e-3 && !s.isBlurred(i)
				total.add(answers[scenePair(i)], ratio/greatest, ratio/least, isPlain)
			}
		})
		return total
	}
}

func trialCuts(form Model) map[string]func(*Screen) {
	return map[string]func(*Screen){
		"the blur":        func(s *Screen) { s.blur /= 32 },
		"the sure limit":  func(s *Screen) { s.shrink *= 1 + relativeCut(form) + 2e-5 },
		"the maybe limit": func(s *Screen) { s.grow *= 1 - relativeCut(form) - 2e-5 },
	}
}

func TestScannedTrialsAreNeverWrong(t *testing.T) {
	forEveryForm(t, func(t *testing.T, form Model) {
		cuts := trialCuts(form)
		cuts["the rough limit"] = func(s *Screen) { s.limit.intercept -= 0x1p23 * 0.01 }
		assertAtItsBound(t, form, judgeTrials(form, 1, func(s *scene, c *Candidates) { s.Scan(s.table, s.runs(), c) }), cuts)
	})
}

// A picked target may stand in the table at some distance from its true position.
func TestMeasuredTrialsAreNeverWrong(t *testing.T) {
	const chance = 0x1p-6
	forEveryForm(t, func(t *testing.T, form Model) {
		assertAtItsBound(t, form, judgeTrials(form, chance, func(s *scene, c *Candidates) {
			isDisplaced := s.r.IntN(3) == 0
			for i := range scenePairs {
				c.Pairs[i], c.Width[i], c.Chance[i] = scenePair(i), 0, float32(-math.Log1p(-chance))
				if isDisplaced && i%16 == 0 {
					shift := s.distance(s.positions[i], s.positions[scenePairs+i], 0) * logUniform(s.r, 1e-5, 1e-3)
					s.positions[scenePairs+i][s.r.IntN(s.Axes)] += oneOf(s.r, shift, -shift)
					c.Width[i] = float32(shift * (1 + 1e-3))
				}
			}
			c.Len = scenePairs
			s.fillTable()
			s.Measure(s.table, c)
		}), trialCuts(form))
	})
}

// extremePairs returns pairs whose uniform numbers are spread over the octaves next to 0 and to 1.
func extremePairs(s *Screen) (pairs []uint32) {
	var inOctave [2][32]int
	for pair := range uint32(1 << 24) {
		bits := s.UniformBits(pair)
		if bits-1<<22 < 1<<31-1<<23 && pair > 1<<12 {
			continue
		}
		if count := &inOctave[bits>>30][math.Ilogb(float64(min(bits, 1<<31-1-bits)+1))]; *count < 100 {
			*count++
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// Here the products are as wrong as productError allows, and the scales and uniform numbers are extreme.
func TestDecideIsNeverWrongAtTheExtremes(t *testing.T) {
	rekeyed := func(m Model) *Screen {
		s := NewScreen(m, 0)
		s.Rekey(&random.Stream{Key: random.NewKey(1)})
		return &s
	}
	pairs, c, v := extremePairs(rekeyed(Model{})), new(Candidates), new(Verdicts)
	products := make([]float64, len(pairs))
	assertAtItsBound(t, Model{}, func(cut func(*Screen)) (total tally) {
		for r, round := rand.New(rand.NewPCG(3, 4)), 0; round < 200; round++ {
			m := Model{Temperature: oneOf(r, 1e-12, 0.01, 0.5, 1, 3, 30, 1000, 2000), Logistic: r.IntN(2) == 0}
			m.LogScale = oneOf(r, 0, between(r, -20, 40), between(r, -120, 120), between(r, -1400, 1400))
			s, chance := rekeyed(m), oneOf(r, 1, 1, float32(logUniform(r, 1e-15, 0.12)))
			cut(s)
			for i, pair := range pairs {
				least, _ := thresholds(m, s, pair, float64(chance))
				// No distance exceeds 2^12, which is twice the root of the greatest height.
				products[i] = min(max(1e-300, math.Exp(math.Log(least)-m.LogScale)*math.Pow(offThreshold(r), 1+m.Temperature)), 0x1p12)
				c.Pairs[i], c.Low[i], c.Width[i], c.Chance[i] = pair, float32(products[i]*(1+oneOf(r, -0.99, 0.99)*productError)), 0, chance
			}
			c.Len = len(pairs)
			answers := answersOf(s, c, v)
			for i, pair := range pairs {
				least, greatest := thresholds(m, s, pair, float64(chance))
				if least == 0 || math.IsInf(greatest, 1) { // beyond float64
					continue
				}
				logRatio := math.Log(products[i]) + m.LogScale
				low, high := math.Exp(logRatio-math.Log(greatest)), math.Exp(logRatio-math.Log(least))
				isFine := s.UniformBits(pair)-1<<15 < 1<<31-1<<22 && products[i] > 1e-20 && m.Temperature <= 3
				total.add(answers[pair], low, high, isFine && math.Abs(low-1) > 3e-3)
				total.wrong += oneIf(low <= 1 && c.Low[i] > s.GreatestProduct(pair, chance))
			}
		}
		return total
	}, map[string]func(*Screen){
		"the odds' error, below": func(s *Screen) { s.shrink *= 1 - oddsError*max(s.slope, -3) },
		"the odds' error, above": func(s *Screen) { s.grow *= 1 + oddsError*max(s.slope, -3) },
		"the greatest product":   func(s *Screen) { s.limit.intercept -= 0x1p23 * 1e-3 },
	})
}
