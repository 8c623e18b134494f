package succinct

// The file: a fileHeader, the records, the order in ceil(log2 n) bits a vertex, and a CRC-64 of all that.
// Numbers are little-endian, and each part fills whole bytes. The index is built again on reading.

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc64"
	"io"
	"os"
	"slices"

	"girg/core/fault"
	"girg/internal/atomicfile"
	"girg/internal/failure"
	"girg/internal/mem"
	"girg/internal/steps"
)

const (
	magic         = "\x89GIRGZ\r\n" // a transfer in text mode would change it
	formatVersion = 1
	checksumBytes = 8
	chunkBytes    = 1 << 20 // between looks at the context
)

type fileHeader struct {
	Magic       [len(magic)]byte
	Version     uint32
	N, M        uint64
	RecordBits  uint64
	CodeLengths [kinds][classes]uint8
}

var checksumTable = crc64.MakeTable(crc64.ECMA)

func (s *store) orderWidth() int { return bitLength(max(s.n-1, 0)) }

func (s *store) fileBytes() int {
	return binary.Size(fileHeader{}) + wholeBytes(s.length) + wholeBytes(s.n*s.orderWidth()) + checksumBytes
}

// Write saves the graph and its Order. The file appears whole or not at all.
func (c *Graph) Write(ctx context.Context, path string) error {
	_, err := use(c, func(s *store) (struct{}, error) {
		return struct{}{}, atomicfile.Write(ctx, path, func(w io.Writer) error { return s.writeTo(ctx, w) })
	})
	return err
}

// MarshalBinary returns the bytes that Write would save.
func (c *Graph) MarshalBinary() ([]byte, error) {
	return use(c, func(s *store) ([]byte, error) {
		if err := mem.Check(float64(s.fileBytes()), "the compressed graph's bytes"); err != nil {
			return nil, err
		}
		buffer := bytes.NewBuffer(make([]byte, 0, s.fileBytes()))
		err := s.writeTo(context.Background(), buffer)
		return buffer.Bytes(), err
	})
}

func (s *store) writeTo(ctx context.Context, file io.Writer) error {
	width := s.orderWidth()
	order, err := newBitString(s.n * width)
	if err != nil {
		return err
	}
	defer mem.Free(order)
	err = steps.Each(ctx, s.n, func(lo, hi int) {
		w := bitWriter{to: order, position: lo * width}
		for _, v := range s.order[lo:hi] {
			w.write(uint64(v), width)
		}
		w.flush()
	})
	if err != nil {
		return err
	}
	header := fileHeader{Version: formatVersion, N: uint64(s.n), M: uint64(s.m), RecordBits: uint64(s.length)}
	copy(header.Magic[:], magic)
	for kind := range s.codes {
		header.CodeLengths[kind] = s.codes[kind].lengths
	}
	checksum := crc64.New(checksumTable)
	out := io.MultiWriter(file, checksum)
	if err = binary.Write(out, binary.LittleEndian, &header); err != nil {
		return err
	}
	if err = transfer(ctx, out.Write, s.records[:wholeBytes(s.length)], order[:wholeBytes(s.n*width)]); err != nil {
		return err
	}
	return binary.Write(file, binary.LittleEndian, checksum.Sum64())
}

// transfer reads or writes the parts in chunks.
func transfer(ctx context.Context, move func([]byte) (int, error), parts ...[]byte) error {
	for _, part := range parts {
		for chunk := range slices.Chunk(part, chunkBytes) {
			if err := ctx.Err(); err != nil {
				return err
			}
			if _, err := move(chunk); err != nil {
				return err
			}
		}
	}
	return nil
}

// Read loads a graph that Write saved. A damaged file is a fault.ErrFormat.
func Read(ctx context.Context, path string) (*Graph, error) {
	// Before opening, which would wait for a writer if this were a named pipe.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return nil, failure.Invalidf("path must name a regular file, got %q", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	c, err := load(ctx, file, int(info.Size()))
	if errors.Is(err, fault.ErrFormat) {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return c, err
}

// Unmarshal is Read for the bytes of MarshalBinary, which it copies.
func Unmarshal(ctx context.Context, data []byte) (*Graph, error) {
	return load(ctx, bytes.NewReader(data), len(data))
}

func load(ctx context.Context, file io.Reader, size int) (*Graph, error) {
	c := new(Graph)
	err := c.store.readFrom(ctx, file, size)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = damaged("it is cut short")
	}
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

func (s *store) readFrom(ctx context.Context, file io.Reader, size int) (err error) {
	checksum := crc64.New(checksumTable)
	in := io.TeeReader(file, checksum)
	if err = s.readHeader(in, size); err != nil {
		return err
	}
	if s.records, err = newBitString(s.length); err != nil {
		return err
	}
	order, err := newBitString(s.n * s.orderWidth())
	if err != nil {
		return err
	}
	defer mem.Free(order)
	fill := func(chunk []byte) (int, error) { return io.ReadFull(in, chunk) }
	if err = transfer(ctx, fill, s.records[:wholeBytes(s.length)], order[:wholeBytes(s.n*s.orderWidth())]); err != nil {
		return err
	}
	var saved uint64
	if err = binary.Read(file, binary.LittleEndian, &saved); err != nil {
		return err
	}
	if saved != checksum.Sum64() {
		return damaged("its checksum is wrong")
	}
	if err = s.unpackOrder(ctx, order); err != nil {
		return err
	}
	return s.verifyAndIndex(ctx)
}

// readHeader holds the counts against the size of the file, before anything is allocated for them.
func (s *store) readHeader(in io.Reader, size int) error {
	var header fileHeader
	raw := make([]byte, binary.Size(header))
	_, err := io.ReadFull(in, raw)
	if (err == nil || size < len(raw)) && !bytes.HasPrefix(raw, []byte(magic)) {
		return failure.Newf(fault.ErrFormat, "not a compressed graph: it starts with %q", raw[:min(size, len(magic))])
	}
	if err == nil {
		_, err = binary.Decode(raw, binary.LittleEndian, &header)
	}
	if err != nil {
		return err
	}
	if header.Version != formatVersion {
		return failure.Newf(fault.ErrFormat, "the compressed graph has format version %d, but this library reads version %d",
			header.Version, formatVersion)
	}
	// Every vertex and every entry takes at least a bit.
	if header.RecordBits > 8*uint64(size) || header.N > header.RecordBits || header.M > header.RecordBits {
		return damaged("its %d bytes are too few for the counts in its header", size)
	}
	s.n, s.m, s.length = int(header.N), int(header.M), int(header.RecordBits)
	if s.fileBytes() != size {
		return damaged("it has %d bytes, not %d", size, s.fileBytes())
	}
	for kind := range s.codes {
		if !s.codes[kind].assign(header.CodeLengths[kind]) {
			return damaged("its code tables are wrong")
		}
	}
	return nil
}
