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
	if node.First >= lo && end <= hi {
		q := w.Rule.Bound(w.tile.Box(w.tile.Root()), node.Box)
		if q > 1 && (w.Rule.temperature == 0 || w.pick(node, q)) {
			return
		}
		if node.IsBlock {
			w.enlist(node)
			return
		}
	}
	children := w.reader.Children(node)
	w.approach(&children[0], lo, hi)
	w.approach(&children[1], lo, hi)
}

// batch is a list of targets for the whole tile, with the metric that suits them.
type batch struct {
	metric  *kernel.Metric
	targets kernel.Table
	// inner is set until the pairs within the tile have been searched with it.
	inner bool
}

// batchFor keeps the targets that cannot wrap apart. At a positive temperature a second list would cost
// more than they save.
func (w *worker) batchFor(box []float64) *batch {
	if w.Rule.temperature > 0 || w.Rule.MayWrap(w.tile.Box(w.tile.Root()), box) {
		return &w.wrapping
	}
	return &w.direct
}

func (w *worker) enlist(block *layout.Node) {
	w.batch = w.batchFor(block.Box)
	targets, before := &w.batch.targets, w.batch.targets.Len
	w.narrow(w.tile.Root(), w.reader.Block(block), targets)
	w.Term.prefetch(targets.Rows(before, targets.Len))
	if targets.Len >= listSize {
		w.searchBatch(w.batch)
	}
}

func (w *worker) searchBatch(b *batch) {
	w.batch = b
	w.search(w.tile.Root(), &b.targets, 0)
	b.targets.Len, b.inner = 0, false
}

func (w *worker) list(depth int) *kernel.Table {
	if depth == len(w.lists) {
		w.lists = append(w.lists, new(kernel.Table))
	}
	return w.lists[depth]
}

func (w *worker) search(index int, list *kernel.Table, depth int) {
	cell := &w.tile.Cells[index]
	if (list.Len == 0 && !w.batch.inner) || w.err != nil {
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
	next := w.list(depth)
	next.Resize(w.columns, 0)
	w.narrow(cell.Left, *list, next)
	w.search(cell.Left, next, depth+1)

	next.Len = 0
	w.narrow(cell.Right, *list, next)
	if w.batch.inner {
		w.narrow(cell.Right, w.tile.Vertices.Rows(cell.Lo, w.tile.Cells[cell.Left].Hi), next)
	}
	w.search(cell.Right, next, depth+1)
}

// narrow appends the targets that are near a cell to a list, and deals with the others for good.
func (w *worker) narrow(cell int, targets kernel.Table, list *kernel.Table) {
	if targets.Len == 0 {
		return
	}
	list.Reserve(w.columns, list.Len+targets.Len)
	if w.Rule.temperature == 0 {
		w.batch.metric.Filter(w.tile.Box(cell), targets, list)
	} else {
		w.sift(cell, targets, list)
	}
	w.spend(targets.Len)
}
