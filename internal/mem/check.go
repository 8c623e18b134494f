package mem

import (
	"fmt"
	"runtime/debug"

	"girg/core/fault"
	"girg/internal/failure"
)

// Needs below this size are not checked: reading the limits would take longer than the work.
const checkFrom = 16 << 20

// Check returns a fault.ErrMemory if the process cannot take that many more bytes. The message reads
// "<what> needs <size> of memory, but ...".
func Check(bytes float64, what string) error { return CheckGrowth(0, bytes, what) }

// CheckGrowth is Check for something that already holds some of the bytes.
func CheckGrowth(held, bytes float64, what string) error {
	if bytes-held < checkFrom {
		return nil
	}
	free := held + available(bytes-held)
	if bytes > free && bytes < 2*free { // garbage on Go's heap may make the difference
		debug.FreeOSMemory()
		free = held + available(bytes-held)
	}
	if !(bytes <= free) {
		return refusal(bytes, what, "only "+Size(free)+" is available")
	}
	return nil
}

// Size writes a number of bytes for people.
func Size(bytes float64) string {
	units := []string{"bytes", "kB", "MB", "GB", "TB", "PB", "EB"}
	unit := 0
	for ; bytes >= 999.5 && unit < len(units)-1; unit++ {
		bytes /= 1000
	}
	return fmt.Sprintf("%.3g %s", bytes, units[unit])
}

func refusal(bytes float64, what, reason string) error {
	return failure.Newf(fault.ErrMemory, "%s needs %s of memory, but %s", what, Size(bytes), reason)
}
