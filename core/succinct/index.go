package succinct

import (
	"context"
	"math/bits"

	"girg/internal/mem"
	"girg/internal/steps"
)

const (
	groupSize = 64
	upperBits = 2 * groupSize
)

// index gives the position of each vertex's record: the paper's select on the bit vector of vertex starts.
//
// That vector is sparse, so it is stored in the code of Elias and Fano, anew for each group of vertices. The
// positions, less the group's first, are cut so that their upper parts stay below the group size. In unary
// those fill two words, whatever hubs the group has, and select is a rank and a search within a word.
type index struct {
	// For each group, and once more for the end: the position of its first record, and that of its code.
	groups []int64
	code   bitString // for each group, the upper parts and then the lower parts
}

func newIndex(ctx context.Context, positions []int64) (x index, err error) {
	count := (len(positions) + groupSize - 1) / groupSize
	if x.groups, err = mem.Make[int64](2*count + 2); err != nil {
		return x, err
	}
	group := func(i int) []int64 { return positions[i*groupSize : min((i+1)*groupSize, len(positions))] }
	err = steps.InOrder(ctx, count, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			members := group(i)
			lowerWidth := bitLength(int(members[len(members)-1]-members[0]) / groupSize)
			x.groups[2*i], x.groups[2*i+3] = members[0], x.groups[2*i+1]+int64(upperBits+groupSize*lowerWidth)
		}
	})
	if err == nil {
		x.code, err = newBitString(int(x.groups[2*count+1]))
	}
	if err == nil {
		err = steps.For(ctx, count, steps.Grain/groupSize, func(_, lo, hi int) error {
			for i := lo; i < hi; i++ {
				x.writeGroup(i, group(i))
			}
			return nil
		})
	}
	if err != nil {
		x.free()
	}
	return x, err
}

// locate returns where the code of a group starts, and the width of its lower parts.
func (x *index) locate(group int) (start, lowerWidth int) {
	start = int(x.groups[2*group+1])
	return start, (int(x.groups[2*group+3]) - start - upperBits) / groupSize
}

func (x *index) writeGroup(group int, positions []int64) {
	start, lowerWidth := x.locate(group)
	var upper [upperBits / 32]uint32
	for i, position := range positions {
		place := int(position-positions[0])>>lowerWidth + i
		upper[place/32] |= 1 << (place % 32)
	}
	w := bitWriter{to: x.code, position: start}
	for _, part := range upper {
		w.write(uint64(part), 32)
	}
	for _, position := range positions {
		w.write(uint64(position-positions[0])&(1<<lowerWidth-1), lowerWidth)
	}
	w.flush()
}

// position returns where the record of v starts.
func (x *index) position(v int) int {
	group, i := v/groupSize, v%groupSize
	start, lowerWidth := x.locate(group)
	word, rank, skipped := x.code.word(start), i, 0
	if ones := bits.OnesCount64(word); ones <= i {
		word, rank, skipped = x.code.word(start+64), i-ones, 64
	}
	upper := skipped + selectOne(word, rank) - i
	return int(x.groups[2*group]) + upper<<lowerWidth + x.code.field(start+upperBits+i*lowerWidth, lowerWidth)
}

func (x *index) bytes() int { return 8*len(x.groups) + len(x.code) }

func (x *index) free() {
	mem.Free(x.groups)
	mem.Free(x.code)
	*x = index{}
}
