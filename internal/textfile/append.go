package textfile

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"
)

// fourDigits holds the decimal digits of its index, one a byte, the first in the lowest.
var fourDigits = func() (table [10000]uint32) {
	for i := range uint32(len(table)) {
		table[i] = i/1000 | i/100%10<<8 | i/10%10<<16 | i%10<<24
	}
	return table
}()

// eightDigits is fourDigits for a value below 10^8.
func eightDigits(value uint32) uint64 {
	return uint64(fourDigits[value/10000]) | uint64(fourDigits[value%10000])<<32
}

// shortText returns the characters of a value below 10^8 in a little-endian word, and their number.
func shortText(value uint32) (word uint64, length int) {
	digits := eightDigits(value)
	padding := bits.TrailingZeros64(digits|1<<56) & 56
	return (digits | '0'*eachByte) >> padding, 8 - padding>>3
}

// AppendInt is strconv.AppendInt in base 10 for value >= 0, followed by one more byte.
func AppendInt(text []byte, value int, after byte) []byte {
	if value >= 1e16 {
		return append(strconv.AppendInt(text, int64(value), 10), after)
	}
	high := value
	if value >= 1e8 {
		high = value / 1e8
	}
	word, length := shortText(uint32(high))
	text = binary.LittleEndian.AppendUint64(text, word)[:len(text)+length]
	if value >= 1e8 {
		text = binary.LittleEndian.AppendUint64(text, eightDigits(uint32(value%1e8))|'0'*eachByte)
	}
	return append(text, after)
}

// AppendPairs appends a line for every two values, which must not be negative once the base is added.
func AppendPairs[T int32 | int64](text []byte, values []T, base int, separator byte) []byte {
	for part := range slices.Chunk(values, 2*shortLines) {
		end := len(text)
		text = slices.Grow(text, len(shortRoom{}))
		if size, ok := putShortPairs((*shortRoom)(text[end:end+len(shortRoom{})]), part, base, separator); ok {
			text = text[:end+size]
			continue
		}
		for i := 1; i < len(part); i += 2 {
			text = AppendInt(AppendInt(text, int(part[i-1])+base, separator), int(part[i])+base, '\n')
		}
	}
	return text
}

// A shortRoom holds shortLines of 18 bytes. It is so large that a masked index needs no bounds check.
const shortLines, shortMask = 112, 2047

type shortRoom [shortMask + 32]byte

// putShortPairs is the loop of AppendPairs for values below 10^8. It gives up at any other.
func putShortPairs[T int32 | int64](room *shortRoom, values []T, base int, separator byte) (size int, ok bool) {
	for i := 1; i < len(values); i += 2 {
		u, v := uint64(int(values[i-1])+base), uint64(int(values[i])+base)
		if u >= 1e8 || v >= 1e8 {
			return 0, false
		}
		word, length := shortText(uint32(u))
		size &= shortMask
		binary.LittleEndian.PutUint64(room[size:size+8], word)
		size = (size + length) & shortMask
		room[size] = separator
		word, length = shortText(uint32(v))
		binary.LittleEndian.PutUint64(room[size+1:size+9], word)
		size = (size + 1 + length) & shortMask
		room[size] = '\n'
		size++
	}
	return size, true
}
