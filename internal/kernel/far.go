package kernel

// The kernels that pick far pairs. A visit is a target with a run of sources, all of whose pairs are picked at
// one rate. Its mass is the sum of their rates.

const (
	// RateUnit is the unit of rates and masses.
	RateUnit = 0x1p-22
	// MaxRate is the greatest rate of a far pair, and MaxMass the greatest mass of a far visit.
	MaxRate, MaxMass = 1. / 8, 24
	// GroupSize is the number of visits that FindHits passes in a step. Their mass and a jump, which is below
	// 37, stay under 2^31 units. So points that are compared lie within 2^31 of each other, and sums may wrap.
	GroupSize = 16
)

// Rates holds a rate and a mass for each visit, and the Pair of its target with its last source. The mass of
// a visit that is not far is 0.
type Rates struct{ Rate, Mass, Last [Enough + 4*Slack]uint32 }

// rateOf returns the rate and mass of a visit, given a lower bound on its distance times the target's
// InverseWeight. It is near if either reaches its limit, or the bound may have underflowed.
func (s *Screen) rateOf(product float32, sources int, nearRate, nearMass float32) (rate, mass uint32, near int) {
	bound := s.rate.bound(product)
	near = oneIf(product <= Tiny) | oneIf(nearRate <= bound) | oneIf(nearMass <= bound*float32(sources))
	rate = uint32(int32(bound)) + 1
	return rate, rate * uint32(sources*(1-near)), near
}

// Accumulate replaces each value by the sum up to and including it, modulo 2^32.
func Accumulate(values []uint32) { active.accumulate(padded(values)) }

func accumulateGo(values []uint32) {
	sum := uint32(0)
	for i, value := range values {
		sum += value
		values[i] = sum
	}
}

// JumpBatch is the number of jumps that are drawn together.
const JumpBatch = 256

// Hits follows geometric jumps through visits that lie end to end.
type Hits struct {
	Point uint32 // of the next hit
	Next  int    // the first visit that has not been passed: a multiple of GroupSize
	Len   int
	// The k-th hit lies at Points[k], within the visit Visits[k].
	Visits, Points [JumpBatch + 1]uint32
}

// Find lists the next hits, until the visits or the jumps run out; each hit takes one. It is given the point at
// which each visit ends, for whole groups.
func (h *Hits) Find(ends, jumps []uint32) {
	h.Len = 0
	if h.Next < len(ends) && len(jumps) > 0 {
		active.findHits(h, ends[:len(ends)/GroupSize*GroupSize], jumps[:min(len(jumps), JumpBatch)])
	}
}

func findHitsGo(h *Hits, ends, jumps []uint32) {
	for h.Next < len(ends) && h.Len < len(jumps) {
		if int32(h.Point-ends[h.Next+GroupSize-1]) >= 0 {
			h.Next += GroupSize
			continue
		}
		visit := h.Next
		for int32(h.Point-ends[visit]) >= 0 {
			visit++
		}
		h.Visits[h.Len], h.Points[h.Len] = uint32(visit), h.Point
		h.Point += jumps[h.Len]
		h.Len++
	}
}
