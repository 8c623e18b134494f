package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"girg/internal/fmath"
	"girg/internal/random"
)

// longestRun covers every tail of the widest interleaved loop twice.
const longestRun = 72

// fence hands out memory that begins or ends at a page which faults when it is touched.
type fence struct {
	pages   [][]float64
	next    int
	atStart bool
}

const fencedBytes = 1 << 17

func newFence(t *testing.T, atStart bool) *fence {
	f, page := &fence{atStart: atStart}, unix.Getpagesize()
	for range 6 {
		mapping, err := unix.Mmap(-1, 0, fencedBytes+2*page, unix.PROT_NONE, unix.MAP_PRIVATE|unix.MAP_ANON)
		require.NoError(t, err)
		t.Cleanup(func() { _ = unix.Munmap(mapping) })
		inside := mapping[page : page+fencedBytes]
		require.NoError(t, unix.Mprotect(inside, unix.PROT_READ|unix.PROT_WRITE))
		f.pages = append(f.pages, unsafe.Slice((*float64)(unsafe.Pointer(&inside[0])), fencedBytes/8))
	}
	return f
}

func (f *fence) take(capacity int) []float64 {
	values := f.pages[f.next]
	f.next++
	if f.atStart {
		return values[:capacity:capacity]
	}
	return values[len(values)-capacity:]
}

// floats has just the capacity that padded asks for.
func (f *fence) floats(n int, value func() float64) []float64 {
	values := f.take((n + Slack - 1) &^ (Slack - 1))[:n]
	for i := range values {
		values[i] = value()
	}
	return values
}

func (f *fence) table(columns, rows int) Table {
	return Table{f.take(columns * (rows + Slack)), rows + Slack, rows}
}

// requireSameOnEveryPath runs a kernel for every length, between guard pages, and compares its results.
func requireSameOnEveryPath(t *testing.T, run func(f *fence, r *rand.Rand, n int) []float64) {
	for _, atStart := range []bool{true, false} {
		f := newFence(t, atStart)
		for n := range longestRun {
			var want []uint64
			for _, path := range Paths() {
				restore := Use(path)
				f.next = 0
				got := append([]uint64{}, Words(run(f, rand.New(rand.NewPCG(1, uint64(n))), n))...)
				restore()
				if path == "off" {
					want = got
				}
				require.Equal(t, want, got, "path %s, length %d", path, n)
			}
		}
	}
}

func TestElementwiseKernelsAgree(t *testing.T) {
	key := random.NewKey(3)
	wide := func(r *rand.Rand) float64 { return math.Exp(1400*r.Float64() - 700) }
	signed := func(r *rand.Rand) float64 { return 1400*r.Float64() - 700 }
	for name, test := range map[string]struct {
		value func(*rand.Rand) float64
		apply func([]float64)
	}{
		"Log":        {wide, Log},
		"Exp":        {signed, Exp},
		"Invert":     {wide, func(x []float64) { Invert(x, x) }},
		"Affine":     {signed, func(x []float64) { Affine(x, x, 0.3, 7, -100, 100) }},
		"RootSum":    {wide, func(x []float64) { RootSum(x, 0.25) }},
		"DoubleSinh": {(*rand.Rand).Float64, func(x []float64) { DoubleSinh(x, x) }},
		"Uniforms":   {signed, func(x []float64) { Uniforms(x, Words(x), key, 0.3, 0.1) }},
		"Thin":       {(*rand.Rand).Float64, func(x []float64) { Thin(x, key, 5) }},
		"ExponentOf": {wide, func(x []float64) { ExponentOf(x, 1e-5) }},
		"Invert a permutation": {
			func(r *rand.Rand) float64 { return math.Float64frombits(r.Uint64N(longRange)) },
			func(x []float64) { NewPermutation(longRange, key).Invert(Words(x)) },
		},
		"Permutation": {
			func(r *rand.Rand) float64 { return math.Float64frombits(r.Uint64N(longRange)) },
			func(x []float64) { NewPermutation(longRange, key).Apply(Words(x)) },
		},
	} {
		t.Run(name, func(t *testing.T) {
			requireSameOnEveryPath(t, func(f *fence, r *rand.Rand, n int) []float64 {
				values := f.floats(n, func() float64 { return test.value(r) })
				test.apply(values)
				return values
			})
		})
	}
}

