package sampler

import (
	"girg/internal/kernel"
	"girg/internal/layout"
)

// windowBatch is the number of targets whose windows are found together.
const windowBatch = 256

// sweepStrip tests each target against the sources of a strip that are within its reach. That is all
// there is to test at temperature 0.
func (w *worker) sweepStrip(cell *layout.Cell, list kernel.Table) {
	w.strip = kernel.Strip{Sources: w.tile.Vertices, Tags: w.tags, Starts: cell.Starts}
	w.sweep(list, -1, cell.Hi-cell.Lo)
	if w.batch.inner {
		w.sweep(w.tile.Vertices.Rows(cell.Lo, cell.Hi), cell.Lo, cell.Hi-cell.Lo)
	}
}

// sweep is given the row of the first target if they are the strip's own vertices, and otherwise -1.
func (w *worker) sweep(targets kernel.Table, row, sources int) {
	for first := 0; first < targets.Len; first += windowBatch {
		end := min(first+windowBatch, targets.Len)
		w.batch.metric.Windows(w.windows[:], targets.Rows(first, end), w.tile.Ruler)
		for next := first; next < end; {
			own := row
			if row >= 0 {
				own += next
			}
			next += w.batch.metric.Sweep(&w.strip, targets.Rows(next, end), w.windows[next-first:], own, w.Term.measures(), hitBatch, &w.hits)
			if w.hits.Len >= hitBatch {
				w.passOn()
			}
		}
		if w.spend((end - first) * (8 + sources/16)); w.err != nil {
			return
		}
	}
}

// scanLeaf gives every pair of a small leaf and its list a trial.
func (w *worker) scanLeaf(cell *layout.Cell, list *kernel.Table) {
	// The part of a long list that does not fit a scan goes first.
	const room = scanSize - layout.MaxLeafSize
	first := 0
	for ; list.Len-first > room; first += room {
		w.scan(cell, list.Rows(first, first+room), 0)
	}
	if !w.batch.inner {
		w.scan(cell, list.Rows(first, list.Len), 0)
		return
	}
	// With the sources themselves after the list, each source scans one target more than the last.
	list.Reserve(w.columns, list.Len+cell.Hi-cell.Lo)
	for column := range w.columns {
		copy(list.Data[column*list.Stride+list.Len:], w.tile.Vertices.Column(column)[cell.Lo:cell.Hi])
	}
	w.scan(cell, list.Rows(first, list.Len), 1)
}

// scan tests every source of a leaf against the targets, and against grow more for each source before it.
func (w *worker) scan(cell *layout.Cell, targets kernel.Table, grow int) {
	for lo := cell.Lo; lo < cell.Hi && w.err == nil; {
		count := cell.Hi - lo
		if longest := targets.Len + grow*count; count*longest > scanSize {
			count = scanSize / longest
		}
		w.trials.Len = kernel.Candidates(count, targets.Len, grow)
		w.Rule.Trials(w.trials, w.trialKey, w.trialsRun)
		w.trialsRun += w.trials.Len
		w.Rule.Scan(w.tile.Vertices.Rows(lo, lo+count), w.tags[lo:], targets, grow, w.trials, &w.hits)
		if w.hits.Len >= hitBatch {
			w.passOn()
		}
		w.spend(w.trials.Len)
		lo, targets.Len = lo+count, targets.Len+grow*count
	}
}
