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
// rules out. It must start with fewer than Enough, tests about that many, and returns the runs that are left.
func (s *Screen) Scan(t Table, runs []Run, c *Candidates) []Run {
	if len(runs) == 0 {
		return nil
	}
	first := c.Len
	left := active.scan[s.shape](s, t, runs, c)
	active.sift(s, c, first)
	return runs[len(runs)-left:]
}

// scanGo measures every pair of the runs.
func scanGo(s *Screen, t Table, runs []Run, c *Candidates) (left int) {
	for limit := c.Len + Enough; len(runs) > 0 && c.Len < limit; runs = runs[1:] {
		first, target := Rows(runs[0].First)
		inverseWeight, lows := t[InverseWeight][target], c.Low[c.Len:][:runs[0].Count]
		s.weighedDistances(lows, t, first, target)
		for i, distance := range lows {
			lows[i], c.Pairs[c.Len+i], c.Width[c.Len+i] = (distance-s.blur)*inverseWeight, Pair(first+i, target), (s.blur+s.blur)*inverseWeight
		}
		c.Len += len(lows)
	}
	return len(runs)
}

func siftGo(s *Screen, c *Candidates, first int) {
	kept := first
	for i := first; i < c.Len; i++ {
		pair, low := c.Pairs[i], c.Low[i]
		c.Pairs[kept], c.Low[kept], c.Width[kept], c.Chance[kept] = pair, low, c.Width[i], 1
		kept += oneIf(low <= s.limit.bound(float32(int32(s.UniformBits(pair)))))
	}
	c.Len = kept
}

// ChanceSeries is (1 - exp(-rate)) / rate, within 3e-6 up to MaxRate.
var ChanceSeries = [4]float32{1, -1. / 2, 1. / 6, -1. / 24}

// Measure completes picked candidates. Width comes in as the greatest distance between the target's true
// position and the one in the table, and Chance as the rate at which the pair was picked.
func (s *Screen) Measure(t Table, c *Candidates) { active.measure[s.shape](s, t, c) }

func measureGo(s *Screen, t Table, c *Candidates) {
	var distance [1]float32
	for i, pair := range c.Pairs[:c.Len] {
		source, target := Rows(pair)
		s.weighedDistances(distance[:], t, source, target)
		blur, inverseWeight := c.Width[i]+s.blur, t[InverseWeight][target]
		c.Low[i], c.Width[i] = (distance[0]-blur)*inverseWeight, (blur+blur)*inverseWeight
		rate, k := c.Chance[i], &ChanceSeries
		c.Chance[i] = (float32((float32((float32(k[3]*rate)+k[2])*rate)+k[1])*rate) + k[0]) * rate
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
		least := greater(limit*s.shrink, Tiny)
		sure := oneIf(c.Low[i]+c.Width[i]+float32(s.excess/least*s.excess)+2*Tiny <= least) &^ coarse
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
