package volume_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/integrate/quad"

	"girg/internal/volume"
)

func forEverySpace(t *testing.T, check func(t *testing.T, dim int, torus bool)) {
	for dim := 1; dim <= volume.MaxDim; dim++ {
		for _, torus := range []bool{true, false} {
			t.Run(fmt.Sprintf("dim=%d,torus=%t", dim, torus), func(t *testing.T) { check(t, dim, torus) })
		}
	}
}

// side is the largest distance in one coordinate.
func side(torus bool) float64 {
	if torus {
		return 0.5
	}
	return 1
}

func TestClosedFormsInThePlane(t *testing.T) {
	onTorus, inSquare := volume.Euclidean(2, true), volume.Euclidean(2, false)
	for r := 0.005; r < math.Sqrt2; r += 0.01 {
		disc := math.Pi * r * r / 4
		square := math.Pi*r*r - 8*r*r*r/3 + r*r*r*r/2
		if r > 1 {
			chord := math.Sqrt(r*r - 1)
			disc += chord - r*r*math.Acos(1/r)
			square = 1./3 + (math.Pi-2-4*math.Acos(1/r))*r*r - r*r*r*r/2 + 4*(2*r*r+1)*chord/3
		}
		assert.InEpsilon(t, disc, onTorus(r/2), 1e-12, "radius %v", r/2)
		assert.InEpsilon(t, square, inSquare(r), 1e-12, "radius %v", r)
	}
}

// The mean of exp(-rate * distance^2) is a power of its one-dimensional value. High rates put all the
// weight on short distances, so this checks the relative error of tiny probabilities too.
func TestLaplaceTransform(t *testing.T) {
	const points = 100
	nodes, weights := make([]float64, points), make([]float64, points)
	quad.Legendre{}.FixedLocations(nodes, weights, 0, 1)
	integrate := func(f func(float64) float64) (sum float64) {
		for i, x := range nodes {
			sum += weights[i] * f(x)
		}
		return sum
	}
	forEverySpace(t, func(t *testing.T, dim int, torus bool) {
		within := volume.Euclidean(dim, torus)
		for _, rate := range []float64{0.3, 2, 5, 10, 16, 100} {
			single := integrate(func(x float64) float64 {
				if torus {
					return math.Exp(-rate * x * x)
				}
				return 2 * (1 - x) * math.Exp(-rate*x*x)
			})
			mean := math.Exp(-rate * float64(dim))
			for k := range dim {
				mean += integrate(func(u float64) float64 {
					s := float64(k) + u*u
					return 2 * u * rate * math.Exp(-rate*s) * within(side(torus)*math.Sqrt(s))
				})
			}
			assert.InEpsilon(t, math.Pow(single, float64(dim)), mean, 1e-9, "rate %v", rate)
		}
	})
}

func TestRandomPairs(t *testing.T) {
	const pairs = 4000
	forEverySpace(t, func(t *testing.T, dim int, torus bool) {
		rng := rand.New(rand.NewPCG(1, uint64(dim)))
		radius, hits := side(torus)*math.Sqrt(float64(dim)/4), 0.0
		for range pairs {
			square := 0.0
			for range dim {
				x := math.Abs(rng.Float64() - rng.Float64())
				if torus {
					x = min(x, 1-x)
				}
				square += x * x
			}
			if square <= radius*radius {
				hits++
			}
		}
		p := volume.Euclidean(dim, torus)(radius)
		assert.InDelta(t, p*pairs, hits, 4*math.Sqrt(pairs*p*(1-p)))
	})
}

func TestRisesFromZeroToOneWithoutJumps(t *testing.T) {
	forEverySpace(t, func(t *testing.T, dim int, torus bool) {
		within := volume.Euclidean(dim, torus)
		previous := 0.0
		for r := 1e-6; r < 6; r *= 1.01 {
			require.Positive(t, within(r))
			require.GreaterOrEqual(t, within(r), previous*(1-1e-12), "radius %v", r)
			previous = within(r)
		}
		for k := 1; k <= dim; k++ {
			kink := side(torus) * math.Sqrt(float64(k))
			assert.InEpsilon(t, within(kink*(1-1e-14)), within(kink*(1+1e-14)), 1e-8, "radius %v", kink)
		}
		assert.Equal(t, []float64{0, 0, 1, 1}, []float64{within(-1), within(0), previous, within(math.Inf(1))})
		assert.True(t, math.IsNaN(within(math.NaN())))
	})
}

func TestConcurrentUse(t *testing.T) {
	within := volume.Euclidean(7, false)
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() { assert.Equal(t, volume.Euclidean(7, false)(1.3), within(1.3)) })
	}
	group.Wait()
}

func BenchmarkEuclidean(b *testing.B) {
	within := volume.Euclidean(volume.MaxDim, false)
	for b.Loop() {
		within(2.3)
	}
}
