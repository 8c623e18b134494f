// Package textfile reads files as people save them: gzipped or not, in any common encoding, with any line
// ending, separator and quoting. It knows nothing of graphs.
package textfile

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/sys/unix"

	"girg/core/fault"
	"girg/internal/failure"
	"girg/internal/mem"
)

// A device such as /dev/zero never ends; a terminal never gives this much.
const deviceLimit = 16 << 20

// Load returns the bytes of a file or pipe, unpacked if they are gzipped. Pass them to mem.Free.
func Load(ctx context.Context, path string) ([]byte, error) {
	data, err := loadRaw(ctx, path)
	if err != nil || !bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		return data, err
	}
	defer mem.Free(data)
	var unpacked []byte
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		unpacked, err = ReadAll(ctx, reader, 3*len(data))
	}
	if err != nil && ctx.Err() == nil && !errors.Is(err, fault.ErrMemory) {
		return nil, Errorf(0, "the gzip data are damaged or cut short (%v)", err)
	}
	return unpacked, err
}

func loadRaw(ctx context.Context, path string) ([]byte, error) {
	// A blocking open of a pipe that has no writer yet could not be cancelled.
	file, err := os.OpenFile(path, os.O_RDONLY|unix.O_NONBLOCK, 0)
	if err != nil && path == "/dev/stdin" { // a socket, or another user's pipe, cannot be opened again
		return ReadAll(ctx, os.Stdin, 0)
	}
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, func() { _ = file.SetReadDeadline(time.Now()) })()
	switch {
	case info.Mode()&fs.ModeNamedPipe != 0:
		if err := awaitWriter(ctx, file); err != nil {
			return nil, err
		}
	case info.Mode()&fs.ModeCharDevice != 0:
		data, err := ReadAll(ctx, io.LimitReader(file, deviceLimit), 0)
		if len(data) == deviceLimit {
			mem.Free(data)
			return nil, Errorf(0, "this is a device that does not end")
		}
		return data, err
	}
	return ReadAll(ctx, file, int(info.Size()))
}

// awaitWriter returns once a pipe has data or has been closed. Before that, a read would report its end.
func awaitWriter(ctx context.Context, pipe *os.File) error {
	raw, err := pipe.SyscallConn()
	for ready := 0; ready <= 0 && err == nil; {
		err = raw.Control(func(fd uintptr) {
			const milliseconds = 20
			ready, _ = unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}, milliseconds) // EINTR: again
		})
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return err
}

// ReadAll is io.ReadAll into an array of package mem, with room for the expected size from the start.
func ReadAll(ctx context.Context, r io.Reader, expected int) ([]byte, error) {
	const piece = 4 << 20 // keeps a cancellation prompt
	data, err := mem.Make[byte](expected + 4096)
	filled := 0
	for err == nil && ctx.Err() == nil {
		if filled == len(data) {
			var grown []byte
			if grown, err = mem.Resize(data, filled+filled/2); err != nil {
				break
			}
			data = grown
		}
		var count int
		count, err = r.Read(data[filled:min(len(data), filled+piece)])
		filled += count
	}
	if ctx.Err() != nil {
		err = ctx.Err()
	}
	if !errors.Is(err, io.EOF) {
		mem.Free(data)
		return nil, err
	}
	return data[:filled], nil
}

// Errorf returns a fault.ErrFormat about a line, counted from 1, or about the whole file if line is 0.
func Errorf(line int, format string, args ...any) error {
	if line == 0 {
		return failure.Newf(fault.ErrFormat, format, args...)
	}
	return failure.Newf(fault.ErrFormat, "line %d: "+format, append([]any{line}, args...)...)
}
