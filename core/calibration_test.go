package core_test

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"girg/core"
	"girg/core/fault"
	"girg/core/graph"
	"girg/core/model"
	"girg/internal/oracle"
)

// expectedDegree returns the exact expected degree at the calibrated scale, given the seed's weights or
// radii, and given the positions if they are supplied.
func expectedDegree(t tester, p model.Params, seed uint64) float64 {
	t.Helper()
	m := newModel(t, p)
	scale, err := m.Calibrate(t.Context(), seed)
	require.NoError(t, err, describe(p))
	vertices, err := m.Vertices(t.Context(), seed, core.Whole)
	require.NoError(t, err, describe(p))
	defer vertices.Close()
	rule := oracle.NewRule(p, vertices.Coordinates, scale)
	if p.Positions == nil && p.Angles == nil {
		return 2 * rule.EdgesGivenWeights() / float64(m.N())
	}
	edges, _ := rule.EdgesGivenPositions()
	return 2 * edges / float64(m.N())
}

func assertCalibrated(t tester, p model.Params, seed uint64) {
	t.Helper()
	tolerance := 0.005
	if p.Positions != nil || p.Angles != nil {
		tolerance = 0.01
	}
	assert.InEpsilon(t, *p.AvgDegree, expectedDegree(t, p, seed), tolerance, describe(p))
}

var temperatures = []float64{0, 0.5, 0.9, 0.12, 1, 3, 0.001, 0.9999, 1.5}

func drawCalibrated(t *rapid.T, p model.Params, mostN float64) model.Params {
	random := drawRandom(t)
	n := int(logUniform(random, 100, mostN))
	p.N, p.AvgDegree = &n, new(logUniform(random, 0.5, min(200, 0.3*float64(n))))
	p.PLE, p.Temperature = new(oneOf(t, "ple", 2.5, 2.05, 25, 3, 2.2, 5)), oneOf(t, "temperature", temperatures...)
	if p.Kind == model.HRG {
		return p
	}
	p.Dim, p.Distance = new(oneOf(t, "dim", 2, 1, 3, 5, 12, 32)), oneOf(t, "distance", "max", "expression", "euclidean", "min")
	p.Space, p.Falloff = oneOf(t, "space", model.Torus, model.Cube), oneOf(t, "falloff", model.Power, model.Logistic)
	if p.Distance == "expression" {
		*p.Dim = min(*p.Dim+1, 12)
		p.Distance = expressionOver(random, random.Perm(*p.Dim))
	}
	switch kind := oneOf(t, "weights", "drawn", "drawn", "deterministic", "equal", "pareto", "twelve orders"); kind {
	case "drawn", "deterministic":
		p.DeterministicWeights = kind == "deterministic"
	case "equal":
		p.PLE = new(math.Inf(1))
	default:
		p.PLE, p.Weights = nil, weightsOf(kind, random, n)
	}
	return p
}

func TestGIRGCalibration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		assertCalibrated(t, drawCalibrated(t, model.Params{}, 100_000), rapid.Uint64().Draw(t, "seed"))
	})
}

func TestHRGCalibration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		assertCalibrated(t, drawCalibrated(t, model.Params{Kind: model.HRG}, 20_000), rapid.Uint64().Draw(t, "seed"))
	})
}

func TestCalibrationWithSuppliedPositions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawCalibrated(t, model.Params{Kind: oneOf(t, "model", model.GIRG, model.HRG, model.GIRG)}, 500)
		*p.AvgDegree = max(*p.AvgDegree, 3) // so that one edge is less than the tolerance
		random, kind := drawRandom(t), oneOf(t, "positions", "clustered", "skewed", "uniform")
		if p.Kind == model.HRG {
			p.Angles = anglesOf(kind, random, *p.N)
		} else {
			p.Positions = positionsOf(kind, random, *p.N, *p.Dim)
		}
		assertCalibrated(t, p, rapid.Uint64().Draw(t, "seed"))
	})
}

