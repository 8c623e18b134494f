package sampler

import (
	"girg/internal/kernel"
	"girg/internal/layout"
)

// The search narrows a list of targets on its way down the tile's tree. A target leaves the list of a
// cell when it cannot reach it or, at a positive temperature, when it is cheaper to jump through its
// pairs with the cell (far.go). What reaches a leaf is tested against each of its sources.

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
	cell, list := w.tile.Cells[index], w.lists[depth]
	if (list.Len == 0 && !w.inner) || w.err != nil {
		return
	}
	if cell.IsLeaf() {
		if w.inner && w.Output != nil {
			w.searchLeafAndPut(index, list)
		} else {
			w.searchLeaf(index, list)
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

// searchLeafAndPut hides the output's cache misses, two for each vertex, behind the search: a leaf's places
// are fetched while it is searched, and written a leaf later.
func (w *worker) searchLeafAndPut(index int, list *kernel.Table) {
	cell := w.tile.Cells[index]
	ids := w.tile.Vertices.Words(kernel.ID)[cell.Lo:cell.Hi]
	kernel.Prefetch(w.Output.Values, 1, ids)
	w.searchLeaf(index, list)
	w.putSources(cell.Lo)
	kernel.Prefetch(w.Output.Positions, w.Output.Dim, ids)
}

func (w *worker) searchLeaf(index int, list *kernel.Table) {
	cell := w.tile.Cells[index]
	// The part of a long list that does not fit a scan goes first.
	room, first := scanSize-(cell.Hi-cell.Lo), 0
	for ; list.Len-first > room; first += room {
		w.scan(index, list.Rows(first, first+room), 0)
	}
	if !w.inner {
		w.scan(index, list.Rows(first, list.Len), 0)
		return
	}
	// With the sources themselves after the list, each source scans one target more than the last.
	list.Reserve(w.columns, list.Len+cell.Hi-cell.Lo)
	for column := range w.columns {
		copy(list.Data[column*list.Stride+list.Len:], w.tile.Vertices.Column(column)[cell.Lo:cell.Hi])
	}
	w.scan(index, list.Rows(first, list.Len), 1)
}

// scan tests every source of a leaf against the targets, and against grow more for each source before it.
func (w *worker) scan(index int, targets kernel.Table, grow int) {
	cell, box := w.tile.Cells[index], w.tile.Box(index)
	for lo := cell.Lo; lo < cell.Hi && w.err == nil; {
		count := cell.Hi - lo
		if longest := targets.Len + grow*count; count*longest > scanSize {
			count = scanSize / longest
		}
		sources, candidates := w.tile.Vertices.Rows(lo, lo+count), kernel.Candidates(count, targets.Len, grow)
		if w.Rule.temperature == 0 && w.Term == nil {
			w.Rule.Scan(box, sources, w.tags[lo:], targets, grow, &w.hits)
		} else {
			w.trials.Len = candidates
			w.Rule.Trials(w.trials, w.trialKey, w.trialsRun)
			w.trialsRun += candidates
			w.Rule.ScanTrials(box, sources, w.tags[lo:], targets, grow, w.trials, &w.hits)
		}
		if w.hits.Len >= hitBatch {
			w.passOn()
		}
		w.spend(candidates)
		lo, targets.Len = lo+count, targets.Len+grow*count
	}
}
