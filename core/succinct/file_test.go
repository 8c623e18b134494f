package succinct_test

import (
	"context"
	"encoding/binary"
	"hash/crc64"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"girg/core/fault"
	"girg/core/graph"
	"girg/core/succinct"
	"girg/internal/graphtest"
)

// keptFile holds a wheel whose hub has several blocks, and two isolated vertices. Every later version must
// read it.
const keptFile = "testdata/wheel-v1.girgz"

func wheel() *graph.Graph {
	const rim = 70
	pairs := []graphtest.Pair{{1, rim}}
	for v := 1; v <= rim; v++ {
		pairs = append(pairs, graphtest.Pair{0, v})
		if v < rim {
			pairs = append(pairs, graphtest.Pair{v, v + 1})
		}
	}
	return graphtest.FromPairs(rim+3, pairs...)
}

func keptBytes(t *testing.T) []byte {
	data, err := os.ReadFile(keptFile)
	require.NoError(t, err)
	return data
}

func TestReadsAndWritesTheKeptFile(t *testing.T) {
	c, err := succinct.Read(t.Context(), keptFile)
	require.NoError(t, err)
	defer c.Close()
	requireSameGraph(t, wheel(), c)

	path := filepath.Join(t.TempDir(), "copy")
	require.NoError(t, c.Write(t.Context(), path))
	written, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, keptBytes(t), written)
}

func TestDamageIsAnError(t *testing.T) {
	data := keptBytes(t)
	damaged := [][]byte{append(slices.Clone(data), 0)}
	for bit := range 8 * len(data) {
		flipped := slices.Clone(data)
		flipped[bit/8] ^= 1 << (bit % 8)
		damaged = append(damaged, flipped)
	}
	for size := range data {
		damaged = append(damaged, data[:size])
	}
	for _, data := range damaged {
		require.ErrorIs(t, errorOf(succinct.Unmarshal(t.Context(), data)), fault.ErrFormat)
	}
}

// requireValidIfLoaded gives the bytes a right checksum, as a faulty writer would.
func requireValidIfLoaded(t *testing.T, body []byte) (loaded bool) {
	data := binary.LittleEndian.AppendUint64(slices.Clone(body), crc64.Checksum(body, crc64.MakeTable(crc64.ECMA)))
	c, err := succinct.Unmarshal(t.Context(), data)
	if err != nil {
		require.ErrorIs(t, err, fault.ErrFormat)
		return false
	}
	defer c.Close()
	back, err := c.Decompress(t.Context())
	require.NoError(t, err)
	defer back.Close()
	requireSameGraph(t, graphtest.FromPairs(back.N, graphtest.Earlier(back)...), c)
	return true
}

func TestARightChecksumIsNotTrusted(t *testing.T) {
	data := keptBytes(t)
	body := data[:len(data)-8]
	require.True(t, requireValidIfLoaded(t, body))
	for i := range body {
		for _, change := range []byte{1, 2, 4, 8, 16, 32, 64, 128, 255} {
			body[i] ^= change
			requireValidIfLoaded(t, body)
			body[i] ^= change
		}
	}
}

func FuzzUnmarshal(f *testing.F) {
	data, err := os.ReadFile(keptFile)
	require.NoError(f, err)
	f.Add(data[:len(data)-8])
	f.Fuzz(func(t *testing.T, body []byte) { requireValidIfLoaded(t, body) })
}

func TestFileErrors(t *testing.T) {
	ctx, dir, c := t.Context(), t.TempDir(), compress(t, wheel())
	require.ErrorIs(t, errorOf(succinct.Read(ctx, filepath.Join(dir, "absent"))), fs.ErrNotExist)
	require.ErrorIs(t, c.Write(ctx, filepath.Join(dir, "absent", "g")), fs.ErrNotExist)
	require.ErrorContains(t, errorOf(succinct.Read(ctx, dir)), "is a directory")

	path, newer := filepath.Join(dir, "g"), keptBytes(t)
	newer[8] = 2
	for message, data := range map[string][]byte{
		"not a compressed graph": []byte("0 1\n"), "format version 2": newer, "cut short": keptBytes(t)[:20],
	} {
		require.NoError(t, os.WriteFile(path, data, 0o600))
		err := errorOf(succinct.Read(ctx, path))
		require.ErrorIs(t, err, fault.ErrFormat)
		require.ErrorContains(t, err, message)
		require.ErrorContains(t, err, path)
	}

	require.NoError(t, c.Write(ctx, path))
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	require.ErrorIs(t, compress(t, graphtest.Complete(3)).Write(cancelled, path), context.Canceled)
	kept, err := succinct.Read(ctx, path)
	require.NoError(t, err)
	defer kept.Close()
	requireSameGraph(t, wheel(), kept)
}