func TestSeparationsAgree(t *testing.T) {
	for _, wraps := range []bool{false, true} {
		m := NewMetric(MaxNorm, 1, wraps, 1, 0)
		requireSameOnEveryPath(t, func(f *fence, r *rand.Rand, n int) []float64 {
			xs := f.floats(n, r.Float64)
			m.Separations(xs, f.floats(n, r.Float64))
			return xs
		})
	}
}

const longRange = 1<<40 - 12345

func TestOrientPairsNeedsNoSlack(t *testing.T) {
	requireSameOnEveryPath(t, func(f *fence, r *rand.Rand, n int) []float64 {
		pairs, out := Words(f.take(n)), f.take(n)
		for i := range pairs {
			pairs[i] = r.Uint64() &^ (1<<63 | 1<<31)
		}
		edges := unsafe.Slice((*int32)(unsafe.Pointer(unsafe.SliceData(out))), 2*n)
		OrientPairs(edges, pairs)
		for i, pair := range pairs {
			ends := []int32{int32(pair), int32(pair >> 32)}
			slices.Sort(ends)
			require.Equal(t, ends, edges[2*i:2*i+2])
		}
		return out
	})
}

func metrics(temperature float64) map[string]*Metric {
	all := map[string]*Metric{"hyperbolic": NewMetric(Hyperbolic, 1, true, math.Exp(-5), temperature)}
	all["hyperbolic, direct"] = all["hyperbolic"].Direct()
	for _, axes := range []int{1, 2, 3, 4, 5, 32} {
		for _, wraps := range []bool{true, false} {
			scale := math.Pow(1.1, float64(axes))
			if wraps {
				scale = math.Pow(2.2, float64(axes))
			}
			all[fmt.Sprint("max ", axes, wraps)] = NewMetric(MaxNorm, axes, wraps, scale, temperature)
			scale = math.Pow(4/math.Sqrt(float64(axes)), float64(axes))
			all[fmt.Sprint("euclidean ", axes, wraps)] = NewMetric(Euclidean, axes, wraps, scale, temperature)
		}
	}
	return all
}

// vertices returns vertices whose coordinates lie in a share of each axis, and their box.
func vertices(f *fence, r *rand.Rand, m *Metric, n int, from, to float64) (Table, []float64) {
	table, side := f.table(m.columns(), n), 1.0
	if m.geometry == Hyperbolic {
		side = min(fmath.Tau, math.Pi*float64(1+m.variant())) // without wrapping, no angle may exceed pi
	}
	box := []float64{0.1}
	for axis := range m.Axes {
		box = append(box, from*side, to*side)
		for i := range n {
			table.Column(FirstAxis + axis)[i] = side * (from + (to-from)*math.Pow(r.Float64(), 3))
		}
	}
	for i := range n {
		table.Column(Lightness)[i], table.Words(ID)[i] = 0.1+r.Float64(), uint64(i)
		if radius := 0.1 + 5*r.Float64(); m.geometry == Hyperbolic {
			table.Column(Lightness)[i], table.Column(Decay)[i] = 2*math.Sinh(radius), math.Exp(-radius)
		}
	}
	return table, box
}

func flatten(table Table, columns int) (all []float64) {
	for column := range columns {
		all = append(all, table.Column(column)...)
	}
	return all
}

