package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func existingFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "graph")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o640))
	return path
}

func assertHolds(t *testing.T, path, want string) {
	t.Helper()
	got, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, want, string(got))
}

func assertAlone(t *testing.T, path string) {
	t.Helper()
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}

func TestReplacesOnlyWhenComplete(t *testing.T) {
	path := existingFile(t)
	require.NoError(t, Write(t.Context(), path, func(w io.Writer) error {
		require.NoError(t, text("new")(w))
		assertHolds(t, path, "old")
		_, err := w.(io.WriterAt).WriteAt([]byte("f"), 0)
		return err
	}))
	assertHolds(t, path, "few")
	assertAlone(t, path)
	info, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o640), info.Mode())
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	path, failure := existingFile(t), errors.New("no more")
	assert.ErrorIs(t, Write(t.Context(), path, func(w io.Writer) error { return errors.Join(text("new")(w), failure) }), failure)
	assert.Panics(t, func() { _ = Write(t.Context(), path, func(io.Writer) error { panic("bug") }) })
	ctx, cancel := context.WithCancel(t.Context())
	assert.ErrorIs(t, Write(ctx, path, func(w io.Writer) error { defer cancel(); return text("new")(w) }), context.Canceled)
	assertHolds(t, path, "old")
	assertAlone(t, path)
}

func TestFollowsLinks(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.Symlink("target", dir+"/link"))
	for _, content := range []string{"through a dangling link", "through a link"} {
		require.NoError(t, Write(t.Context(), dir+"/link", text(content)))
		assertHolds(t, dir+"/target", content)
	}
}

func TestErrorsNameThePath(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.Symlink("loop", dir+"/loop"))
	for path, want := range map[string]error{
		"": syscall.ENOENT, dir + "/absent/graph": syscall.ENOENT, dir: syscall.EISDIR, dir + "/loop": syscall.ELOOP,
	} {
		failure, ok := errors.AsType[*fs.PathError](Write(t.Context(), path, text("x")))
		require.True(t, ok, path)
		assert.Equal(t, path, failure.Path)
		assert.Equal(t, want, failure.Err)
	}
}

func TestAppendsThroughADescriptor(t *testing.T) {
	path := existingFile(t)
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	require.NoError(t, err)
	defer file.Close()
	require.NoError(t, Write(t.Context(), fmt.Sprint("/dev/fd/", file.Fd()), text(" and new")))
	assertHolds(t, path, "old and new")
}

func TestPipes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	require.NoError(t, syscall.Mkfifo(path, 0o600))
	briefly := func(content string) error {
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
		defer cancel()
		return Write(ctx, path, text(content))
	}
	assert.ErrorIs(t, briefly("nobody reads"), context.DeadlineExceeded)

	reader, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	require.NoError(t, err)
	defer reader.Close()
	require.NoError(t, Write(t.Context(), path, text("edges")))
	got, err := io.ReadAll(reader)
	require.NoError(t, err)
	assert.Equal(t, "edges", string(got))

	assert.ErrorIs(t, briefly(string(make([]byte, 2<<20))), context.DeadlineExceeded, "a full pipe")
}
