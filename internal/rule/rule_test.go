package rule_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/internal/geometry"
	"girg/internal/kernel"
	"girg/internal/rule"
)

func oneOf(r *rand.Rand, values ...float64) float64 { return values[r.IntN(len(values))] }

func logUniform(r *rand.Rand, lo, hi float64) float64 {
	return math.Exp(math.Log(lo) + r.Float64()*(math.Log(hi)-math.Log(lo)))
}

// pair has a source u and a target v, which is no lighter than the lightest of the source's layer.
type pair struct {
	rule               rule.Rule
	u, v               float64 // log-weights
	lightest, heaviest float64 // in the source's layer
	distance           float64
	closeness          float64 // by the model's own formula
}

func girgPair(r *rand.Rand) pair {
	dim, constant := int(oneOf(r, 1, 2, 3, 32)), oneOf(r, 1, logUniform(r, 1e-300, 1e300))
	spread := oneOf(r, 3, 690)
	p := pair{rule: rule.GIRG(geometry.Max(dim, true), rule.Falloff{Temperature: 0.5}, 1000, constant), distance: logUniform(r, 1e-16, 0.5)}
	p.u = spread * (2*r.Float64() - 1)
	p.lightest, p.heaviest = p.u-r.Float64(), p.u+r.Float64()
	p.v = p.lightest + (spread+1-p.lightest)*r.Float64()
	p.closeness = math.Log(constant) - math.Log(1000) + p.u + p.v - float64(dim)*math.Log(p.distance)
	return p
}

func someRadius(r *rand.Rand, most float64) float64 {
	return min(most, oneOf(r, 0, most, most*r.Float64(), logUniform(r, 1e-9, 300), 6.9+0.2*r.Float64(), max(0, most-r.ExpFloat64())))
}

func hrgPair(r *rand.Rand) pair {
	radius, u := logUniform(r, 1e-3, 300), someRadius(r, 300)
	outermost, innermost := min(300, u+oneOf(r, 0, 3*r.Float64())), max(0, u-oneOf(r, 0, 3*r.Float64()))
	v, angle := someRadius(r, outermost), oneOf(r, 0, math.Pi, math.Pi*r.Float64(), logUniform(r, 1e-70, 1))
	across := math.Sqrt(math.Sinh(u)) * math.Sqrt(math.Sinh(v)) * math.Sin(angle/2)
	distance := 2 * math.Asinh(math.Hypot(math.Sinh((u-v)/2), across))
	return pair{rule.HRG(radius, 0.5), -u / 2, -v / 2, -outermost / 2, -innermost / 2, 2 * math.Sin(angle/2), (radius - distance) / 2}
}

func forEveryRule(t *testing.T, test func(t *testing.T, pairs []pair)) {
	for name, draw := range map[string]func(*rand.Rand) pair{"GIRG": girgPair, "HRG": hrgPair} {
		r, pairs := rand.New(rand.NewPCG(1, 2)), make([]pair, 100_000)
		for i := range pairs {
			pairs[i] = draw(r)
		}
		t.Run(name, func(t *testing.T) { test(t, pairs) })
	}
}

func (p pair) String() string {
	return fmt.Sprintf("log-weights %v in [%v, %v] and %v at distance %v, scale %v", p.u, p.lightest, p.heaviest, p.v, p.distance, p.rule.LogScale())
}

// height is the target's, in float64.
func (p pair) height() float64 {
	if p.rule.Geometry().Shape != kernel.Chord {
		return 0
	}
	return 4 / math.Expm1(2*max(-2*p.v, 0x1p-20))
}

func TestClosenessIsTheModels(t *testing.T) {
	forEveryRule(t, func(t *testing.T, pairs []pair) {
		for _, p := range pairs {
			if got := p.rule.Closeness(p.u, p.v, p.distance); !(math.Abs(got-p.closeness) < 1e-11) {
				require.Failf(t, "wrong closeness", "%v for %v, with %v", got, p.closeness, p)
			}
		}
	})
}

