package ordering

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"girg/core/fault"
)

func TestGeometricStepsBetweenTouchingCells(t *testing.T) {
	for dim, side := range map[int]int{1: 512, 2: 32, 3: 8, 5: 4, 9: 2} {
		n := int(math.Pow(float64(side), float64(dim)))
		var points []float64
		for _, cell := range rand.New(rand.NewPCG(1, 1)).Perm(n) {
			for range dim {
				points, cell = append(points, (float64(cell%side)+0.5)/float64(side)), cell/side
			}
		}
		order, err := Geometric(t.Context(), points, dim)
		require.NoError(t, err)
		require.Len(t, order, n)
		for i := 1; i < n; i++ {
			step := 0.0
			for axis := range dim {
				step += math.Abs(points[int(order[i])*dim+axis] - points[int(order[i-1])*dim+axis])
			}
			require.Equal(t, 1/float64(side), step, "step %d in dimension %d", i, dim)
		}
	}
}

func TestGeometricTakesAnyFiniteCoordinates(t *testing.T) {
	for _, c := range []struct {
		points []float64
		want   []int64
	}{
		{[]float64{1, 0.5, 0, 0.5}, []int64{2, 1, 3, 0}},
		{[]float64{0.5 + 0x1p-53, 0.5}, []int64{1, 0}},
		{[]float64{math.MaxFloat64, -math.MaxFloat64, 0}, []int64{1, 2, 0}},
	} {
		order, err := Geometric(t.Context(), c.points, 1)
		require.NoError(t, err)
		require.Equal(t, c.want, order)
	}
	order, err := Geometric(t.Context(), make([]float64, 200), 100)
	require.NoError(t, err)
	require.Equal(t, []int64{0, 1}, order)
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		_, err := Geometric(t.Context(), []float64{0, 0, 0, bad}, 2)
		require.ErrorIs(t, err, fault.ErrInvalid)
		require.ErrorContains(t, err, "vertex 1")
	}
}
