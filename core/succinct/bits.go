package succinct

import (
	"encoding/binary"
	"math/bits"
	"sync/atomic"
	"unsafe"

	"girg/internal/mem"
)

// maxField is the most bits that one read returns: a word, less the offset within a byte.
const maxField = 57

// bitString is a sequence of bits, from the lowest of each byte up. Zeros pad its end, so that decoding a
// block from any position stays within it.
type bitString []byte

const padding = 8 + blockEntries*(maxCodeword+classes)/8

func newBitString(length int) (bitString, error) { return mem.Make[byte](wholeBytes(length) + padding) }

func wholeBytes(length int) int { return (length + 7) / 8 }

// peek returns at least maxField bits from a position on.
func (b bitString) peek(position int) uint64 {
	return binary.LittleEndian.Uint64(b[position>>3:]) >> (position & 7)
}

// field returns the number that takes width bits at a position.
func (b bitString) field(position, width int) int {
	return int(b.peek(position) & (1<<(width&63) - 1))
}

// word returns the 64 bits from a position on.
func (b bitString) word(position int) uint64 {
	return uint64(uint32(b.peek(position))) | b.peek(position+32)<<32
}

// bitWriter writes fields one after another into bits that are still zero. Writers on different threads may
// share a word.
type bitWriter struct {
	to       bitString
	position int
	pending  uint64 // the written bits of the word that position lies in
}

// write appends a value below 2^width, for a width of at most maxField.
func (w *bitWriter) write(value uint64, width int) {
	used := w.position & 63
	w.pending |= value << used
	if used+width >= 64 {
		w.flush()
		w.pending = value >> (64 - used)
	}
	w.position += width
}

// flush stores the pending bits. It must follow the last write.
func (w *bitWriter) flush() {
	var bytes [8]byte
	binary.LittleEndian.PutUint64(bytes[:], w.pending)
	// Heap and mapping both align an array of at least a word to one.
	atomic.OrUint64((*uint64)(unsafe.Pointer(&w.to[w.position>>6<<3])), binary.NativeEndian.Uint64(bytes[:]))
}

func bitLength(value int) int { return bits.Len(uint(value)) }

// selectOne returns the place of the one in a word that has the given rank: that many ones below it.
func selectOne(word uint64, rank int) int {
	place := 0
	for half := 32; half > 0; half /= 2 {
		ones := bits.OnesCount64(word & (1<<half - 1))
		above := (ones - 1 - rank) >> 63 // all ones if the place is in the upper half
		rank -= ones & above
		place += half & above
		word >>= half & above
	}
	return place
}
