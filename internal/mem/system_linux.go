package mem

import (
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Address space kept back for Go's heap and for thread stacks, whose exhaustion would be fatal.
const runtimeReserve = 256 << 20

// available returns the least that the machine, the control groups and the resource limits leave. The answer
// may be a moment old where it is far above the need.
func available(need float64) float64 {
	free := machine.leaves(need, time.Now(), machineLeaves)
	for resource, usage := range map[int]string{unix.RLIMIT_AS: "VmSize:", unix.RLIMIT_DATA: "VmData:"} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && limit.Cur != unix.RLIM_INFINITY {
			kB, _ := field(readFile("/proc/self/status"), usage)
			free = min(free, float64(limit.Cur)-float64(kB*1024)-runtimeReserve)
		}
	}
	return max(0, free)
}

// machine holds the last result of machineLeaves.
var machine reading

// machineLeaves returns the least that the machine and the control groups leave.
func machineLeaves() float64 {
	free := cgroupsLeave("/sys/fs/cgroup", readFile("/proc/self/cgroup"))
	info := readFile("/proc/meminfo")
	if kB, ok := field(info, "MemAvailable:"); ok {
		swap, _ := field(info, "SwapFree:")
		free = min(free, (kB+swap)*1024)
	}
	return free
}

// cgroupsLeave returns the least room in any of the listed control groups or their ancestors.
func cgroupsLeave(root, membership string) float64 {
	free := math.Inf(1)
	for line := range strings.Lines(membership) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) < 3 || (parts[1] != "" && parts[1] != "memory") {
			continue
		}
		limitFile, usageFile, cachePrefix := "memory.max", "memory.current", ""
		if parts[1] == "memory" { // version 1
			limitFile, usageFile, cachePrefix = "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"
		}
		for group := path.Clean("/" + parts[2]); ; group = path.Dir(group) {
			dir := path.Join(root, parts[1], group)
			if limit, ok := field(readFile(path.Join(dir, limitFile)), ""); ok {
				usage, _ := field(readFile(path.Join(dir, usageFile)), "")
				// The kernel drops cached files before it kills.
				stat := readFile(path.Join(dir, "memory.stat"))
				active, _ := field(stat, cachePrefix+"active_file ")
				inactive, _ := field(stat, cachePrefix+"inactive_file ")
				free = min(free, limit-usage+active+inactive)
			}
			if group == "/" {
				break
			}
		}
	}
	return free
}

// readFile returns nothing for a file that this system lacks.
func readFile(name string) string {
	text, _ := os.ReadFile(name)
	return string(text)
}

// field returns the number after the prefix, on the first line that starts with it.
func field(text, prefix string) (float64, bool) {
	for line := range strings.Lines(text) {
		if rest, found := strings.CutPrefix(line, prefix); found {
			number, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			value, err := strconv.ParseFloat(number, 64)
			return value, err == nil
		}
	}
	return 0, false
}

// adviseHugePages makes the first touch of fresh memory several times cheaper, where the kernel agrees.
func adviseHugePages(data []byte) {
	if len(data) >= hugePage {
		_ = unix.Madvise(data, unix.MADV_HUGEPAGE)
	}
}

// eagerFlag has a mapping that cannot have huge pages filled at once, which is quicker than page by page.
func eagerFlag(size int) int {
	if size%hugePage == 0 {
		return 0
	}
	return unix.MAP_POPULATE
}

func remap(data unsafe.Pointer, oldSize, newSize int) (unsafe.Pointer, bool) {
	moved, err := unix.MremapPtr(data, uintptr(oldSize), nil, uintptr(newSize), unix.MREMAP_MAYMOVE)
	return moved, err == nil
}
