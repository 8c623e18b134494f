package calibrate

import (
	"context"
	"math"

	"girg/core/job"
	"girg/internal/parallel"
)

// Atoms stand for many vertices each: their number, and their mean weight or radius. Their order is free.
type Atoms struct{ Counts, Values []float64 }

// Add appends an atom, unless it stands for no vertex.
func (a *Atoms) Add(count, value float64) {
	if count > 0 {
		a.Counts, a.Values = append(a.Counts, count), append(a.Values, value)
	}
}

// extremes returns the least and the greatest value. It is faster than package slices, which provides for NaN.
func extremes(values []float64) (least, greatest float64) {
	least, greatest = values[0], values[0]
	for _, value := range values {
		if value < least {
			least = value
		} else if value > greatest {
			greatest = value
		}
	}
	return least, greatest
}

// fewValues is the number of supplied values up to which bins would save nothing.
const fewValues = 512

// OfWeights returns atoms of supplied weights, which may share their array.
func OfWeights(ctx context.Context, weights []float64) (Atoms, error) {
	if len(weights) <= fewValues {
		return oneByOne(weights), nil
	}
	return weightBins.atoms(ctx, weights)
}

// ofRadii returns atoms of supplied radii, and how far apart the vertices of one atom may lie.
func ofRadii(ctx context.Context, radii []float64) (atoms Atoms, binWidth float64, err error) {
	if len(radii) <= fewValues {
		return oneByOne(radii), 0, nil
	}
	atoms, err = radiusBins.atoms(ctx, radii)
	return atoms, radiusBinWidth, err
}

// oneByOne returns an atom for each value.
func oneByOne(values []float64) Atoms {
	counts := make([]float64, len(values))
	for i := range counts {
		counts[i] = 1
	}
	return Atoms{counts, values}
}

// binning puts two values into one atom if, with the offset added, they agree in the exponent and the leading
// bits of the mantissa. Bins are thus even far below the offset, and grow with the value above it.
type binning struct {
	offset, greatest float64
	leadingBits      uint
}

var (
	weightBins     = binning{offset: 0, greatest: math.MaxFloat64, leadingBits: 7}
	radiusBins     = binning{offset: 512, greatest: MaxRadius, leadingBits: 16}
	fineRadiusBins = binning{offset: 0x1p-10, greatest: MaxRadius, leadingBits: 16}
)

// radiusBinWidth is the width of radiusBins.
const radiusBinWidth = 512.0 / (1 << 16)

const (
	mantissaBits = 52
	// placeBits give a value's place within its bin. The places of 2^40 values add up without overflow.
	placeBits = 23
	pageSize  = 256
)

// histogram holds the pages of bins that are in use. Its sums are integers, so they do not depend on how the
// values are divided among threads.
type histogram []*binPage

type binPage [pageSize]struct{ count, places uint64 }

// atoms returns the atoms of values from 0 to b.greatest, in ascending order.
func (b binning) atoms(ctx context.Context, values []float64) (Atoms, error) {
	const grain = 1 << 16
	histograms := make([]histogram, job.Threads(ctx))
	err := parallel.For(ctx, len(values), grain, func(worker, lo, hi int) error {
		if histograms[worker] == nil {
			histograms[worker] = b.newHistogram()
		}
		b.count(histograms[worker], values[lo:hi])
		return nil
	})
	if err != nil {
		return Atoms{}, err
	}
	var total histogram
	for _, h := range histograms {
		total = merge(total, h)
	}
	return b.means(total), nil
}

// droppedBits returns the number of bits of a value that lie below its place.
func (b binning) droppedBits() uint { return mantissaBits - b.leadingBits - placeBits }

func (b binning) newHistogram() histogram {
	lastBin := (math.Float64bits(b.greatest+b.offset) - math.Float64bits(b.offset)) >> b.droppedBits() >> placeBits
	return make(histogram, lastBin/pageSize+1)
}

func (b binning) count(h histogram, values []float64) {
	origin, dropped := math.Float64bits(b.offset), b.droppedBits()
	for _, value := range values {
		bits := (math.Float64bits(value+b.offset) - origin) >> (dropped % 64)
		bin := bits >> placeBits
		page := h[bin/pageSize]
		if page == nil {
			page = new(binPage)
			h[bin/pageSize] = page
		}
		sums := &page[bin%pageSize]
		sums.count++
		sums.places += bits % (1 << placeBits)
	}
}

// merge returns the sum of two histograms, either of which may be nil. It uses up both.
func merge(total, other histogram) histogram {
	if total == nil {
		return other
	}
	for index, page := range other {
		if total[index] == nil {
			total[index] = page
		} else if page != nil {
			for i, bin := range page {
				total[index][i].count += bin.count
				total[index][i].places += bin.places
			}
		}
	}
	return total
}

// means relies on a float64 being linear in its bits within a bin.
func (b binning) means(h histogram) (atoms Atoms) {
	for index, page := range h {
		if page == nil {
			continue
		}
		for i, bin := range page {
			if bin.count > 0 {
				bits := uint64(index*pageSize+i)<<placeBits + bin.places/bin.count
				atoms.Add(float64(bin.count), math.Float64frombits(math.Float64bits(b.offset)+bits<<b.droppedBits())-b.offset)
			}
		}
	}
	return atoms
}
