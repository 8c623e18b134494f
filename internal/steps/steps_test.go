package steps

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"girg/core/job"
	"girg/internal/mem"
)

func TestPhasesShareOneRisingReport(t *testing.T) {
	var reports []float64
	phases := Phases(job.WithProgress(t.Context(), func(done float64) { reports = append(reports, done) }), 1, 3)
	job.Progress(phases[0])(0.5)
	job.Progress(phases[0])(0.25)
	job.Progress(Quiet(phases[1]))(1)
	job.Progress(Phases(phases[1], 1, 1)[1])(0)
	job.Progress(phases[1])(1)
	require.Equal(t, []float64{0.125, 0.625, 1}, reports)
}

func TestPartsConcurrentCoverEachItemOnce(t *testing.T) {
	for _, n := range []int{0, 1, 5, 100} {
		visits := make([]int, n)
		require.NoError(t, Parts(t.Context(), n, 4, 7, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				visits[i]++
			}
		}))
		require.Equal(t, slices.Repeat([]int{1}, n), visits)
	}
}

func TestMakeTouchedIsZeroOrCancelled(t *testing.T) {
	const n = 100*Grain + 1
	live := mem.Live()
	array, err := MakeTouched[uint8](t.Context(), n)
	require.NoError(t, err)
	require.Equal(t, make([]uint8, n), array)
	mem.Free(array)

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = MakeTouched[uint8](cancelled, n)
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, live, mem.Live())
}
