package kernel

import "math"

// The portable routines work a column at a time, which suits every shape but pays for several loops over a
// short window. These are single loops for the commonest cases, in which nothing wraps.

// fuses reports whether the metric is one of those.
func (m *Metric) fuses() bool {
	return m.variant() == direct && (m.shape <= max3 || m.shape == hyperbolic)
}

// sweepFused is sweepGo without the Remoteness column.
func sweepFused(m *Metric, s *Strip, targets Table, windows []uint64, own, enough int, hits Table) (left, found int) {
	if !m.fuses() {
		return sweepGo(m, s, targets, windows, own, enough, hits)
	}
	pairs, sources, stride := Words(hits.Data), s.Sources.Data, s.Sources.Stride
	found = hits.Len
	for i, id := range targets.Words(ID) {
		lo, hi := max(int(s.Starts[uint32(windows[i])]), own+i+1), int(s.Starts[windows[i]>>32])
		target := targets.Data[i:]
		w := window{
			pairs[found:], s.Tags[lo:hi], sources[lo:], stride, id, m.factor(target[Lightness]), target[FirstAxis*targets.Stride],
		}
		switch m.shape {
		case max1:
			found += w.line()
		case max2:
			found += w.plane(target[(FirstAxis+1)*targets.Stride])
		case max3:
			found += w.space(target[(FirstAxis+1)*targets.Stride], target[(FirstAxis+2)*targets.Stride])
		default:
			decay := target[Decay*targets.Stride]
			found += w.disk(decay, (target[Lightness]+decay)*m.Scale)
		}
		if found >= enough {
			return targets.Len - i - 1, found
		}
	}
	return 0, found
}

// window is a target with the sources that it is tested against. Its methods return the number of hits.
type window struct {
	pairs, tags []uint64
	sources     []float64
	stride      int
	id          uint64
	factor, x   float64
}

func (w *window) column(c int) []float64 { return w.sources[c*w.stride:][:len(w.tags)] }

func (w *window) line() (found int) {
	pairs, lightness, xs := w.pairs, w.column(Lightness), w.column(FirstAxis)
	for j, tag := range w.tags {
		pairs[found] = w.id | tag
		found += oneIf(math.Abs(w.x-xs[j])*lightness[j]*w.factor <= 1)
	}
	return found
}

func (w *window) plane(y float64) (found int) {
	pairs, lightness, xs, ys := w.pairs, w.column(Lightness), w.column(FirstAxis), w.column(FirstAxis+1)
	for j, tag := range w.tags {
		size := math.Float64frombits(max(unsigned(w.x-xs[j]), unsigned(y-ys[j])))
		pairs[found] = w.id | tag
		found += oneIf(size*size*lightness[j]*w.factor <= 1)
	}
	return found
}

func (w *window) space(y, z float64) (found int) {
	pairs, lightness, xs, ys, zs := w.pairs, w.column(Lightness), w.column(FirstAxis), w.column(FirstAxis+1), w.column(FirstAxis+2)
	for j, tag := range w.tags {
		size := math.Float64frombits(max(unsigned(w.x-xs[j]), unsigned(y-ys[j]), unsigned(z-zs[j])))
		pairs[found] = w.id | tag
		found += oneIf(size*size*size*lightness[j]*w.factor <= 1)
	}
	return found
}

func (w *window) disk(decay, growth float64) (found int) {
	pairs, lightness, angles, decays := w.pairs, w.column(Lightness), w.column(FirstAxis), w.column(Decay)
	for j, tag := range w.tags {
		angle := math.Abs(w.x - angles[j])
		sine := narrowHaversine(angle)
		if angle > narrowAngle {
			sine = wideHaversine(angle)
		}
		pairs[found] = w.id | tag
		found += oneIf(hyperbolicRemoteness(sine, decay, w.factor, growth, decays[j], lightness[j]) <= 1)
	}
	return found
}

func unsigned(x float64) uint64 { return math.Float64bits(x) &^ (1 << 63) }

// filterFused is filterColdGo. It notes the rows that it keeps, and then copies only those.
func filterFused(m *Metric, box []float64, from, to Table, _ float64, _ []uint64) int {
	if !m.fuses() || m.Axes == 1 {
		return filterColdGo(m, box, from, to, 0, nil)
	}
	last, factor := m.Axes-1, m.factor(box[0])*boundMargin
	lightness := from.Column(Lightness)
	xs, ys, zs := from.Column(FirstAxis)[:from.Len], from.Column(FirstAxis + 1)[:from.Len], from.Column(FirstAxis + last)[:from.Len]
	sides := [6]float64{box[1], box[2], box[3], box[4], box[1+2*last], box[2+2*last]}
	rows, kept := Words(to.Data[ID*to.Stride+to.Len:]), 0
	for j, l := range lightness {
		size := math.Float64frombits(uint64(max(0, beyond(xs[j], sides[0], sides[1]),
			beyond(ys[j], sides[2], sides[3]), beyond(zs[j], sides[4], sides[5]))))
		power := size * size
		if last == 2 {
			power *= size
		}
		rows[kept] = uint64(j)
		kept += oneIf(power*l*factor <= 1)
	}
	ids, added := from.Words(ID), to.Rows(to.Len, to.Len+kept)
	toLightness, toXs, toYs, toZs := added.Column(Lightness), added.Column(FirstAxis), added.Column(FirstAxis+1), added.Column(FirstAxis+last)
	for k, j := range rows[:kept] {
		rows[k], toLightness[k], toXs[k], toYs[k], toZs[k] = ids[j], lightness[j], xs[j], ys[j], zs[j]
	}
	return to.Len + kept
}

// beyond returns the bits of how far x lies outside an interval, or a negative number.
func beyond(x, lo, hi float64) int64 {
	return max(int64(math.Float64bits(lo-x)), int64(math.Float64bits(x-hi)))
}
