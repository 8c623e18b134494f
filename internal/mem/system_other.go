//go:build !linux

package mem

import (
	"math"
	"unsafe"

	"golang.org/x/sys/unix"
)

// available is unknown here, so only a mapping that the system refuses is an error.
func available(float64) float64 { return math.Inf(1) }

func adviseHugePages([]byte) {}

// remap can only shrink.
func remap(data unsafe.Pointer, oldSize, newSize int) (unsafe.Pointer, bool) {
	if newSize >= oldSize {
		return data, newSize == oldSize
	}
	return data, unix.MunmapPtr(unsafe.Add(data, newSize), uintptr(oldSize-newSize)) == nil
}

func eagerFlag(int) int { return 0 }
