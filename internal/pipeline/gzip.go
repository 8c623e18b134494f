package pipeline

import (
	"bytes"
	"context"
	"encoding/binary"
	"hash/crc32"
	"io"

	"github.com/klauspost/compress/flate"

	"girg/core/job"
)

const (
	gzipBlock = 512 << 10
	gzipLevel = 2 // on random digits, higher levels take several times as long and save little
	// Deflate, no name, no time, from an unknown system.
	gzipHeader = "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"
	// An empty stored block that is marked as the last.
	deflateEnd = "\x01\x00\x00\xff\xff"
)

// Gzip compresses what fn writes. Like pigz, it deflates blocks independently and joins them into one stream.
func Gzip(ctx context.Context, w io.Writer, fn func(w io.Writer) error) error {
	z := &gzipWriter{ctx: job.WithProgress(ctx, nil), w: w, batch: 2 * min(job.Threads(ctx), MaxWorkers) * gzipBlock}
	if _, err := io.WriteString(w, gzipHeader); err != nil {
		return err
	}
	if err := fn(z); err != nil {
		return err
	}
	if err := z.flush(); err != nil {
		return err
	}
	_, err := w.Write(binary.LittleEndian.AppendUint64([]byte(deflateEnd), uint64(z.crc)|z.size<<32))
	return err
}

type gzipWriter struct {
	ctx       context.Context
	w         io.Writer
	batch     int
	pending   []byte
	deflaters [MaxWorkers]*flate.Writer
	crc       uint32
	size      uint64
}

func (z *gzipWriter) Write(data []byte) (written int, err error) {
	for written < len(data) && err == nil {
		end := min(len(data), written+z.batch-len(z.pending))
		z.pending, written = append(z.pending, data[written:end]...), end
		if len(z.pending) == z.batch {
			err = z.flush()
		}
	}
	return written, err
}

func (z *gzipWriter) flush() error {
	rest := z.pending
	z.crc, z.size, z.pending = crc32.Update(z.crc, crc32.IEEETable, rest), z.size+uint64(len(rest)), rest[:0]
	return Write(z.ctx, z.w, func(worker int) (piece Piece, err error) {
		if len(rest) == 0 {
			return nil, io.EOF
		}
		block := rest[:min(len(rest), gzipBlock)]
		rest = rest[len(block):]
		if z.deflaters[worker] == nil {
			z.deflaters[worker], err = flate.NewWriter(nil, gzipLevel)
		}
		return func(buffer []byte) []byte {
			out, deflater := bytes.NewBuffer(buffer), z.deflaters[worker]
			deflater.Reset(out)
			_, _ = deflater.Write(block) // a bytes.Buffer does not fail
			_ = deflater.Flush()
			return out.Bytes()
		}, err
	})
}
