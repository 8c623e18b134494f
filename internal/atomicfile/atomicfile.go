// Package atomicfile writes a file so that it appears whole or not at all.
package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/unix"
)

// Write replaces the file at path with what fn writes. If fn fails, ctx ends or the process is killed, an
// existing file stays as it was. Symbolic links are followed and permissions are kept. Pipes, devices and
// names of open descriptors, such as /dev/stdout, are written in place.
//
// The writer is unbuffered and fails once ctx has ended. For a regular file it is also an io.WriterAt.
func Write(ctx context.Context, path string, fn func(w io.Writer) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	target, err := followLinks(path)
	if err != nil {
		return pathError("open", path, err)
	}
	existing, err := os.Stat(target)
	_, isDescriptor := descriptor(target)
	switch {
	case isDescriptor, err == nil && !existing.Mode().IsRegular():
		return writeInPlace(ctx, path, target, fn)
	case err == nil:
		// A rename would replace a file that its owner has protected.
		err = unix.Access(target, unix.W_OK)
	case errors.Is(err, fs.ErrNotExist) && path != "":
		err = nil
	}
	if err != nil {
		return pathError("open", path, err)
	}
	return replace(ctx, path, target, existing, fn)
}

func replace(ctx context.Context, path, target string, existing fs.FileInfo, fn func(io.Writer) error) error {
	dir, _ := filepath.Split(target)
	temporary := fmt.Sprintf("%s.girg-%016x.tmp", dir, rand.Uint64())
	file, name, err := create(dir+".", temporary)
	if err != nil {
		return pathError("open", path, err)
	}
	defer os.Remove(temporary)
	defer file.Close()
	if existing != nil {
		// Best effort: some file systems have no owners or permissions.
		if owner, ok := existing.Sys().(*syscall.Stat_t); ok {
			_ = file.Chown(int(owner.Uid), int(owner.Gid))
		}
		_ = file.Chmod(existing.Mode().Perm())
	}
	if err := fn(seekable{writer{ctx, file, path}}); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := name(); err != nil {
		return pathError("write", path, err)
	}
	// Network file systems report a full disk only here.
	if err := file.Close(); err != nil {
		return pathError("write", path, err)
	}
	return pathError("write", path, os.Rename(temporary, target))
}

// create opens a new file that stands under the temporary path once name has been called.
func create(dir, temporary string) (file *os.File, name func() error, err error) {
	if file, name, ok := createUnnamed(dir, temporary); ok {
		return file, name, nil
	}
	file, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return file, func() error { return nil }, err
}

// followLinks returns the path that a chain of symbolic links ends at, which need not exist.
func followLinks(path string) (string, error) {
	const maxLinks = 40
	for range maxLinks {
		if _, ok := descriptor(path); ok {
			return path, nil
		}
		next, err := os.Readlink(path)
		if err != nil {
			return path, nil // no link; opening it reports any other fault
		}
		if !filepath.IsAbs(next) {
			// Join would cancel a ".." against a directory that may itself be a link.
			dir, _ := filepath.Split(path)
			next = dir + next
		}
		path = next
	}
	return "", syscall.ELOOP
}

// pathError restates an error of the system under the name that the caller knows. Nil stays nil.
func pathError(op, path string, err error) error {
	if err == nil {
		return nil
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		err = errno
	}
	return &fs.PathError{Op: op, Path: path, Err: err}
}

type writer struct {
	ctx  context.Context
	file *os.File
	path string
}

func (w writer) Write(data []byte) (written int, err error) {
	const piece = 4 << 20 // keeps a cancellation prompt
	for written < len(data) && err == nil && w.ctx.Err() == nil {
		var count int
		count, err = w.file.Write(data[written:min(len(data), written+piece)])
		written += count
	}
	if w.ctx.Err() != nil {
		return written, w.ctx.Err()
	}
	return written, pathError("write", w.path, err)
}

type seekable struct{ writer }

func (w seekable) WriteAt(data []byte, offset int64) (int, error) {
	written, err := w.file.WriteAt(data, offset)
	return written, pathError("write", w.path, err)
}
