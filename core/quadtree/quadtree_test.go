package quadtree_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core/fault"
	"girg/core/quadtree"
)

type point struct{ radius, angle float64 }

func (p point) distance(q point) float64 {
	sine := math.Sin((p.angle - q.angle) / 2)
	return math.Acosh(math.Cosh(p.radius-q.radius) + 2*math.Sinh(p.radius)*math.Sinh(q.radius)*sine*sine)
}

func newIndex(t *testing.T, radii, angles []float64) *quadtree.Index {
	x, err := quadtree.New(t.Context(), radii, angles, 2.5, nil)
	require.NoError(t, err)
	t.Cleanup(x.Close)
	return x
}

func within(t *testing.T, x *quadtree.Index, radius, angle, distance float64) []int64 {
	ids, err := x.Within(radius, angle, distance)
	require.NoError(t, err)
	return ids
}

// The points ignore the shape that the index was given, and many share a radius, an angle or both.
func TestRandomChangesAgainstAList(t *testing.T) {
	for _, c := range []struct{ ple, radius, reach float64 }{
		{2.5, 12, 12}, {1.0001, 0, 5}, {math.Inf(1), 300, 1}, {25, 3, 40}, {2.1, 300, 300},
	} {
		t.Run(fmt.Sprintf("%+v", c), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			draw := func() point {
				p := point{c.reach * rng.Float64(), 2 * math.Pi * rng.Float64()}
				if rng.IntN(3) == 0 {
					p.radius = c.reach * float64(rng.IntN(3)) / 2
				}
				if rng.IntN(3) == 0 {
					p.angle = float64(rng.IntN(3)) * 3.1415
				}
				return p
			}
			x, err := quadtree.New(t.Context(), nil, nil, c.ple, &c.radius)
			require.NoError(t, err)
			var list []*point
			for round := range 4000 {
				p, id := draw(), rng.IntN(len(list)+1)
				switch {
				case id == len(list) || list[id] == nil || round < 1000:
					id, err = x.Insert(p.radius, p.angle)
					require.Len(t, list, id)
					list = append(list, &p)
				case rng.IntN(3) == 0:
					list[id], err = &p, x.Move(id, p.radius, p.angle)
				default:
					list[id], err = nil, x.Remove(id)
				}
				require.NoError(t, err)
				if round%20 > 0 {
					continue
				}
				center, distance := draw(), 2*c.reach*rng.Float64()
				var want []int64
				for id, p := range list {
					if p != nil && p.distance(center) <= distance {
						want = append(want, int64(id))
					}
				}
				require.Equal(t, want, within(t, x, center.radius, center.angle, distance))
			}
		})
	}
}

func TestPairsNearTheThresholdAtLargeRadii(t *testing.T) {
	table, err := os.ReadFile("../../../shared/data/reference/hrg-near-threshold.tsv")
	if os.IsNotExist(err) {
		t.Skip("the shared reference data is absent")
	}
	require.NoError(t, err)
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")[1:]
	require.Len(t, rows, 120)
	for _, row := range rows {
		var (
			limit    float64
			p, q     point
			adjacent bool
		)
		_, err := fmt.Sscan(row, &limit, &p.radius, &p.angle, &q.radius, &q.angle, &adjacent)
		require.NoError(t, err)
		x := newIndex(t, []float64{p.radius, q.radius}, []float64{p.angle, q.angle})
		assert.Equal(t, adjacent, len(within(t, x, p.radius, p.angle, limit)) == 2, row)
		assert.Equal(t, adjacent, len(within(t, x, q.radius, q.angle, limit)) == 2, row)
	}
}

