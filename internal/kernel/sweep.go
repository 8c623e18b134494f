package kernel

import "math"

// The kernels for temperature 0.

// Limits fills the Sure and Maybe columns of some targets. A source whose distance times its own
// InverseWeight is at most the first is adjacent, and one that exceeds the second is not. At a positive
// temperature, Maybe is instead the radius within which sources are worth scanning.
func (s *Screen) Limits(t Table, lo, hi int) {
	active.limits(s, padded(t[Sure][lo:hi]), t[Maybe][lo:hi], t[InverseWeight][lo:hi])
}

func limitsGo(s *Screen, sure, maybe, inverseWeights []float32) {
	for i, inverseWeight := range inverseWeights {
		sure[i], maybe[i] = s.sureProduct/inverseWeight-s.blur, s.maybeProduct/inverseWeight+s.blur
	}
}

// Direct returns the screen without its period, which is quicker. It serves targets that are adjacent to no
// source by the way around, and has no use with guards.
func (s Screen) Direct() Screen {
	s.period = float32(math.Inf(1))
	return s
}

// Ruler divides the interval from -Half to Half, which holds the sources on one axis, into equal cells.
type Ruler struct {
	Half, Scale, Last float32
	Cells             uint32
}

// NewRuler returns a ruler with fewer than 2^16 cells.
func NewRuler(half float64, cells int) Ruler {
	return Ruler{float32(half), float32(float64(cells) / 2 / max(half, Tiny)), float32(cells - 1), uint32(cells)}
}

// cell never falls as x grows, so the cells of an interval's ends enclose those of all that it holds.
func (r *Ruler) cell(x float32) uint32 { return uint32(int32(clamp((x+r.Half)*r.Scale, 0, r.Last))) }

// AddAxis appends the cell of each coordinate to a number, as its last digit in the base Cells.
func (r *Ruler) AddAxis(numbers []uint32, coordinates []float32) {
	active.addAxis(r, padded(numbers), padded(coordinates[:len(numbers)]))
}

func addAxisGo(r *Ruler, numbers []uint32, coordinates []float32) {
	for i, x := range coordinates {
		numbers[i] = numbers[i]*r.Cells + r.cell(x)
	}
}

// Everywhere is a distance that reaches across every space.
const Everywhere = 16

// Windows gives each target the cells of one axis in which its neighbours may lie: the first in the low 16
// bits and the one after the last in the high, or 0 for none. With lowerOnly they end at the target's own.
func (s *Screen) Windows(windows []uint32, r *Ruler, coordinates, maybe []float32, lowerOnly bool) {
	active.windows(s, r, float32(oneIf(!lowerOnly)), padded(windows), padded(coordinates[:len(windows)]), padded(maybe[:len(windows)]))
}

func windowsGo(s *Screen, r *Ruler, upward float32, windows []uint32, coordinates, maybe []float32) {
	for i, x := range coordinates {
		reach := lesser(maybe[i]*s.reachFactor, Everywhere)
		reach += float32(reach * reach * reach * s.reachCubic)
		if s.period <= abs(x)+reach+r.Half { // the target reaches the sources from both sides
			reach = Everywhere
		}
		windows[i] = r.cell(x-reach) | (r.cell(x+float32(reach*upward))+1)<<16
		if !(abs(x)-reach <= r.Half) {
			windows[i] = 0
		}
	}
}

// Edges holds the ID columns' values of adjacent pairs, and the pairs that are in doubt.
type Edges struct {
	Len, Doubts      int
	Sources, Targets [Room]uint32
	Doubtful         [Room]uint32
}

// Sweep tests runs of pairs until it has Enough edges or doubts, and returns the runs that are left. It
// must start with fewer.
func (s *Screen) Sweep(t Table, runs []Run, found *Edges) []Run {
	if len(runs) == 0 {
		return nil
	}
	routine := active.sweep[s.shape]
	if s.guards > 0 {
		routine = active.sweepGuarded[s.shape]
	} else if s.period > math.MaxFloat32 && s.shape <= Max && s.axes <= len(active.sweepDirect) {
		routine = active.sweepDirect[s.axes-1]
	}
	return runs[len(runs)-routine(s, t, runs, found):]
}

func sweepGo(s *Screen, t Table, runs []Run, found *Edges) (left int) {
	var buffer [64]float32
	ids, edges := t[ID].Words(), found.Len
	for len(runs) > 0 && edges < Enough && found.Doubts < Enough {
		first, target := Rows(runs[0].First)
		sure, maybe := t[Sure][target], t[Maybe][target]
		for end := first + int(runs[0].Count); first < end; first += len(buffer) {
			distances := buffer[:min(len(buffer), end-first)]
			s.weighedDistances(distances, t, first, target)
			for i, distance := range distances {
				isEdge, mayBe := oneIf(distance <= sure), oneIf(distance <= maybe)
				if s.guards > 0 {
					isClose, trust := oneIf(s.WeighedGuard(t, first+i, target) <= maybe), int(s.trust&1)
					isEdge, mayBe = isEdge&trust&^isClose, mayBe&(trust|isClose)
				}
				found.Sources[edges], found.Targets[edges] = ids[first+i], ids[target]
				edges += isEdge
				if mayBe > isEdge {
					found.Doubtful[found.Doubts] = Pair(first+i, target)
					found.Doubts++
				}
			}
		}
		runs = runs[1:]
	}
	found.Len = edges
	return len(runs)
}
