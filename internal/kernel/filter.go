package kernel

import "math"

const (
	// RateUnit is the unit of the integer rates that Sift gives.
	RateUnit = 0x1p-40
	// rateShift, added to a rate, leaves it in the low bits of the sum in that unit.
	rateShift = 0x1p12
	// MaxSifted is the greatest probability for which Rate holds.
	MaxSifted = 0.5
)

// Filter appends to a table, which must have the room, the vertices of another that may have q <= 1
// with a vertex in the box.
func (m *Metric) Filter(box []float64, from Table, to *Table) {
	to.Len = active.filter[m.shape][m.variant()](m, box, from, *to, 0, nil)
}

// Sift is Filter at a positive temperature. It keeps the vertices whose ProbabilityBound with the box is
// above keepAbove, at most MaxSifted. Their rates are 0; those of the others are their Rate in RateUnit,
// rounded up.
func (m *Metric) Sift(box []float64, from Table, to *Table, keepAbove float64, rates []uint64) {
	to.Len = active.filter[m.shape][extended](m, box, from, *to, keepAbove, padded(rates[:from.Len]))
}

// ProbabilityBound returns an upper bound on the edge probability at remoteness q or more.
func (m *Metric) ProbabilityBound(q float64) float64 { return powerBound(q, m.steepness) }

// Rate returns the mean of a Poisson variable that is positive with probability p or more.
func Rate(p float64) float64 { return float64(p*p) + p }

// bounds sets the last unused column of to, from row to.Len on, to Bound for each vertex of from.
func (m *Metric) bounds(box []float64, from, to Table) []float64 {
	dst := to.Data[(m.columns()-1)*to.Stride+to.Len:][:from.Len]
	clear(dst)
	for axis := range m.Axes {
		lo, hi := box[1+2*axis], box[2+2*axis]
		for j, x := range from.Column(FirstAxis + axis)[:len(dst)] {
			dst[j] = m.include(dst[j], m.gap(lo-x, x-hi))
		}
	}
	m.powers(dst, from.Column(Lightness), m.factor(box[0])*boundMargin)
	return dst
}

func filterColdGo(m *Metric, box []float64, from, to Table, _ float64, _ []uint64) int {
	keep := m.bounds(box, from, to)
	for j, q := range keep {
		Words(keep)[j] = uint64(oneIf(q <= 1))
	}
	return m.appendKept(from, to, Words(keep))
}

func filterWarmGo(m *Metric, box []float64, from, to Table, keepAbove float64, rates []uint64) int {
	bounds := m.bounds(box, from, to)
	keep := Words(bounds)
	for j, q := range bounds {
		p := m.ProbabilityBound(q)
		keep[j] = uint64(oneIf(keepAbove < p))
		rates[j] = (math.Float64bits(Rate(p)+rateShift) - (math.Float64bits(rateShift) - 1)) & (keep[j] - 1)
	}
	return m.appendKept(from, to, keep)
}

// appendKept copies the rows marked 1. The marks may lie where the last column goes.
func (m *Metric) appendKept(from, to Table, keep []uint64) (length int) {
	for column := range m.columns() {
		dst := to.Data[column*to.Stride:]
		length = to.Len
		for j, value := range from.Column(column)[:len(keep)] {
			step := int(keep[j])
			dst[length] = value
			length += step
		}
	}
	return length
}
