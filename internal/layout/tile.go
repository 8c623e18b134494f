package layout

import (
	"math"
	"slices"

	"girg/internal/kernel"
)

const (
	// leafSize is the most vertices that are merged into one leaf.
	leafSize = 24
	// MaxLeafSize bounds every leaf that is no strip.
	MaxLeafSize = 2 * leafSize
	// A strip should hold about windowSize vertices within a typical target's reach, and leastStrip in all.
	windowSize = 10.0
	leastStrip = 16
)

// Tile holds the vertices of a node, in a tree of cells with tight boxes. Its leaves are either small in
// every direction or strips: as long as the tile on the first axis, and sorted along it.
type Tile struct {
	Vertices kernel.Table
	Cells    []Cell       // children before their parent
	Ruler    kernel.Ruler // of every strip; it has no cells if there are none

	boxes    []float64
	nodeBox  []float64
	unsorted kernel.Table
	grid     grid
	keys     []uint16
	starts   []uint16 // by key
}

// Cell is a run of a tile's vertices.
type Cell struct {
	Lo, Hi      int
	Left, Right int      // both 0 in a leaf
	Starts      []uint16 // of a strip's cells, as rows of the tile
}

// IsLeaf reports whether the cell has no children.
func (c *Cell) IsLeaf() bool { return c.Left == c.Right }

// Root returns the cell of all vertices.
func (t *Tile) Root() int { return len(t.Cells) - 1 }

// Box returns the box of a cell.
func (t *Tile) Box(cell int) []float64 { return t.boxes[cell*len(t.nodeBox):][:len(t.nodeBox)] }

// Load fills the tile with a node that is not empty. Its leaves are small.
func (t *Tile) Load(r *Reader, node *Node) {
	t.begin(r, node)
	bits := depthFor(node.Count, leafSize*2/3)
	t.markKeys(0, bits)
	t.sort(r, node, bits)
	t.addCells(t.starts)
}

// LoadStrips is Load with strips that suit targets of the given reach.
func (t *Tile) LoadStrips(r *Reader, node *Node, reach float64) {
	t.begin(r, node)
	lo, length, stripBits := node.Box[1], max(node.Box[2]-node.Box[1], narrowest), 0
	if r.Axes > 1 {
		// Strips that are much narrower than the reach would only make more windows.
		inReach := float64(node.Count) * min(1, 2*reach/length)
		strips := min(inReach/windowSize, float64(node.Count)/leastStrip, crossings(node.Box[3:], reach))
		stripBits = depthFor(int(max(1, strips/math.Sqrt2+0.5)), 1)
	}
	cellBits := max(0, depthFor(node.Count, 2)-stripBits)
	t.Ruler = kernel.Ruler{Lo: lo, Length: length, Cells: 1 << cellBits, Lightness: node.Box[0]}
	t.markKeys(1, stripBits)
	keys, scale, last := t.keys, float64(t.Ruler.Cells)/length, t.Ruler.Cells-1
	for i, x := range t.unsorted.Column(kernel.FirstAxis)[:len(keys)] {
		keys[i] = keys[i]<<(cellBits&15) | uint16(min(int((x-lo)*scale), last))
	}
	t.sort(r, node, stripBits+cellBits)
	t.addCells(t.starts)
}

// crossings returns how many boxes with the reach as their side it takes to fill some intervals.
func crossings(intervals []float64, reach float64) float64 {
	count := 1.0
	for k := 0; k < len(intervals); k += 2 {
		count *= max(1, (intervals[k+1]-intervals[k])/reach)
	}
	return count
}

func (t *Tile) begin(r *Reader, node *Node) {
	t.Cells, t.boxes, t.nodeBox, t.Ruler = t.Cells[:0], t.boxes[:0], node.Box, kernel.Ruler{}
	t.unsorted.Resize(r.Columns(), node.Count)
	t.Vertices.Resize(r.Columns(), node.Count)
	r.place(node, t.unsorted)
}