func TestLastDigitsCount(t *testing.T) {
	// The last angle below 2 pi is 1.13e-15 short of it, of which 0.24e-15 is lost in the constant.
	last := math.Nextafter(2*math.Pi, 0)
	gap := 2 * math.Asinh(math.Sinh(40)*1.1331077795295959e-15/2)
	x := newIndex(t, []float64{40, 40, 40, 0, 1e-12}, []float64{0, last, 2 * math.Pi, 5, 1})
	assert.Equal(t, []int64{0, 2}, within(t, x, 40, 0, 0))
	assert.Equal(t, []int64{0, 2}, within(t, x, 40, 0, gap-1e-7))
	assert.Equal(t, []int64{0, 1, 2}, within(t, x, 40, 0, gap+1e-7))
	assert.Equal(t, []int64{3}, within(t, x, 0, -2, 0.9e-12))
	assert.Equal(t, []int64{3, 4}, within(t, x, 0, -2, 1.1e-12))
	assert.Len(t, within(t, x, 300, 1e300, math.Inf(1)), 5)
}

func TestPointsExactlyAtTheDistanceAreWithinIt(t *testing.T) {
	for r := 0.25; r < 150; r += 0.25 {
		x := newIndex(t, []float64{0, r, 2 * r}, []float64{1, math.Pi, 0})
		require.Equal(t, []int64{0, 1}, within(t, x, 0, 0, r))
		require.Equal(t, []int64{0, 2}, within(t, x, r, 0, r))
		require.Equal(t, []int64{0, 1, 2}, within(t, x, r, 0, 2*r))
	}
}

func TestBadArgumentsAreRefusedAndChangeNothing(t *testing.T) {
	refused := func(text string, err error) {
		t.Helper()
		assert.ErrorIs(t, err, fault.ErrInvalid)
		assert.ErrorContains(t, err, text)
	}
	second := func(_ any, err error) error { return err }
	ctx, good := t.Context(), []float64{1, 2, 3}
	x := newIndex(t, good, good)
	require.NoError(t, x.Remove(1))
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), -1, 301} {
		refused("radii[2] must be from 0 to 300", second(quadtree.New(ctx, []float64{1, 2, bad}, good, 2.5, nil)))
		refused("radius", second(quadtree.New(ctx, good, good, 2.5, &bad)))
		refused("radius", second(x.Within(bad, 0, 1)))
		refused("radius", second(x.Insert(bad, 0)))
		refused("radius", x.Move(0, bad, 0))
	}
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		refused("angles[0] must be finite", second(quadtree.New(ctx, good, []float64{bad, 2, 3}, 2.5, nil)))
		refused("angle", second(x.Within(1, bad, 1)))
		refused("angle", second(x.Insert(1, bad)))
		refused("angle", x.Move(0, 1, bad))
	}
	for _, bad := range []float64{math.NaN(), -1} {
		refused("distance", second(x.Within(1, 1, bad)))
		refused("ple", second(quadtree.New(ctx, good, good, bad+2, nil)))
	}
	for _, id := range []int{-1, 1, 3, math.MaxInt} {
		refused("id", x.Move(id, 1, 1))
		refused("id", x.Remove(id))
	}
	refused("same length", second(quadtree.New(ctx, good, good[1:], 2.5, nil)))
	good[0] = 9
	assert.Equal(t, []int64{0}, within(t, x, 1, 1, 0))
	assert.Equal(t, 2, x.Len())

	x.Close()
	for _, closed := range []*quadtree.Index{x, nil, {}} {
		refused("closed", second(closed.Within(1, 1, 1)))
		refused("closed", second(closed.Insert(1, 1)))
		refused("closed", closed.Move(0, 1, 1))
		refused("closed", closed.Remove(0))
		assert.Zero(t, closed.Len())
		closed.Close()
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := quadtree.New(ctx, []float64{1}, []float64{1}, 2.5, nil)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestConcurrentChangesAndQueries(t *testing.T) {
	x := newIndex(t, nil, nil)
	var group sync.WaitGroup
	for worker := range 4 {
		group.Go(func() {
			for i := range 500 {
				radius, angle := float64(1+worker), float64(i)/100
				id, err := x.Insert(0, 0)
				assert.NoError(t, err)
				assert.NoError(t, x.Move(id, radius, angle))
				ids, err := x.Within(radius, angle, 0)
				assert.NoError(t, err)
				assert.Equal(t, []int64{int64(id)}, ids)
				if i%2 == 0 {
					assert.NoError(t, x.Remove(id))
				}
			}
		})
	}
	group.Wait()
	assert.Equal(t, 1000, x.Len())
}
