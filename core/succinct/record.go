package succinct

// A vertex's record holds its neighbours in ascending order:
//
//	degree
//	width, and the start of each block but the first in that many bits    (only with several blocks)
//	blocks: first neighbour - vertex, then each gap - 1
//
// The starts count from the first block. They take the place of the paper's bit vector of entry starts and
// of its rank structure, which cost more than the entries do.

import "girg/internal/adjacency"

const (
	blockEntries = 32 // the most that a query decodes
	widthBits    = 6
)

// The kinds of number in a record, each with a code of its own.
const (
	degreeKind = iota
	firstKind
	gapKind
	kinds
)

type codes [kinds]code

// entry returns the kind and the value of the number that stands for neighbors[i] of v.
func entry[T adjacency.ID](v int, neighbors []T, i int) (kind, value int) {
	if i%blockEntries != 0 {
		return gapKind, int(neighbors[i]-neighbors[i-1]) - 1
	}
	// Differences 1, -1, 2, -2 ... become 0, 1, 2, 3 ..., so a loop cannot be written.
	if difference := int(neighbors[i]) - v; difference > 0 {
		return firstKind, 2*difference - 2
	}
	return firstKind, 2*(v-int(neighbors[i])) - 1
}

func firstNeighbor(v, value int) int {
	negative := -(value & 1)
	return v + ((value>>1 + 1) ^ negative) - negative
}

// laterBlocks returns the number of blocks after the first.
func laterBlocks(degree int) int { return max(degree-1, 0) / blockEntries }

// measure returns the bits in the record of v, and the width of its block starts.
func measure[T adjacency.ID](c *codes, v int, neighbors []T) (size, width int) {
	for i := range neighbors {
		if i%blockEntries == 0 {
			width = bitLength(size)
		}
		kind, value := entry(v, neighbors, i)
		size += c[kind].size(value)
	}
	if later := laterBlocks(len(neighbors)); later > 0 {
		size += widthBits + later*width
	}
	return size + c[degreeKind].size(len(neighbors)), width
}

func writeRecord[T adjacency.ID](w *bitWriter, c *codes, v int, neighbors []T) {
	c[degreeKind].write(w, len(neighbors))
	if later := laterBlocks(len(neighbors)); later > 0 {
		_, width := measure(c, v, neighbors)
		w.write(uint64(width), widthBits)
		start := 0
		for i := range later * blockEntries {
			kind, value := entry(v, neighbors, i)
			if start += c[kind].size(value); (i+1)%blockEntries == 0 {
				w.write(uint64(start), width)
			}
		}
	}
	for i := range neighbors {
		kind, value := entry(v, neighbors, i)
		c[kind].write(w, value)
	}
}

// record locates the parts of a vertex's record.
type record struct {
	degree        int
	starts, width int // the position and the width of the block starts
	blocks        int // the position of the first block
}

// header reads the record at a position up to its block starts.
func (s *store) header(position int) record {
	var r record
	r.degree, r.blocks = s.codes[degreeKind].read(s.records, position)
	if later := laterBlocks(r.degree); later > 0 {
		r.width, r.starts = s.records.field(r.blocks, widthBits), r.blocks+widthBits
		r.blocks = r.starts + later*r.width
	}
	return r
}

func (s *store) blockPosition(r *record, block int) int {
	if block == 0 {
		return r.blocks
	}
	return r.blocks + s.records.field(r.starts+(block-1)*r.width, r.width)
}

// decodeBlock fills neighbors, which must not be empty, from the block of v at a position. It returns the
// position after them.
func (s *store) decodeBlock(v, position int, neighbors []int64) int {
	value, position := s.codes[firstKind].read(s.records, position)
	neighbor := firstNeighbor(v, value)
	neighbors[0] = int64(neighbor)
	for i := 1; i < len(neighbors); i++ {
		value, position = s.codes[gapKind].read(s.records, position)
		neighbor += value + 1
		neighbors[i] = int64(neighbor)
	}
	return position
}