func TestCalibrationWhereOthersMiss(t *testing.T) {
	const twenty = "1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20"
	hrg := func(ple, temperature float64) model.Params {
		return model.Params{Kind: model.HRG, N: new(200_000), PLE: &ple, Temperature: temperature}
	}
	for _, p := range []model.Params{
		hrg(2.1, 0), hrg(2.2, 0.9), hrg(3, 0.9), hrg(25, 0.001), hrg(2.5, 1), hrg(2.05, 3),
		{N: new(1_000_000), PLE: new(2.05), Temperature: 0.12},
		{N: new(1_000_000), PLE: new(25.0), Temperature: 3},
		{N: new(10), AvgDegree: new(6.0)},
		{N: new(100), AvgDegree: new(90.0)},
		{N: new(100), AvgDegree: new(98.9), Temperature: 0.5, Falloff: model.Logistic},
		{N: new(2), AvgDegree: new(0.5)},
		{N: new(10_000), AvgDegree: new(0.01)},
		{N: new(10_000), AvgDegree: new(0.01), Kind: model.HRG},
		{N: new(5000), Distance: "min(0, max(" + twenty + "))", Temperature: 0.5},
		{N: new(5000), Distance: "min(0, " + twenty + ")"},
		{N: new(5000), Distance: "max(0, min(" + twenty + "))", Space: model.Cube},
		{Weights: slices.Repeat([]float64{10}, 1000), Temperature: 0.4, Falloff: model.Logistic},
		{Weights: weightsOf("one hub", newRandom(), 1000)},
		{Kind: model.HRG, Radii: radiiOf("rim", newRandom(), 3000, 15), Temperature: 0.5},
	} {
		if p.AvgDegree == nil {
			p.AvgDegree = new(10.0)
		}
		assertCalibrated(t, p, seed(1))
	}
}

// Radii spread evenly from 0 put many vertices near the centre, so the disk must be far smaller than their range.
func TestCalibrationOfASmallDiskWithSuppliedRadii(t *testing.T) {
	for _, c := range []struct{ span, degree float64 }{{16, 1}, {4, 10}, {16, 30}} {
		radii := radiiOf("beyond the rim", newRandom(), 1000, c.span/2)
		assertCalibrated(t, model.Params{Kind: model.HRG, Radii: radii, AvgDegree: &c.degree}, seed(1))
	}
}

func TestConstantHasNoJumpInTemperature(t *testing.T) {
	at := func(temperature float64) float64 {
		p := model.Params{N: new(10_000), DeterministicWeights: true, Temperature: temperature}
		constant, err := newModel(t, p).Calibrate(t.Context(), seed(1))
		require.NoError(t, err)
		return math.Log(constant)
	}
	previous := at(0)
	for step := 1; step <= 300; step++ {
		next := at(float64(step) / 200)
		require.InDelta(t, previous-0.025, next, 0.025, "at T = %v", float64(step)/200)
		previous = next
	}
}

// All pairs are too many here, so the samples themselves are counted.
func TestLargeSamplesWithSuppliedPositionsHaveTheDegree(t *testing.T) {
	const n = 30_000
	for _, temperature := range []float64{0, 0.6} {
		for _, p := range []model.Params{
			{Dim: new(2), Positions: positionsOf("clustered", newRandom(), n, 2)},
			{Kind: model.HRG, Angles: anglesOf("clustered", newRandom(), n)},
		} {
			p.AvgDegree, p.Temperature = new(20.0), temperature
			noise := 4 * math.Sqrt(temperature/(10*n))
			assert.InEpsilon(t, 20, averageDegree(sample(t, p, seed(1))), 0.01+noise, describe(p))
		}
	}
}

func TestCalibrateGivesTheScaleOfTheSample(t *testing.T) {
	for name, p := range largeModels(3000, 0.5) {
		scale, err := newModel(t, p).Calibrate(t.Context(), seed(1))
		require.NoError(t, err, name)
		g := sample(t, p, seed(1))
		if p.Kind == model.HRG {
			assert.Equal(t, scale, g.Origin.Radius, name)
			p.Radius = &scale
		} else {
			assert.Equal(t, scale, g.Origin.Constant, name)
			p.Constant = &scale
		}
		assert.Equal(t, fingerprint(t, g), fingerprint(t, sample(t, p, seed(1))), name)
	}
}

func TestRadiiKeepTheirQuantiles(t *testing.T) {
	sorted := func(degree float64) []float64 {
		p := model.Params{Kind: model.HRG, N: new(2000), PLE: new(2.5), AvgDegree: &degree}
		g := sample(t, p, seed(1))
		p.Radius = &g.Origin.Radius
		return slices.Sorted(slices.Values(quantiles(p, g.Coordinates)[0]))
	}
	assert.InEpsilonSlice(t, sorted(2), sorted(200), 1e-9)
}

// With a light tail and T > 0 the degree falls from R = 0, and with a heavy one it may rise first.
func TestTheLargestRadiusCounts(t *testing.T) {
	for _, ple := range []float64{1.2, 2.05, 3} {
		for _, temperature := range []float64{0, 0.1} {
			p := model.Params{Kind: model.HRG, N: new(100), PLE: &ple, Temperature: temperature, AvgDegree: new(51.0)}
			assertCalibrated(t, p, seed(1))
			root := sample(t, p, seed(1)).Origin.Radius
			for _, beyond := range []float64{0.5, 2, 8} {
				p.AvgDegree, p.Radius = nil, new(root+beyond)
				assert.Less(t, expectedDegree(t, p, seed(1)), 51*1.005, describe(p))
			}
		}
	}
}

