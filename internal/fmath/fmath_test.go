package fmath

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestFunctionsMatchPackageMath(t *testing.T) {
	for size := 700.0; size > 1e-300; size *= 0.83 {
		for _, x := range []float64{size, -size} {
			require.InEpsilon(t, math.Exp(x), Exp(x), 2e-14)
			require.InEpsilon(t, math.Expm1(x), Expm1(x), 1e-13)
			require.InEpsilon(t, math.Sinh(x), Sinh(x), 1e-13)
			if x > -1 {
				require.InEpsilon(t, math.Log1p(x), Log1p(x), 2e-14)
			}
			if size <= math.Pi/2 {
				require.InEpsilon(t, math.Sin(x), Sin(x), 1e-11)
			}
		}
		require.InEpsilon(t, math.Log(size), Log(size), 2e-14)
		require.InEpsilon(t, -math.Log(size), Log(1/size), 2e-14)
	}
}

func TestEndsOfTheRange(t *testing.T) {
	require.Equal(t, []float64{1, 0, math.Inf(1)}, []float64{Exp(0), Exp(math.Inf(-1)), Exp(710)})
	require.Equal(t, []float64{0, math.Inf(-1), math.Inf(1)}, []float64{Log(1), Log(0), Log(math.Inf(1))})
	require.InEpsilon(t, -1074*math.Ln2, Log(math.SmallestNonzeroFloat64), 1e-14)
	require.True(t, math.IsNaN(Log(-1)) && math.IsNaN(Exp(math.NaN())))
}
