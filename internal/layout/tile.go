package layout

import (
	"slices"

	"girg/internal/kernel"
)

// LeafSize bounds the vertices in a leaf of a tile, unless they crowd into one cell of its grid.
const LeafSize = 32

// Tile holds the vertices of a node, with its tree continued inside the blocks and boxes that are tight.
type Tile struct {
	Vertices  kernel.Table
	Values    []float64 // their weights or radii
	Cells     []Cell    // children before their parent, and so the root last
	boxes     []float64
	boxSize   int
	lightness float64

	block  kernel.Table
	grid   grid
	cells  []uint16
	places []int32
	starts []int
	next   []int
}

// Cell is a run of a tile's vertices.
type Cell struct {
	Lo, Hi      int
	Left, Right int // both 0 in a leaf
}

// IsLeaf reports whether the cell has no children.
func (c Cell) IsLeaf() bool { return c.Left == c.Right }

// Box returns the box of a cell.
func (t *Tile) Box(cell int) []float64 { return t.boxes[cell*t.boxSize:][:t.boxSize] }

// Load fills the tile with a node that is not empty.
func (t *Tile) Load(r *Reader, node *Node) {
	t.Vertices.Resize(r.Columns()+1, node.Count)
	t.Values, t.lightness = t.Vertices.Column(r.Columns()), node.Box[0]
	t.Cells, t.boxes, t.boxSize = t.Cells[:0], t.boxes[:0], len(node.Box)
	t.addNode(r, node, 0)
}

// addNode puts a node's vertices at a row, and returns its cell.
func (t *Tile) addNode(r *Reader, node *Node, row int) int {
	if node.IsBlock {
		r.load(node, &t.block)
		t.sortBlock(r.Space, node.Box, row)
		r.derive(t.Vertices.Rows(row, row+node.Count), t.Values[row:row+node.Count])
		return t.addGridCells(t.starts, row)
	}
	children := r.Children(node)
	for i := range children {
		if children[i].Count == node.Count {
			return t.addNode(r, &children[i], row)
		}
	}
	left := t.addNode(r, &children[0], row)
	return t.addParent(left, t.addNode(r, &children[1], row+children[0].Count))
}

// sortBlock copies the block to a row, in the order of a grid, and leaves the cells' starts.
func (t *Tile) sortBlock(space Space, box []float64, row int) {
	bits := depthFor(t.block.Len, LeafSize*2/3)
	t.grid.fit(box, bits)
	t.cells, t.starts = zeroed(t.cells, t.block.Len), zeroed(t.starts, 1<<bits+1)
	for axis := range space.Axes {
		t.grid.mark(t.cells, axis, t.block.Column(kernel.FirstAxis+axis), 1)
	}
	startsOf(t.starts, t.cells)
	t.next, t.places = append(t.next[:0], t.starts...), slices.Grow(t.places[:0], len(t.cells))[:len(t.cells)]
	next, places := t.next, t.places
	for i, cell := range t.cells {
		places[i] = int32(next[cell])
		next[cell]++
	}
	for column := range kernel.FirstAxis + space.Axes {
		dst := t.Vertices.Column(column)[row:]
		if column == kernel.Lightness {
			dst = t.Values[row:]
		}
		for i, value := range t.block.Column(column)[:len(places)] {
			dst[places[i]] = value
		}
	}
}

// addGridCells returns the cell of some cells of the grid, not all of them empty.
func (t *Tile) addGridCells(starts []int, row int) int {
	last := len(starts) - 1
	lo, middle, hi := starts[0], starts[last/2], starts[last]
	switch {
	case last == 1 || hi-lo <= LeafSize:
		return t.addLeaf(row+lo, row+hi)
	case middle == lo:
		return t.addGridCells(starts[last/2:], row)
	case middle == hi:
		return t.addGridCells(starts[:last/2+1], row)
	}
	left := t.addGridCells(starts[:last/2+1], row)
	return t.addParent(left, t.addGridCells(starts[last/2:], row))
}

func (t *Tile) addLeaf(lo, hi int) int {
	cell, box := t.add(Cell{Lo: lo, Hi: hi})
	rows := t.Vertices.Rows(lo, hi)
	box[0] = t.lightness
	for axis := range len(box) / 2 {
		box[1+2*axis], box[2+2*axis] = extent(rows.Column(kernel.FirstAxis+axis), 1)
	}
	return cell
}

func (t *Tile) addParent(left, right int) int {
	cell, box := t.add(Cell{t.Cells[left].Lo, t.Cells[right].Hi, left, right})
	unite(box, t.Box(left), t.Box(right))
	return cell
}

func (t *Tile) add(c Cell) (cell int, box []float64) {
	t.Cells = append(t.Cells, c)
	t.boxes = slices.Grow(t.boxes, t.boxSize)[:len(t.boxes)+t.boxSize]
	return len(t.Cells) - 1, t.Box(len(t.Cells) - 1)
}
