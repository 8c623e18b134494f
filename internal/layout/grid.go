package layout

import "slices"

// grid halves a box again and again, each time along its longest side, and numbers the cells so that
// the first halving is the highest bit: a Morton order that suits any shape.
type grid struct {
	axes []gridAxis
}

type gridAxis struct {
	lo, side float64  // side is that of a cell
	codes    []uint16 // for each interval, its bits of the cell's number
}

// narrowest is the least side that can be divided without overflow.
const narrowest = 1e-290

// fit lays 2^bits cells over a box. It reports whether the box has any extent.
func (g *grid) fit(box []float64, bits int) bool {
	g.axes = slices.Grow(g.axes[:0], len(box)/2)[:len(box)/2]
	for a := range g.axes {
		axis := &g.axes[a]
		axis.lo, axis.side, axis.codes = box[2*a], box[2*a+1]-box[2*a], append(axis.codes[:0], 0)
	}
	for bit := bits - 1; bit >= 0; bit-- {
		longest := &g.axes[0]
		for a := range g.axes {
			if g.axes[a].side > longest.side {
				longest = &g.axes[a]
			}
		}
		if longest.side < narrowest {
			return bit < bits-1
		}
		longest.side /= 2
		intervals := len(longest.codes)
		codes := slices.Grow(longest.codes, intervals)[:2*intervals]
		for i := intervals - 1; i >= 0; i-- {
			codes[2*i], codes[2*i+1] = codes[i], codes[i]|1<<bit
		}
		longest.codes = codes
	}
	return true
}

// mark adds one axis's bits to the cell numbers of points, whose coordinates stand a step apart.
func (g *grid) mark(cells []uint16, axis int, values []float64, step int) {
	a := &g.axes[axis]
	if len(a.codes) == 1 {
		return
	}
	lo, scale, codes := a.lo, 1/a.side, a.codes
	for i := range cells {
		cells[i] |= codes[min(int((values[i*step]-lo)*scale), len(codes)-1)]
	}
}
