package polar

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// distance is the textbook formula, which is good for small radii.
func distance(p, q Point) float64 {
	return math.Acosh(max(1, math.Cosh(p.Radius)*math.Cosh(q.Radius)-
		math.Sinh(p.Radius)*math.Sinh(q.Radius)*math.Cos(p.Angle-q.Angle)))
}

func TestAnglesWrap(t *testing.T) {
	for given, want := range map[float64]float64{
		0: 0, 1: 1, 2 * math.Pi: 0, -1e-300: 0, -1: 2*math.Pi - 1, 6.28319: 6.28319 - 2*math.Pi, 1 + 8*math.Pi: 1,
	} {
		assert.InDelta(t, want, NewPoint(1, given).Angle, 1e-14, "angle %v", given)
	}
}

func TestAtan2(t *testing.T) {
	for _, x := range []float64{-1e260, -3, -1e-9, 0, 1e-200, 0.5, 1, 1e260} {
		for _, y := range []float64{0, 1e-40, 0.5, 1, 7, 1e260} {
			assert.InDelta(t, math.Atan2(y, x), atan2(y, x), 1e-15*math.Atan2(y, x), "(%v, %v)", x, y)
		}
	}
}

func TestStepHasItsLengthAndHeading(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		p, length, heading := NewPoint(0.1+5*rng.Float64(), 7*rng.Float64()), 0.1+5*rng.Float64(), 2*rng.Float64()-1
		q := p.Step(length, heading)
		require.InDelta(t, length, distance(p, q), 1e-8)
		// The law of cosines, in the triangle with the origin.
		cosine := (math.Cosh(p.Radius)*math.Cosh(length) - math.Cosh(q.Radius)) / math.Sinh(p.Radius) / math.Sinh(length)
		require.InDelta(t, math.Cos(math.Pi*heading), cosine, 1e-8)
		require.Equal(t, heading > 0, math.Sin(q.Angle-p.Angle) > 0)

		q = p.Rotate(length, heading)
		require.Equal(t, p.Radius, q.Radius)
		require.InDelta(t, min(length, 2*p.Radius), distance(p, q), 1e-8)
	}
}

func TestStepsAtTheExtremes(t *testing.T) {
	for _, radius := range []float64{0, 1e-300, 1e-9, 40, MaxRadius} {
		for _, length := range []float64{5e-324, 1e-9, 1, MaxRadius} {
			for _, heading := range []float64{-1, -0.3, 0, 1e-16, 1} {
				p := NewPoint(radius, 0)
				for _, q := range []Point{p.Step(length, heading), p.Rotate(length, heading)} {
					assert.InDelta(t, radius, q.Radius, length*(1+1e-10)+1e-11)
					assert.True(t, 0 <= q.Angle && q.Angle < 2*math.Pi, "angle %v", q.Angle)
				}
			}
		}
	}
}
