package atomicfile

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

func writeInPlace(ctx context.Context, path, target string, fn func(io.Writer) error) error {
	file, err := openInPlace(ctx, target)
	if err != nil {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		return pathError("open", path, err)
	}
	defer file.Close()
	// The deadline wakes a write that waits on a full pipe.
	defer context.AfterFunc(ctx, func() { _ = file.SetWriteDeadline(time.Now()) })()
	if err := fn(writer{ctx, file, path}); err != nil {
		return err
	}
	return pathError("write", path, file.Close())
}

func openInPlace(ctx context.Context, target string) (*os.File, error) {
	fd, isDescriptor := descriptor(target)
	if info, err := os.Stat(target); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		// A blocking pipe could not be given up. Without a reader, opening one this way fails with ENXIO.
		for ctx.Err() == nil {
			file, err := os.OpenFile(target, os.O_WRONLY|unix.O_NONBLOCK, 0)
			if err != nil && isDescriptor {
				break
			}
			if !errors.Is(err, unix.ENXIO) {
				return file, err
			}
			time.Sleep(10 * time.Millisecond)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if !isDescriptor {
		return os.OpenFile(target, os.O_WRONLY, 0)
	}
	// A copy shares the offset, so that output redirected with >> is appended.
	copied, err := unix.FcntlInt(uintptr(fd), unix.F_DUPFD_CLOEXEC, 3)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(copied), target), nil
}

// descriptor returns the open descriptor of this process that path names.
func descriptor(path string) (fd int, ok bool) {
	for _, dir := range []string{"/dev/fd/", "/proc/self/fd/"} {
		if number, found := strings.CutPrefix(path, dir); found {
			fd, err := strconv.Atoi(number)
			return fd, err == nil
		}
	}
	fd, ok = map[string]int{"/dev/stdout": 1, "/dev/stderr": 2}[path]
	return fd, ok
}
