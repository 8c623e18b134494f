package kernel

import (
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// fence hands out memory that begins or ends at a page which faults when it is touched.
type fence struct {
	t        *testing.T
	atStart  bool
	mappings [][]byte
	next     int
}

// fencedBytes holds the widest Table.
const fencedBytes = 1 << 22

// fenced returns n values with no spare capacity. They hold whatever was there before.
func fenced[T any](f *fence, n int) []T {
	if f.next == len(f.mappings) {
		page := unix.Getpagesize()
		mapping, err := unix.Mmap(-1, 0, fencedBytes+2*page, unix.PROT_NONE, unix.MAP_PRIVATE|unix.MAP_ANON)
		require.NoError(f.t, err)
		f.t.Cleanup(func() { _ = unix.Munmap(mapping) })
		inside := mapping[page : page+fencedBytes]
		require.NoError(f.t, unix.Mprotect(inside, unix.PROT_READ|unix.PROT_WRITE))
		f.mappings = append(f.mappings, inside)
	}
	inside := f.mappings[f.next]
	f.next++
	if size := max(1, n) * int(unsafe.Sizeof(*new(T))); !f.atStart {
		inside = inside[fencedBytes-size:]
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&inside[0])), n)
}

// exactly returns n values for a kernel that needs no slack.
func exactly[T any](f *fence, n int, value func() T) []T {
	values := fenced[T](f, n)
	for i := range values {
		values[i] = value()
	}
	return values
}

// withSlack has just the capacity that padded asks for. The values in it must not count.
func withSlack[T any](f *fence, n int, value func() T) []T {
	return exactly(f, (n+Slack-1)&^(Slack-1), value)[:n]
}

func bytesOf[T any](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(*new(T))))
}