func TestScansAgree(t *testing.T) {
	const count = 3
	for name, m := range metrics(0.7) {
		t.Run(name, func(t *testing.T) {
			found := 0
			requireSameOnEveryPath(t, func(f *fence, r *rand.Rand, n int) []float64 {
				grow := n % 2
				sources, _ := vertices(f, r, m, count, 0, 0.1)
				targets, _ := vertices(f, r, m, n+grow*(count-1), 0, 1)
				targets.Len = n
				tags, candidates := Words(f.take(count)), Candidates(count, n, grow)
				copy(tags, []uint64{1 << 32, 2 << 32, 3 << 32})
				hits, trials := f.table(HitColumns, candidates+1), f.table(TrialColumns, candidates)
				hits.Len = 1
				m.Trials(trials, random.NewKey(1), n)
				m.Scan(sources, tags, targets, grow, trials, &hits)
				hits = hits.Rows(1, hits.Len)
				all := flatten(hits, HitColumns)
				m.Decide(&hits, grow == 1)
				found += hits.Len
				return append(all, hits.Column(Pair)...)
			})
			require.Positive(t, found)
		})
	}
}

// strip sorts n sources into eight cells, which cover a share of the first axis.
func strip(f *fence, r *rand.Rand, m *Metric, n int, from, to float64) (*Strip, Ruler) {
	sources, box := vertices(f, r, m, n, from, to)
	s := &Strip{Sources: sources, Tags: Words(f.take(n + Slack)), Starts: make([]uint16, 9)}
	ruler := Ruler{Lo: box[1], Length: box[2] - box[1], Cells: 8, Lightness: box[0]}
	slices.Sort(sources.Column(FirstAxis))
	for i, x := range sources.Column(FirstAxis) {
		s.Tags[i] = uint64(i) << 32
		for cell := int(8*(x-ruler.Lo)/ruler.Length) + 1; cell <= 8; cell++ {
			s.Starts[cell]++
		}
	}
	return s, ruler
}

func TestSweepsAgreeAndMissNothing(t *testing.T) {
	for name, m := range metrics(0) {
		t.Run(name, func(t *testing.T) {
			found := 0
			requireSameOnEveryPath(t, func(f *fence, r *rand.Rand, n int) []float64 {
				s, ruler := strip(f, r, m, n, 0, []float64{0.2, 1}[n/2%2])
				targets, own := s.Sources, 0
				if n%2 == 1 {
					targets, _ = vertices(f, r, m, n/2, 0, 1)
					own = -1
				}
				var want, got []uint64
				for i := range targets.Len {
					for j := (i + 1) * (own + 1); j < n; j++ {
						if m.Remoteness(&targets, i, &s.Sources, j) <= 1 {
							want = append(want, uint64(j)<<32|uint64(i))
						}
					}
				}
				windows, hits := f.floats(targets.Len, r.Float64), f.table(HitColumns, 10+n)
				m.Windows(Words(windows), targets, ruler)
				all, measured := slices.Clone(windows), n%3 == 0
				for next := 0; next < targets.Len; {
					hits.Len = 0
					next += m.Sweep(s, targets.Rows(next, targets.Len), Words(windows[next:]), own+next*(own+1), measured, 10, &hits)
					got, all = append(got, hits.Words(Pair)...), append(all, flatten(hits, 1+oneIf(measured))...)
				}
				require.Equal(t, want, got)
				found += len(got)
				return all
			})
			require.Positive(t, found)
		})
	}
}

func TestFiltersAgree(t *testing.T) {
	for _, temperature := range []float64{0, 0.7} {
		for name, m := range metrics(temperature) {
			t.Run(fmt.Sprint(name, temperature), func(t *testing.T) {
				requireSameOnEveryPath(t, func(f *fence, r *rand.Rand, n int) []float64 {
					_, box := vertices(f, r, m, 0, 0.6, 0.7)
					box[0] = 5
					from, _ := vertices(f, r, m, n, 0, 1)
					to, rates := f.table(m.columns(), n), f.floats(n, r.Float64)
					if to.Len = 0; temperature == 0 {
						m.Filter(box, from, &to)
					} else {
						m.Sift(box, from, &to, 0.3, Words(rates))
					}
					return append(flatten(to, m.columns()), rates...)
				})
			})
		}
	}
}
