package kernel

import "math"

// Strip is a run of sources that are sorted into equal cells along the first axis. The vector routines
// know the order of the fields.
type Strip struct {
	Sources Table
	Tags    []uint64 // for each source, its half of a pair
	Starts  []uint16 // the first source of each cell, and the end of the last
}

// Ruler says where the cells of a strip lie.
type Ruler struct {
	Lo, Length float64
	Cells      int
	Lightness  float64 // the least of any source
}

// windowFrame holds what Windows needs of a metric and a ruler.
type windowFrame struct {
	factor, root, linear, cubic, margin float64 // for the reach
	middle, period, half, scale, cells  float64
}

func (m *Metric) frame(r Ruler) windowFrame {
	f := windowFrame{
		factor: m.factor(r.Lightness) * boundMargin, root: 1 / float64(m.Axes), linear: 1, margin: 0x1p-47,
		middle: r.Lo + float64(r.Length/2), period: m.period, half: r.Length / 2,
		scale: float64(r.Cells) / r.Length, cells: float64(r.Cells),
	}
	if m.geometry == Hyperbolic { // sin(t/2) <= y gives t <= 2y + (pi - 2) y^3
		f.root, f.linear, f.cubic = 0.5, 2, math.Pi-2
	}
	return f
}

// reach returns how far along an axis a target can be from a source that it is adjacent to.
func (f *windowFrame) reach(lightness float64) float64 {
	y := lesser(powerBound(lightness*f.factor, f.root), 8)
	return float64((float64(y*y*f.cubic)+f.linear)*y) + f.margin
}

// Reach returns about the greatest distance on an axis at which vertices of this Lightness have q <= 1.
func (m *Metric) Reach(lightness, other float64) float64 {
	f := m.frame(Ruler{Lightness: other})
	return f.reach(lightness)
}

// Windows gives each target the cells that hold every source with which it has q <= 1: the first in the
// low half of a word, and the one after the last in the high half. The ruler's length is not 0.
func (m *Metric) Windows(windows []uint64, targets Table, r Ruler) {
	active.windows(padded(windows[:targets.Len]), targets.Column(FirstAxis), targets.Column(Lightness), m.frame(r))
}

func windowsGo(windows []uint64, positions, lightness []float64, f windowFrame) {
	for i := range windows {
		reach, offset := f.reach(lightness[i]), positions[i]-f.middle
		if half := float64(f.period * 0.5); half < offset {
			offset -= f.period
		} else if offset < -half {
			offset += f.period
		}
		if f.period-f.half < math.Abs(offset)+reach { // it also reaches the far end, the other way round
			reach = math.Inf(1)
		}
		offset += f.half
		first := lesser(greater(float64((offset-reach)*f.scale)-0.5, 0), f.cells-1)
		end := lesser(greater(float64((offset+reach)*f.scale)+0.5, 0), f.cells)
		windows[i] = uint64(uint32(math.Float64bits(first+0x1p52))) | math.Float64bits(end+0x1p52)<<32
	}
}

// Sweep tests each target against the sources in its window, and appends the pairs with q <= 1 to hits:
// to the Pair column, and if measured is set to the Remoteness column too. Unless own is negative, the
// targets are the strip's sources from that row on, and each is tested only against those after it.
//
// Sweep returns the number of targets that are done. It stops once hits has enough rows, and so needs room
// for that many and a whole strip.
func (m *Metric) Sweep(s *Strip, targets Table, windows []uint64, own int, measured bool, enough int, hits *Table) (done int) {
	if own < 0 {
		own = math.MinInt32
	}
	variant := m.variant()
	if measured {
		variant = extended
	}
	left, found := active.sweep[m.shape][variant](m, s, targets, windows[:targets.Len], own, enough, *hits)
	hits.Len = found
	return targets.Len - left
}

func sweepGo(m *Metric, s *Strip, targets Table, windows []uint64, own, enough int, hits Table) (left, found int) {
	pairs, kept := Words(hits.Data), hits.Data[Remoteness*hits.Stride:]
	found = hits.Len
	for i, id := range targets.Words(ID) {
		lo, hi := max(int(s.Starts[uint32(windows[i])]), own+i+1), int(s.Starts[windows[i]>>32])
		sources, remoteness := s.Sources.Rows(lo, hi), kept[found:][:hi-lo]
		m.measure(remoteness, &targets, i, &sources)
		for j, tag := range s.Tags[lo:hi] {
			q := remoteness[j]
			pairs[found], kept[found] = id|tag, q
			found += oneIf(q <= 1)
		}
		if found >= enough {
			return targets.Len - i - 1, found
		}
	}
	return 0, found
}
