package sampler

import (
	"girg/internal/kernel"
	"girg/internal/layout"
)

// The search narrows a list of targets on its way down the tile's tree. A target leaves the list of a
// cell when it cannot reach it or, at a positive temperature, when it is cheaper to jump through its
// pairs with the cell (far.go). What reaches a leaf is tested there (leaf.go).

// approach puts the targets of a node that are near the tile on the list, if their slots lie in [lo, hi).
func (w *worker) approach(node *layout.Node, lo, hi int) {
	end := node.First + node.Count
	if node.Count == 0 || node.First >= hi || end <= lo || w.err != nil {
		return
	}
	if root := len(w.tile.Cells) - 1; node.First >= lo && end <= hi {
		q := w.Rule.Bound(w.tile.Box(root), node.Box)
		if q > 1 && (w.Rule.temperature == 0 || w.pick(node, q)) {
			return
		}
		if node.IsBlock {
			w.narrow(root, w.reader.Block(node), w.lists[0])
			if w.lists[0].Len >= listSize {
				w.searchList()
			}
			return
		}
	}
	children := w.reader.Children(node)
	w.approach(&children[0], lo, hi)
	w.approach(&children[1], lo, hi)
}

// searchList empties the list of the whole tile.
func (w *worker) searchList() {
	w.search(len(w.tile.Cells)-1, 0)
	w.lists[0].Len, w.inner = 0, false
}

func (w *worker) list(depth int) *kernel.Table {
	if depth == len(w.lists) {
		w.lists = append(w.lists, new(kernel.Table))
	}
	return w.lists[depth]
}

func (w *worker) search(index, depth int) {
	cell, list := &w.tile.Cells[index], w.lists[depth]
	if (list.Len == 0 && !w.inner) || w.err != nil {
		return
	}
	if cell.IsLeaf() {
		if w.Rule.temperature == 0 {
			w.sweepStrip(cell, *list)
		} else {
			w.scanLeaf(cell, list)
		}
		return
	}
	next := w.list(depth + 1)
	next.Resize(w.columns, 0)
	w.narrow(cell.Left, *list, next)
	w.search(cell.Left, depth+1)

	next.Len = 0
	w.narrow(cell.Right, *list, next)
	if w.inner {
		w.narrow(cell.Right, w.tile.Vertices.Rows(cell.Lo, w.tile.Cells[cell.Left].Hi), next)
	}
	w.search(cell.Right, depth+1)
}

// narrow appends the targets that are near a cell to a list, and deals with the others for good.
func (w *worker) narrow(cell int, targets kernel.Table, list *kernel.Table) {
	if targets.Len == 0 {
		return
	}
	list.Reserve(w.columns, list.Len+targets.Len)
	if w.Rule.temperature == 0 {
		w.Rule.Filter(w.tile.Box(cell), targets, list)
	} else {
		w.sift(cell, targets, list)
	}
	w.spend(targets.Len)
}
