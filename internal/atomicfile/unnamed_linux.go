package atomicfile

import (
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// createUnnamed opens a file that has no name until it is complete, so that even a kill leaves nothing behind.
func createUnnamed(dir, temporary string) (file *os.File, name func() error, ok bool) {
	fd, err := unix.Open(dir, unix.O_TMPFILE|unix.O_WRONLY|unix.O_CLOEXEC, 0o666)
	if err != nil {
		return nil, nil, false
	}
	file = os.NewFile(uintptr(fd), temporary)
	self := "/proc/self/fd/" + strconv.Itoa(fd)
	if _, err := os.Stat(self); err != nil {
		file.Close()
		return nil, nil, false
	}
	return file, func() error {
		return unix.Linkat(unix.AT_FDCWD, self, unix.AT_FDCWD, temporary, unix.AT_SYMLINK_FOLLOW)
	}, true
}