// markKeys gives each vertex its cell in a grid over the axes from one on.
func (t *Tile) markKeys(firstAxis, bits int) {
	t.keys = zeroed(t.keys, t.unsorted.Len)
	if bits > 0 {
		t.grid.fit(t.nodeBox[2*firstAxis:], bits)
		for axis := range t.grid.axes {
			t.grid.mark(t.keys, axis, t.unsorted.Column(kernel.FirstAxis+firstAxis+axis), 1)
		}
	}
}

// sort is a counting sort by key. Weights and ids come after it, so that it has less to move.
func (t *Tile) sort(r *Reader, node *Node, bits int) {
	t.starts = zeroed(t.starts, 1<<bits+1)
	keys, next := t.keys, t.starts[1:]
	for _, key := range keys {
		next[key]++
	}
	// Once a cell is full, its next row is the start of the cell after it.
	sum := uint16(0)
	for key, count := range next {
		next[key], sum = sum, sum+count
	}
	slots, first := t.Vertices.Words(kernel.ID), t.Vertices.Column(kernel.FirstAxis)
	first, firstSlot := first[:len(slots)], uint64(node.First)
	for i, x := range t.unsorted.Column(kernel.FirstAxis)[:len(keys)] {
		key := keys[i]
		row := next[key]
		next[key], keys[i] = row+1, row
		slots[row], first[row] = firstSlot+uint64(i), x
	}
	for column := kernel.FirstAxis + 1; column < kernel.FirstAxis+r.Axes; column++ {
		dst := t.Vertices.Column(column)
		for i, x := range t.unsorted.Column(column)[:len(keys)] {
			dst[keys[i]] = x
		}
	}
	r.complete(int(node.layer), t.Vertices)
}

// addCells returns the cell of a range of keys, not all of them unused.
func (t *Tile) addCells(starts []uint16) int {
	last := len(starts) - 1
	lo, middle, hi := int(starts[0]), int(starts[last/2]), int(starts[last])
	switch {
	case last == t.Ruler.Cells:
		return t.addLeaf(Cell{Lo: lo, Hi: hi, Starts: starts})
	case t.Ruler.Cells == 0 && (last == 1 || hi-lo <= leafSize):
		return t.addRun(lo, hi)
	case middle == lo:
		return t.addCells(starts[last/2:])
	case middle == hi:
		return t.addCells(starts[:last/2+1])
	}
	left := t.addCells(starts[:last/2+1])
	return t.addParent(left, t.addCells(starts[last/2:]))
}

// addRun returns the cell of vertices that are in no order.
func (t *Tile) addRun(lo, hi int) int {
	if hi-lo <= MaxLeafSize {
		return t.addLeaf(Cell{Lo: lo, Hi: hi})
	}
	left := t.addRun(lo, (lo+hi)/2)
	return t.addParent(left, t.addRun((lo+hi)/2, hi))
}

func (t *Tile) addLeaf(c Cell) int {
	cell, box := t.add(c)
	copy(box, t.nodeBox[:3])
	rows, firstAxis := t.Vertices.Rows(c.Lo, c.Hi), min(1, len(c.Starts)) // a strip is as long as the node
	for axis := firstAxis; axis < len(box)/2; axis++ {
		box[1+2*axis], box[2+2*axis] = extent(rows.Column(kernel.FirstAxis+axis), 1)
	}
	return cell
}

func (t *Tile) addParent(left, right int) int {
	cell, box := t.add(Cell{Lo: t.Cells[left].Lo, Hi: t.Cells[right].Hi, Left: left, Right: right})
	unite(box, t.Box(left), t.Box(right))
	return cell
}

func (t *Tile) add(c Cell) (cell int, box []float64) {
	t.Cells = append(t.Cells, c)
	t.boxes = slices.Grow(t.boxes, len(t.nodeBox))[:len(t.boxes)+len(t.nodeBox)]
	return len(t.Cells) - 1, t.Box(len(t.Cells) - 1)
}
