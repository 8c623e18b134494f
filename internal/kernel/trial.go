package kernel

// The kernels that give pairs their trials at a positive temperature.

// Candidates holds pairs that may be edges. A pair's true product lies between Low and Low + Width, but for
// its relative error. It became a candidate with the given Chance, by which its uniform number is scaled.
type Candidates struct {
	Len                int
	Pairs              [Room]uint32
	Low, Width, Chance [Room]float32
}

// Scan adds the pairs of runs to the candidates, but for those that a rough bound on their uniform numbers
// rules out. It stops at Enough, must start with fewer, and returns the runs that are left.
func (s *Screen) Scan(t Table, runs []Run, c *Candidates) []Run {
	if len(runs) == 0 {
		return nil
	}
	return runs[len(runs)-active.scan[s.shape](s, t, runs, c):]
}

func scanGo(s *Screen, t Table, runs []Run, c *Candidates) (left int) {
	var buffer [64]float32
	n := c.Len
	for len(runs) > 0 && n < Enough {
		first, target := Rows(runs[0].First)
		inverseWeight := t[InverseWeight][target]
		width := (s.blur + s.blur) * inverseWeight
		for end := first + int(runs[0].Count); first < end; first += len(buffer) {
			distances := buffer[:min(len(buffer), end-first)]
			s.weighedDistances(distances, t, first, target)
			for i, distance := range distances {
				pair, low := Pair(first+i, target), (distance-s.blur)*inverseWeight
				c.Pairs[n], c.Low[n], c.Width[n], c.Chance[n] = pair, low, width, 1
				n += oneIf(low <= s.limit.bound(float32(int32(s.UniformBits(pair)))))
			}
		}
		runs = runs[1:]
	}
	c.Len = n
	return len(runs)
}

// Measure fills in Low and Width. Width comes in as the greatest distance between the target's true
// position and the one in the table.
func (s *Screen) Measure(t Table, c *Candidates) { active.measure[s.shape](s, t, c) }

func measureGo(s *Screen, t Table, c *Candidates) {
	var distance [1]float32
	for i, pair := range c.Pairs[:c.Len] {
		source, target := Rows(pair)
		s.weighedDistances(distance[:], t, source, target)
		blur, inverseWeight := c.Width[i]+s.blur, t[InverseWeight][target]
		c.Low[i], c.Width[i] = (distance[0]-blur)*inverseWeight, (blur+blur)*inverseWeight
	}
}

// Verdicts holds the pairs that are edges, and the indices of the candidates that are in doubt.
type Verdicts struct {
	Len, Doubts int
	Pairs       [Room]uint32
	Doubtful    [Room]uint32
}

// Coarse is the least distance from 0 and 1 at which Decide trusts a uniform number. The one from 0 is
// taken 2^7 times.
const Coarse = 0x1p-10

// Decide gives each candidate its trial.
//
// The unknown last bits of U move it by 2^-15 (relative) at most, and rounding moves 1 - U by 2^-13, as
// neither is coarse. With 2.5e-5 for log2, and 2e-5 for rounding its product with the slope, that is less
// than oddsError.
func (s *Screen) Decide(c *Candidates, v *Verdicts) { active.decide(s, c, v) }

func decideGo(s *Screen, c *Candidates, v *Verdicts) {
	edges, doubts := 0, 0
	for i, pair := range c.Pairs[:c.Len] {
		bits := float32(int32(s.UniformBits(pair))) + 0.5
		uniform := bits * 0x1p-31 * c.Chance[i]
		rest := 1 - float32(uniform*s.logistic)
		limit := exp2(float32(log2(uniform/rest)*s.slope) + s.intercept)
		coarse := oneIf(lesser(bits*0x1p-24, rest) <= Coarse)
		sure := oneIf(c.Low[i]+c.Width[i]+s.excess <= limit*s.shrink) &^ coarse
		maybe := oneIf(c.Low[i] <= float32(limit*s.grow)+s.floor) | coarse
		v.Pairs[edges], v.Doubtful[doubts] = pair, uint32(i)
		edges, doubts = edges+sure, doubts+maybe&^sure
	}
	v.Len, v.Doubts = edges, doubts
}

// GreatestProduct returns at least the product up to which a candidate is an edge.
func (s *Screen) GreatestProduct(pair uint32, chance float32) float32 {
	return s.limit.bound(float32(int32(s.UniformBits(pair))) * chance * (1 - 0x1p-22))
}
