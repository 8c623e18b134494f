package bdf_test

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core/bdf"
)

func parse(t testing.TB, expression string) *bdf.Function {
	t.Helper()
	f, err := bdf.Parse(expression)
	require.NoError(t, err)
	return f
}

// span lists the coordinates from lo up to, but not including, hi.
func span(lo, hi int) string {
	var names []string
	for i := lo; i < hi; i++ {
		names = append(names, strconv.Itoa(i))
	}
	return strings.Join(names, ", ")
}

// groups lists calls of one name, on runs of size coordinates from lo to hi.
func groups(name string, size, lo, hi int) string {
	var calls []string
	for i := lo; i < hi; i += size {
		calls = append(calls, name+"("+span(i, i+size)+")")
	}
	return strings.Join(calls, ", ")
}

// randomFunction returns a binary expression over the coordinates, and its meaning.
func randomFunction(rng *rand.Rand, coordinates []int) (string, func([]float64) float64) {
	if len(coordinates) == 1 {
		return strconv.Itoa(coordinates[0]), func(x []float64) float64 { return x[coordinates[0]] }
	}
	cut := 1 + rng.IntN(len(coordinates)-1)
	left, f := randomFunction(rng, coordinates[:cut])
	right, g := randomFunction(rng, coordinates[cut:])
	name, combine := "min", math.Min
	if rng.IntN(2) == 0 {
		name, combine = "max", math.Max
	}
	return name + "(" + left + "," + right + ")", func(x []float64) float64 { return combine(f(x), g(x)) }
}

func minOfMaxima(terms [][]int, x []float64) float64 {
	least := math.Inf(1)
	for _, term := range terms {
		most := 0.0
		for _, coordinate := range term {
			most = max(most, x[coordinate])
		}
		least = min(least, most)
	}
	return least
}

func mask(term []int) (set uint32) {
	for _, coordinate := range term {
		set |= 1 << coordinate
	}
	return set
}

// requireConsistent checks the properties of a function against each other.
func requireConsistent(t *testing.T, f *bdf.Function) {
	form, terms := f.MinMaxForm(), f.Terms()
	bySize := func(a, b []int) int { return len(a) - len(b) }
	require.Len(t, form, f.ComputationalLength())
	require.Len(t, slices.MaxFunc(form, bySize), f.ComputationalDepth())
	require.Len(t, slices.MinFunc(form, bySize), f.VolumetricDepth())
	require.LessOrEqual(t, len(terms), min(len(form), bdf.MaxTerms))
	for _, term := range terms {
		require.Len(t, term, f.VolumetricDepth())
		require.True(t, slices.IsSorted(term))
	}
	for _, set := range form {
		if !slices.ContainsFunc(terms, func(term []int) bool { return mask(term)&^mask(set) == 0 }) {
			require.Failf(t, "the shortening misses a term", "%v of %v", set, f)
		}
	}
	require.Equal(t, f, parse(t, f.String()))
}

func TestExamplesOfTheThesis(t *testing.T) {
	for _, c := range []struct {
		expression                     string
		dim, volumetric, depth, length int
		terms                          [][]int
	}{
		{"0", 1, 1, 1, 1, [][]int{{0}}},
		{"max(0, 1, 2)", 3, 3, 3, 1, [][]int{{0, 1, 2}}},
		{"min(0, 1, 2)", 3, 1, 1, 3, [][]int{{0}, {1}, {2}}},
		{"max(0, min(1, 2))", 3, 2, 2, 2, [][]int{{0, 1}, {0, 2}}},
		{"min(0, max(" + span(1, 21) + "))", 21, 1, 20, 2, [][]int{{0}, {1}}},
		{"min(0, max(1, min(" + span(2, 9) + ")))", 9, 1, 2, 8, [][]int{{0}, {1}}},
		// The dynamic programme leaves four terms here.
		{"max(min(2, max(0, 1)), min(3, 4))", 5, 2, 3, 4, [][]int{{0, 1}, {2, 3}, {2, 4}}},
	} {
		f := parse(t, c.expression)
		assert.Equal(t, c.expression, f.String())
		assert.Equal(t, []int{c.dim, c.volumetric, c.depth, c.length},
			[]int{f.Dim(), f.VolumetricDepth(), f.ComputationalDepth(), f.ComputationalLength()}, c.expression)
		assert.Equal(t, c.terms, f.Terms(), c.expression)
	}
}

