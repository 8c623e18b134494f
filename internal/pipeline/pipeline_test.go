package pipeline

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core/fault"
	"girg/core/job"
)

func numbers(buffer []byte, lo, hi int) []byte {
	for i := lo; i < hi; i++ {
		buffer = fmt.Appendln(buffer, i)
	}
	return buffer
}

func TestGzipIsOneStreamInOrderOnAnyThreads(t *testing.T) {
	for _, n := range []int{0, 1, 400_000} {
		var packed [2]bytes.Buffer
		for i, threads := range []int{1, 5} {
			ctx := job.WithThreads(t.Context(), threads)
			require.NoError(t, Gzip(ctx, &packed[i], func(w io.Writer) error { return Items(ctx, w, n, 1000, numbers) }))
		}
		require.True(t, bytes.Equal(packed[0].Bytes(), packed[1].Bytes()))
		reader, err := gzip.NewReader(&packed[1])
		require.NoError(t, err)
		reader.Multistream(false)
		text, err := io.ReadAll(reader)
		require.NoError(t, err)
		assert.True(t, bytes.Equal(numbers(nil, 0, n), text))
	}
}

type fullDisk struct{ room int }

func (d *fullDisk) Write(data []byte) (int, error) {
	if d.room -= len(data); d.room < 0 {
		return 0, syscall.ENOSPC
	}
	return len(data), nil
}

func TestFailuresEndAllWorkers(t *testing.T) {
	ctx := job.WithThreads(t.Context(), 4)
	assert.ErrorIs(t, Items(ctx, &fullDisk{1000}, 1<<40, 10, numbers), syscall.ENOSPC)
	assert.ErrorIs(t, Items(ctx, io.Discard, 1<<40, 10, func(buffer []byte, lo, _ int) []byte {
		if lo == 50 {
			panic("bug")
		}
		return buffer
	}), fault.ErrInternal)
}
