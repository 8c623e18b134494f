package core_test

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"girg/core/fault"
	"girg/core/model"
)

// capAddressSpace leaves the process that many more bytes until the test ends.
func capAddressSpace(t *testing.T, room uint64) {
	statm, err := os.ReadFile("/proc/self/statm")
	require.NoError(t, err)
	var pages uint64
	_, err = fmt.Sscan(string(statm), &pages)
	require.NoError(t, err)
	var old unix.Rlimit
	require.NoError(t, unix.Getrlimit(unix.RLIMIT_AS, &old))
	require.NoError(t, unix.Setrlimit(unix.RLIMIT_AS, &unix.Rlimit{Cur: min(old.Cur, pages*uint64(os.Getpagesize())+room), Max: old.Max}))
	t.Cleanup(func() { require.NoError(t, unix.Setrlimit(unix.RLIMIT_AS, &old)) })
}

func TestWorkBeyondTheMemoryIsRefused(t *testing.T) {
	forbidLeaks(t)
	const n = 200_000
	onePlace := slices.Repeat([]float64{0.5}, n)
	capAddressSpace(t, 600<<20)
	for name, c := range map[string]struct {
		call string
		p    model.Params
	}{
		"many vertices":            {"Sample", model.Params{N: new(1 << 40)}},
		"a few too many vertices":  {"Sample", model.Params{N: new(50_000_000), Kind: model.HRG}},
		"many edges":               {"Sample", model.Params{N: new(1_000_000), AvgDegree: new(1e5)}},
		"a large constant":         {"Sample", model.Params{N: new(1_000_000), Constant: new(1e9)}},
		"a small radius":           {"Sample", model.Params{N: new(1_000_000), Kind: model.HRG, Radius: new(1.0)}},
		"all in one place":         {"Sample", model.Params{Positions: onePlace, Constant: new(1.0)}},
		"all at one angle":         {"Sample", model.Params{Kind: model.HRG, Angles: onePlace, Radius: new(25.0), Temperature: 0.5}},
		"all vertices in a table":  {"Vertices", model.Params{N: new(1 << 36)}},
		"all vertices for a shard": {"Stream", model.Params{N: new(1 << 36), Distance: "min(0, 1)"}},
	} {
		err := calls[c.call](t.Context(), newModel(t, c.p))
		require.ErrorIs(t, err, fault.ErrMemory, name)
		assert.Regexp(t, `\d [kMGTPE]B`, err.Error(), name)
	}
	assert.InEpsilon(t, 10, averageDegree(sample(t, model.Params{N: new(100_000)}, seed(1))), 0.02, "the next call works")
}