var numberPattern = regexp.MustCompile(`\d+(\.\d+)?`)

func TestAnUnreachableDegreeNamesOneThatIsReachable(t *testing.T) {
	lattice := positionsOf("lattice", newRandom(), 400, 2)
	for _, c := range []struct {
		p           model.Params
		least, most float64
	}{
		{model.Params{Kind: model.HRG, N: new(100), AvgDegree: new(90.0)}, 45, 70},
		{model.Params{Kind: model.HRG, N: new(100), AvgDegree: new(99.0), Temperature: 0.5}, 45, 70},
		{model.Params{Dim: new(2), Positions: lattice, PLE: new(math.Inf(1)), AvgDegree: new(10.0)}, 8, 8},
		{model.Params{Dim: new(2), Positions: lattice, PLE: new(math.Inf(1)), AvgDegree: new(20.0)}, 24, 24},
		{model.Params{Positions: positionsOf("duplicates", newRandom(), 240, 1), AvgDegree: new(10.0)}, 19, 19},
	} {
		m, err := core.New(c.p)
		if err == nil {
			_, err = m.Sample(t.Context(), seed(1), graph.Narrowest)
		}
		require.ErrorIs(t, err, fault.ErrInvalid, describe(c.p))
		assert.ErrorContains(t, err, "avg_degree")
		named := 0
		for _, text := range numberPattern.FindAllString(err.Error(), -1) {
			if degree, _ := strconv.ParseFloat(text, 64); degree >= c.least && degree <= c.most {
				c.p.AvgDegree = &degree
				assertCalibrated(t, c.p, seed(1))
				named++
			}
		}
		assert.Positive(t, named, "%v", err)
	}
}

func TestTheDegreeOfTheCompleteGraph(t *testing.T) {
	for _, p := range []model.Params{{}, {Temperature: 0.5}, {Dim: new(3), Distance: "euclidean", Space: model.Cube}} {
		p.N, p.AvgDegree = new(50), new(49.0)
		assertCalibrated(t, p, seed(1))
	}
}

func TestDenseDegreesAreReachedOrRefused(t *testing.T) {
	reached := 0
	for _, p := range []model.Params{{Kind: model.HRG}, {Falloff: model.Logistic}} {
		for _, c := range [][2]float64{{10, 6}, {10, 4}, {100, 90}, {100, 99}, {2, 1}} {
			for _, p.Temperature = range []float64{0, 0.5, 3} {
				p.N, p.AvgDegree = new(int(c[0])), &c[1]
				if _, err := newModel(t, p).Calibrate(t.Context(), seed(1)); err != nil {
					assert.ErrorIs(t, err, fault.ErrInvalid)
					assert.ErrorContains(t, err, "nearest")
					continue
				}
				assertCalibrated(t, p, seed(1))
				reached++
			}
		}
	}
	assert.GreaterOrEqual(t, reached, 15)
}

func TestCalibrationOfFewSmallSuppliedRadii(t *testing.T) {
	random := newRandom()
	for _, n := range []int{3, 10} {
		for _, degree := range []float64{0.6, 2} {
			for range 10 {
				for _, temperature := range []float64{0, 0.02} {
					radii := radiiOf("beyond the rim", random, n, 1)
					assertCalibrated(t, model.Params{Kind: model.HRG, Radii: radii, AvgDegree: &degree, Temperature: temperature}, seed(1))
				}
			}
		}
	}
}

// The degree that some constant or radius gives is within reach, so it must not be refused.
func TestCalibrationOfSmallDrawnModels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random, seed := drawRandom(t), rapid.Uint64().Draw(t, "seed")
		p := drawCalibrated(t, model.Params{Kind: oneOf(t, "model", model.HRG, model.GIRG)}, 100)
		p.N, p.Weights, p.AvgDegree = new(int(logUniform(random, 2, 100))), nil, nil
		if p.Kind == model.HRG {
			// The oracle's steps are too long for a disk that is much smaller than the temperature.
			p.Radius = new(logUniform(random, 0.01+p.Temperature/2, 50))
			p.PLE = oneOf(t, "tail", p.PLE, new(1.05), new(1.5))
		} else {
			p.Constant = new(logUniform(random, 0.05, 50))
		}
		degree := min(expectedDegree(t, p, seed), float64(*p.N-1))
		if degree > 0 {
			p.AvgDegree, p.Constant, p.Radius = &degree, nil, nil
			assertCalibrated(t, p, seed)
		}
	})
}