// shortfall returns by how much the product form with a share of the Excess falls short of the ratio, relatively.
func (p pair) shortfall(share float64) float64 {
	logRatio := -p.closeness / float64(p.rule.Geometry().Depth)
	logProduct := p.rule.LogScale() + p.rule.LogInverseWeight(p.u) + p.rule.LogInverseWeight(p.v) + math.Log(p.distance*p.distance+p.height())/2
	return 1 - math.Hypot(math.Exp(logProduct-logRatio), math.Exp(math.Log(share*p.rule.Excess(p.lightest, p.heaviest))-logRatio))
}

func TestProductFormBoundsTheRatio(t *testing.T) {
	const tolerance = 1e-6 // for the innermost radii
	forEveryRule(t, func(t *testing.T, pairs []pair) {
		hasExcess, needsMostOfIt := false, false
		for _, p := range pairs {
			if !(p.shortfall(0) >= -tolerance && p.shortfall(1) <= tolerance) {
				require.Failf(t, "wrong product form", "short by %v, and by %v with the excess, for %v", p.shortfall(0), p.shortfall(1), p)
			}
			hasExcess = hasExcess || p.rule.Excess(p.lightest, p.heaviest) > 0
			needsMostOfIt = needsMostOfIt || p.shortfall(0.9) > tolerance
		}
		assert.Equal(t, hasExcess, needsMostOfIt)
	})
}

func TestInverseWeightsNeverGrow(t *testing.T) {
	forEveryRule(t, func(t *testing.T, pairs []pair) {
		for _, p := range pairs {
			if of := p.rule.LogInverseWeight; !(of(p.heaviest) <= of(p.u) && of(p.u) <= of(p.lightest) && of(p.v) <= of(p.lightest)) {
				require.Fail(t, "a heavier vertex has the greater inverse weight", p.String())
			}
		}
	})
}

func TestDescriptionsAreWithinTheirBound(t *testing.T) {
	// Values that underflow need only stay small.
	errorOf := func(got float32, want float64) float64 {
		if want < 0x1p-125 && got >= 0 && got < 0x1p-124 {
			return 0
		}
		return math.Abs(float64(got)/want - 1)
	}
	forEveryRule(t, func(t *testing.T, pairs []pair) {
		worst, inverseWeights, heights, logWeights := 0.0, kernel.Padded[float32](1), kernel.Padded[float32](1), kernel.Padded[float64](1)
		for _, p := range pairs {
			logUnit := p.rule.LogInverseWeight(p.lightest)
			logWeights[0] = p.v
			p.rule.Describe(inverseWeights, heights, logWeights, logUnit)
			worst = max(worst, errorOf(inverseWeights[0], math.Exp(p.rule.LogInverseWeight(p.v)-logUnit)), errorOf(heights[0], p.height()))
		}
		assert.LessOrEqual(t, worst, 1.2e-5)
		assert.Greater(t, worst, 3e-6, "the pairs must come near the bound")
	})
}

func TestFalloffs(t *testing.T) {
	for _, closeness := range []float64{math.Inf(-1), -600, -3, -1e-9, 0, 1e-9, 3, 600, math.Inf(1)} {
		assert.Equal(t, closeness >= 0, rule.Falloff{}.Probability(closeness) == 1)
		assert.Equal(t, closeness < 0, rule.Falloff{Logistic: true}.Probability(closeness) == 0)
		for _, temperature := range []float64{1e-12, 0.9, 30} {
			odds := math.Exp(closeness / temperature)
			for logistic, want := range map[bool]float64{false: min(1, odds), true: 1 / (1 + 1/odds)} {
				assert.InDelta(t, want, rule.Falloff{Temperature: temperature, Logistic: logistic}.Probability(closeness), 1e-12*want)
			}
		}
	}
}
