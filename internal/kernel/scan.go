package kernel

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

// Scan tests source i against the first targets.Len + i * grow targets, and appends the pairs with
// q <= 1 to the Pair column of hits, which must have room for all Candidates.
func (m *Metric) Scan(sources Table, tags []uint64, targets Table, grow int, hits *Table) {
	hits.Len = active.scan[m.shape][0](m, sources, tags, targets, grow, Table{}, *hits)
}

// ScanTrials is Scan with one row of trials for each candidate, which gives its limit on q. It fills
// every column of hits.
func (m *Metric) ScanTrials(sources Table, tags []uint64, targets Table, grow int, trials Table, hits *Table) {
	hits.Len = active.scan[m.shape][1](m, sources, tags, targets, grow, trials, *hits)
}

func scanColdGo(m *Metric, sources Table, tags []uint64, targets Table, grow int, _, hits Table) int {
	pairs, found := Words(hits.Data), hits.Len
	for i := range sources.Len {
		// The unused rows of hits serve as scratch.
		remoteness := hits.Data[Remoteness*hits.Stride+found:][:targets.Len]
		m.measure(remoteness, &sources, i, &targets)
		tag := tags[i]
		for j, id := range targets.Words(ID) {
			pairs[found] = id | tag
			found += oneIf(remoteness[j] <= 1)
		}
		targets.Len += grow
	}
	return found
}

func scanWarmGo(m *Metric, sources Table, tags []uint64, targets Table, grow int, trials, hits Table) int {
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

// measure is Remoteness for source i and every target, a column at a time.
func (m *Metric) measure(dst []float64, sources *Table, i int, targets *Table) {
	source := sources.Data[i:]
	factor, lightness := m.factor(source[Lightness]), targets.Column(Lightness)[:len(dst)]
	if m.geometry == Hyperbolic {
		angle, decay := source[FirstAxis*sources.Stride], source[Decay*sources.Stride]
		growth := (source[Lightness] + decay) * m.Scale
		angles, decays := targets.Column(FirstAxis)[:len(dst)], targets.Column(Decay)[:len(dst)]
		for j := range dst {
			dst[j] = hyperbolicRemoteness(angle, decay, factor, growth, angles[j], decays[j], lightness[j])
		}
		return
	}
	clear(dst)
	for column := FirstAxis; column < FirstAxis+m.Axes; column++ {
		x := source[column*sources.Stride]
		for j, y := range targets.Column(column)[:len(dst)] {
			dst[j] = m.include(dst[j], m.Separation(x, y))
		}
	}
	for j, size := range dst {
		dst[j] = m.power(size) * lightness[j] * factor
	}
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
