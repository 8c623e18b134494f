package kernel

import (
	"math"
	"math/rand/v2"

	"girg/internal/random"
)

// scenePairs is the number of pairs in a scene. Pair i has the source i and the target scenePairs + i.
const scenePairs = 256

// scene holds pairs close to their thresholds: in float64, and in a Table as wrong as its contract allows.
type scene struct {
	Model
	Screen
	r      *rand.Rand
	table  Table
	middle []float64
	half   float64 // of the sources' box, on every axis
	// reach is the threshold distance of two vertices with the inverse weight 1.
	reach float64

	positions      [2 * scenePairs][]float64
	inverseWeights [2 * scenePairs]float64
	heights        [scenePairs]float64
	// ratios holds the true ratio of each pair.
	ratios [scenePairs]float64
}

// newScene draws a model of the form. The table is used again by the next scene.
func newScene(r *rand.Rand, m Model, table Table) *scene {
	m.Period, m.LogLeast, m.Logistic = randomPeriod(r, m.Shape), oneOf(r, 0, -0.7, -5), r.IntN(2) == 0
	side := 1.0
	if m.Shape == Chord {
		side, m.Excess = m.Period, oneOf(r, 0, 1e-6, 1e-4, 1e-2)
	}
	s := &scene{r: r, table: table, half: side / 2 * oneOf(r, 1, 0.5, logUniform(r, 1e-12, 1))}
	s.reach = s.half * logUniform(r, 1e-7, 100)
	m.LogScale = -math.Log(s.reach)
	for range m.Axes {
		s.middle = append(s.middle, oneOf(r, s.half, side-s.half, between(r, s.half, side-s.half)))
	}
	radius := s.half
	if m.Shape == Euclidean {
		radius *= math.Sqrt(float64(m.Axes))
	}
	s.Model, s.Screen = m, NewScreen(m, radius)
	s.Rekey(&random.Stream{Key: random.NewKey(r.Uint64())})
	return s
}

func scenePair(i int) uint32 { return Pair(i, scenePairs+i) }

// offThreshold returns a factor from right at 1 to beyond the edge of the doubt band, on either side.
func offThreshold(r *rand.Rand) float64 {
	return 1 + oneOf(r, -1., 1)*oneOf(r, logUniform(r, 1e-9, 0.3), between(r, 1e-9, 1e-4))
}

// place gives each pair the wanted ratio, or one near it where the space has no room.
func (s *scene) place(ratioOf func(i int) float64) {
	r, side := s.r, 1.0
	if s.Shape == Chord {
		side = s.Period
	}
	for i := range scenePairs {
		excess := oneOf(r, 0, s.Excess)
		ratio := ratioOf(i)
		product := math.Sqrt(max(ratio-excess, 0)) * math.Sqrt(ratio+excess) * s.reach
		own := math.Exp(s.LogLeast * oneOf(r, 1, r.Float64()))
		step := min(product/own/oneOf(r, 1, logUniform(r, 1e-3, 1)), side/2)
		source, target, widest := make([]float64, s.Axes), make([]float64, s.Axes), r.IntN(s.Axes)
		for axis, middle := range s.middle {
			source[axis] = middle + s.half*oneOf(r, 1, -1, between(r, -1, 1), between(r, -1, 1))
			move := step * oneOf(r, -1., 1)
			if axis != widest {
				move *= oneOf(r, 0, r.Float64())
			}
			target[axis] = source[axis] + move
			if !math.IsInf(s.Period, 1) {
				target[axis] -= side * math.Floor(target[axis]/side)
			} else if target[axis] < 0 || target[axis] > 1 {
				target[axis] = max(0, min(1, source[axis]-move))
			}
		}
		if s.heights[i] = 0; s.Shape == Chord {
			s.heights[i] = step * step * oneOf(r, 0, 0, logUniform(r, 1e-3, 10))
		}
		distance := s.distance(source, target, s.heights[i])
		other := 1.0
		if distance*own > product {
			other = product / (distance * own)
		}
		s.ratios[i] = math.Hypot(distance*own*other/s.reach, excess)
		s.positions[i], s.positions[scenePairs+i], s.inverseWeights[i], s.inverseWeights[scenePairs+i] = source, target, own, other
	}
	s.fillTable()
}

func (s *scene) distance(x, y []float64, height float64) float64 {
	greatest, squares := 0.0, 0.0
	for axis := range x {
		lo, hi := min(x[axis], y[axis]), max(x[axis], y[axis])
		separation := min(hi-lo, s.Period-hi+lo)
		greatest, squares = max(greatest, separation), squares+separation*separation
	}
	switch s.Shape {
	case Euclidean:
		return math.Sqrt(squares)
	case Chord:
		return math.Hypot(2*math.Sin(greatest/2), math.Sqrt(height))
	}
	return greatest
}

func (s *scene) fillTable() {
	const describeError = 1.19e-5 // and one rounding
	coordinates := Padded[float64](len(s.positions))
	for axis, middle := range s.middle {
		for row, position := range s.positions {
			coordinates[row] = position[axis]
		}
		Recenter(s.table[FirstAxis+axis][:len(coordinates)], coordinates, middle, s.Period)
	}
	for i, height := range s.heights {
		off := 1 + oneOf(s.r, -describeError, describeError)
		s.table[Height][scenePairs+i] = float32(height * off)
		for _, row := range []int{i, scenePairs + i} {
			s.table[InverseWeight][row], s.table[ID].Words()[row] = float32(s.inverseWeights[row]*off), uint32(row)
		}
	}
}

// runs has one for each pair.
func (s *scene) runs() (runs []Run) {
	for i := range scenePairs {
		runs = append(runs, Run{scenePair(i), 1})
	}
	return runs
}

// isBlurred reports whether float32 is too coarse for the pair's distance, so that it may well be in doubt.
func (s *scene) isBlurred(i int) bool {
	return s.distance(s.positions[i], s.positions[scenePairs+i], s.heights[i]) < 1e4*float64(s.blur)
}
