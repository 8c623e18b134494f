package layout

import (
	"context"

	"girg/internal/mem"
)

const (
	sortBits = 9       // more cells than this would overflow the first-level cache while they fill
	sortStep = 1 << 18 // rows between two checks for cancellation
)

// sorter sorts runs of rows down to blocks. Each pass lays its grid over the box that the rows really
// fill, so clusters of any size cost few passes.
type sorter struct {
	*sorted
	ctx       context.Context
	err       error
	blockSize int // of the layer in hand
	grid      grid
	cells     []uint16
	spare     []float64
}

func (s *sorter) close() {
	mem.Free(s.cells)
	mem.Free(s.spare)
}

// sort returns the tree of the rows from lo to hi, of which there are some.
func (s *sorter) sort(lo, hi int) Node {
	node := Node{First: lo, Count: hi - lo, Box: s.bounds(lo, hi), IsBlock: true}
	if node.Count <= s.blockSize || s.err != nil {
		return node
	}
	bits := min(sortBits, DepthFor(node.Count, s.blockSize*3/4))
	if !s.grid.fit(node.Box, bits) {
		return s.sameSpot(node)
	}
	starts := make([]int, 1<<bits+1)
	if s.distribute(s.rows[lo*s.width:hi*s.width], starts); s.err != nil {
		return node
	}
	return s.sortCells(starts, lo)
}

// sameSpot divides vertices that share a position by their number alone.
func (s *sorter) sameSpot(node Node) Node {
	if node.IsBlock = node.Count <= s.blockSize; !node.IsBlock {
		half := node.Count / 2
		node.children = &[2]Node{
			s.sameSpot(Node{First: node.First, Count: half, Box: node.Box}),
			s.sameSpot(Node{First: node.First + half, Count: node.Count - half, Box: node.Box}),
		}
	}
	return node
}

func (s *sorter) sortCells(starts []int, first int) Node {
	last := len(starts) - 1
	switch lo, hi := starts[0], starts[last]; {
	case lo == hi:
		return Node{}
	case last == 1 || hi-lo <= s.blockSize:
		return s.sort(first+lo, first+hi)
	}
	return parent(s.sortCells(starts[:last/2+1], first), s.sortCells(starts[last/2:], first))
}

// steps calls visit on the parts of [0, n) until the sort is cancelled.
func (s *sorter) steps(n int, visit func(lo, hi int)) {
	for lo := 0; lo < n && s.err == nil; lo += sortStep {
		visit(lo, min(n, lo+sortStep))
		if n > bucketSize {
			s.err = s.ctx.Err()
		}
	}
}

func (s *sorter) bounds(first, end int) []float64 {
	box := make([]float64, 2*s.axes)
	s.steps(end-first, func(lo, hi int) {
		for k := 0; k < len(box); k += 2 {
			low, high := extent(s.rows[(first+lo)*s.width+firstAxis+k/2:(first+hi)*s.width], s.width)
			if lo > 0 {
				low, high = least(low, box[k]), greatest(high, box[k+1])
			}
			box[k], box[k+1] = low, high
		}
	})
	return box
}

// distribute is a counting sort by the cells of the grid.
func (s *sorter) distribute(rows []float64, starts []int) {
	width, count := s.width, len(rows)/s.width
	if count > len(s.cells) {
		s.close()
		s.spare = nil
		if s.cells, s.err = mem.Make[uint16](count + count/8); s.err == nil {
			s.spare, s.err = mem.Make[float64](len(s.cells) * width)
		}
	}
	cells, spare, next := s.cells, s.spare, starts[1:]
	s.steps(count, func(lo, hi int) {
		clear(cells[lo:hi])
		for axis := range s.grid.axes {
			s.grid.mark(cells[lo:hi], axis, rows[lo*width+firstAxis+axis:], width)
		}
		for _, cell := range cells[lo:hi] {
			next[cell]++
		}
		copy(spare[lo*width:], rows[lo*width:hi*width])
	})
	// Once a cell is full, its next place is the start of the cell after it.
	for cell, sum := 0, 0; cell < len(next); cell++ {
		next[cell], sum = sum, sum+next[cell]
	}
	s.steps(count, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			row := rows[next[cells[i]]*width:][:width]
			next[cells[i]]++
			for c := range row {
				row[c] = spare[i*width+c]
			}
		}
	})
}