func TestRandomFunctionsKeepTheirMeaning(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		dim := 1 + rng.IntN(15) // no more than 3^5 terms
		expression, meaning := randomFunction(rng, rng.Perm(dim))
		f := parse(t, expression)
		requireConsistent(t, f)
		x := make([]float64, dim)
		for range 10 {
			for i := range x {
				x[i] = rng.Float64()
			}
			require.Equal(t, meaning(x), f.Eval(x), expression)
			require.Equal(t, meaning(x), minOfMaxima(f.MinMaxForm(), x), expression)
		}
	}
}

// fewestTerms tries every way to cut each set down to depth coordinates.
func fewestTerms(form [][]int, depth int, chosen []uint32) int {
	if len(form) == 0 {
		return len(chosen)
	}
	set, fewest := mask(form[0]), math.MaxInt
	if slices.ContainsFunc(chosen, func(term uint32) bool { return term&^set == 0 }) {
		return fewestTerms(form[1:], depth, chosen)
	}
	for subset := set; subset != 0; subset = (subset - 1) & set {
		if bits.OnesCount32(subset) == depth {
			fewest = min(fewest, fewestTerms(form[1:], depth, append(chosen, subset)))
		}
	}
	return fewest
}

func TestSmallShorteningsAreOptimal(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 1000 {
		expression, _ := randomFunction(rng, rng.Perm(4+rng.IntN(6)))
		if f := parse(t, expression); f.ComputationalLength() <= 10 {
			require.Len(t, f.Terms(), fewestTerms(f.MinMaxForm(), f.VolumetricDepth(), nil), expression)
		}
	}
}

func TestLongFormsWithShortShortenings(t *testing.T) {
	for expression, terms := range map[string]int{
		"min(0, max(31, " + groups("min", 3, 1, 31) + "))":           2,
		"min(max(0, 1), max(" + groups("min", 3, 2, 32) + "))":       10,
		"min(max(" + span(0, 8) + "), max(" + span(8, 32) + "))":     2,
		"min(max(0, 1, 2, 3), max(" + groups("min", 2, 4, 32) + "))": 17,
		"min(" + span(0, bdf.MaxDim) + ")":                           bdf.MaxDim,
		"max(" + groups("min", 2, 0, 16) + ", " + span(16, 32) + ")": bdf.MaxTerms,
	} {
		f := parse(t, expression)
		requireConsistent(t, f)
		assert.Len(t, f.Terms(), terms, expression)
	}
}

// The oracle adds up the chances of all outcomes, where each coordinate is either near or far.
func TestProbabilityEqualsTheSumOverOutcomes(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 50 {
		dim := 1 + rng.IntN(10)
		expression, meaning := randomFunction(rng, rng.Perm(dim))
		f, x := parse(t, expression), make([]float64, dim)
		for _, p := range []float64{1e-20, 1e-3, 0.4, 0.999} {
			want := 0.0
			for far := range uint(1) << dim {
				for i := range x {
					x[i] = float64(far >> i & 1)
				}
				if count := bits.OnesCount(far); meaning(x) == 0 {
					want += math.Pow(1-p, float64(count)) * math.Pow(p, float64(dim-count))
				}
			}
			require.InEpsilon(t, want, f.Probability(p), 1e-12, expression)
			require.InEpsilon(t, want, f.Volume(p/2), 1e-12, expression)
		}
		assert.Equal(t, []float64{0, 0, 1, 1}, []float64{f.Volume(-1), f.Volume(0), f.Volume(0.5), f.Volume(math.Inf(1))})
	}
}

func TestVolumeDoesNotCancelInManyDimensions(t *testing.T) {
	f := parse(t, "min("+groups("max", 2, 0, 32)+")")
	for _, radius := range []float64{1e-100, 1e-9, 0.01, 0.3, 0.49} {
		assert.InEpsilon(t, -math.Expm1(16*math.Log1p(-4*radius*radius)), f.Volume(radius), 1e-13)
	}
}

func TestEvalDoesNotAllocate(t *testing.T) {
	f, x := parse(t, "min(0, max(1, min(2, 3)))"), make([]float64, 4)
	assert.Zero(t, testing.AllocsPerRun(10, func() { f.Eval(x) }))
}

func BenchmarkEval(b *testing.B) {
	f, x := parse(b, "min(0, max(1, 2))"), []float64{0.3, 0.1, 0.2}
	for b.Loop() {
		f.Eval(x)
	}
}

func ExampleParse() {
	f, _ := bdf.Parse("MIN(max(2,1), 0)")
	fmt.Println(f, f.MinMaxForm(), f.Terms(), f.Volume(0.25))
	// Output: min(0, max(1, 2)) [[0] [1 2]] [[0] [1]] 0.625
}
