package kernel

import "math"

// The columns of a table of trials.
const (
	trialLuck    = 0
	trialLimit   = 1
	TrialColumns = 2
)

// Candidates returns the number of pairs that a scan tests.
func Candidates(sources, targets, grow int) int {
	return sources*targets + grow*sources*(sources-1)/2
}

// Scan tests source i against the first targets.Len + i * grow targets, with one row of trials for each
// candidate. It appends the pairs within their trial's limit to hits, which must have room for all.
func (m *Metric) Scan(sources Table, tags []uint64, targets Table, grow int, trials Table, hits *Table) {
	hits.Len = active.scan[m.shape](m, sources, tags, targets, grow, trials, *hits)
}

func scanGo(m *Metric, sources Table, tags []uint64, targets Table, grow int, trials, hits Table) int {
	pairs, found := Words(hits.Data), hits.Len
	kept, keptLuck := hits.Data[Remoteness*hits.Stride:], hits.Data[Luck*hits.Stride:]
	luck, limits := trials.Column(trialLuck), trials.Column(trialLimit)
	for i := range sources.Len {
		remoteness := kept[found:][:targets.Len]
		m.measure(remoteness, &sources, i, &targets)
		tag := tags[i]
		for j, id := range targets.Words(ID) {
			q := remoteness[j]
			pairs[found], kept[found], keptLuck[found] = id|tag, q, luck[j]
			found += oneIf(q <= limits[j])
		}
		luck, limits = luck[targets.Len:], limits[targets.Len:]
		targets.Len += grow
	}
	return found
}

// measure is Remoteness for row i of one table and every row of another, a column at a time.
func (m *Metric) measure(dst []float64, sources *Table, i int, targets *Table) {
	source := sources.Data[i:]
	factor, lightness := m.factor(source[Lightness]), targets.Column(Lightness)[:len(dst)]
	for axis := range m.Axes {
		m.separate(dst, axis, source[(FirstAxis+axis)*sources.Stride], targets.Column(FirstAxis+axis))
	}
	switch m.shape {
	case hyperbolic:
		decay, decays := source[Decay*sources.Stride], targets.Column(Decay)[:len(dst)]
		growth := (source[Lightness] + decay) * m.Scale
		for j, angle := range dst {
			sine := narrowHaversine(angle) // haversine is too long to be inlined
			if angle > narrowAngle {
				sine = wideHaversine(angle)
			}
			dst[j] = hyperbolicRemoteness(sine, decay, factor, growth, decays[j], lightness[j])
		}
	default:
		m.powers(dst, lightness, factor)
	}
}

// separate includes an axis in the sizes of the differences from x.
func (m *Metric) separate(sizes []float64, axis int, x float64, others []float64) {
	others = others[:len(sizes)]
	switch {
	case m.geometry == Euclidean:
		if axis == 0 {
			clear(sizes)
		}
		for j, y := range others {
			separation := m.Separation(x, y)
			sizes[j] += float64(separation * separation)
		}
	case axis == 0 && m.variant() == direct:
		for j, y := range others {
			sizes[j] = math.Abs(x - y)
		}
	case m.variant() == direct:
		for j, y := range others {
			sizes[j] = greaterSize(sizes[j], math.Abs(x-y))
		}
	case axis == 0:
		for j, y := range others {
			sizes[j] = m.Separation(x, y)
		}
	default:
		for j, y := range others {
			sizes[j] = greaterSize(sizes[j], m.Separation(x, y))
		}
	}
}

// powers replaces each size by distance^Axes * lightness * factor.
func (m *Metric) powers(sizes, lightness []float64, factor float64) {
	lightness = lightness[:len(sizes)]
	switch m.shape {
	case max1, euclidean2:
		for j, size := range sizes {
			sizes[j] = size * lightness[j] * factor
		}
	case max2:
		for j, size := range sizes {
			sizes[j] = size * size * lightness[j] * factor
		}
	case max3:
		for j, size := range sizes {
			sizes[j] = size * size * size * lightness[j] * factor
		}
	default:
		for j, size := range sizes {
			sizes[j] = m.boundPower(size) * lightness[j] * factor
		}
	}
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
