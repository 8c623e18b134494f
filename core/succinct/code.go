package succinct

import (
	"math/bits"
)

const (
	classes     = 43 // bit lengths 0 to 42: a signed difference of ids up to 2^40 has at most 42
	maxCodeword = 8
)

// code writes a number as a codeword for its bit length, and then its bits below the leading one. That takes
// log2 x + O(1) bits, as the paper asks, and the codewords are fitted to the graph.
type code struct {
	lengths   [classes]uint8 // of each codeword; 0 where the class has none
	codewords [classes]uint8
	classOf   [1 << maxCodeword]uint8 // by the next bits; noClass where they start no codeword
}

const noClass = 0xff

// histogram counts numbers by their bit length.
type histogram [classes]int

// fit chooses codeword lengths for the counted numbers. From the longest, it keeps shortening the codeword
// that saves most bits for the share of the code space that it takes, which comes close to Huffman's code.
func (h *histogram) fit() (lengths [classes]uint8) {
	space := 1 << maxCodeword
	for class, count := range h {
		if count > 0 {
			lengths[class] = maxCodeword
			space--
		}
	}
	for {
		best, bestGain := -1, 0
		for class, length := range lengths {
			if gain := h[class] << length; length > 1 && 1<<(maxCodeword-length) <= space && gain > bestGain {
				best, bestGain = class, gain
			}
		}
		if best < 0 {
			return lengths
		}
		space -= 1 << (maxCodeword - lengths[best])
		lengths[best]--
	}
}

// assign makes c the canonical prefix code with these lengths, and tells whether there is one.
func (c *code) assign(lengths [classes]uint8) bool {
	*c = code{lengths: lengths}
	for i := range c.classOf {
		c.classOf[i] = noClass
	}
	next := 0
	for length := uint8(1); length <= maxCodeword; length++ {
		for class := range lengths {
			if lengths[class] > maxCodeword {
				return false
			}
			if lengths[class] != length {
				continue
			}
			if next >= len(c.classOf) {
				return false
			}
			c.codewords[class] = bits.Reverse8(uint8(next))
			for i := int(c.codewords[class]); i < len(c.classOf); i += 1 << length {
				c.classOf[i] = uint8(class)
			}
			next += 1 << (maxCodeword - length)
		}
	}
	return true
}

// size returns the number of bits that a value takes.
func (c *code) size(value int) int {
	class := bitLength(value)
	return int(c.lengths[class]) + max(class-1, 0)
}

func (c *code) write(w *bitWriter, value int) {
	class := bitLength(value)
	rest := max(class-1, 0)
	w.write(uint64(c.codewords[class])|uint64(value&^(1<<rest))<<c.lengths[class], int(c.lengths[class])+rest)
}

// read returns the value at a position, and the position after it. The value is -1 if no codeword is there.
func (c *code) read(from bitString, position int) (value, next int) {
	word := from.peek(position)
	class := c.classOf[uint8(word)]
	if class >= classes {
		return -1, position
	}
	length, leading := c.lengths[class]&63, uint64(1)<<(class&63)>>1
	rest := max(int(class)-1, 0)
	return int(leading | word>>length&(1<<(rest&63)-1)), position + int(length) + rest
}
