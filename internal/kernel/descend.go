package kernel

// The kernel that takes targets down a binary tree of cells over the sources, on two or more axes.

const (
	// MaxCells bounds the cells of the tree. The root has the number 1, and cell c the children 2c and 2c + 1.
	MaxCells = 1 << 12
	// MaxAxes bounds the axes of a Level.
	MaxAxes = 32
	// VisitRows is the length of a list of Visits: twice Enough, and an odd number of cache lines.
	VisitRows = 2*Enough + 3*Slack
)

// Visits lists targets, each at a cell that it is near.
type Visits []VisitColumn

// VisitColumn holds a float32, or bit for bit a uint32, for each visit.
type VisitColumn [VisitRows]float32

// The columns of Visits.
const (
	VisitPlace         = iota // Pair(cell, target)
	VisitInverseWeight        // the target's
	VisitFirstAxis            // its coordinates follow, relative to the middle of the cell
)

// Level describes the step from the cells at one depth to their lower or their upper children.
type Level struct {
	Side uint32 // 0 or 1
	// A visit is near if its rate exceeds NearRate, or its mass NearMass. Both are in RateUnit.
	NearRate, NearMass float32
	// Shift leads from the middle of a cell to that of the child, and the child's sources lie within Half of it.
	Shift, Half [MaxAxes]float32
}

// Cells holds the sources of each cell: the first row in the low 16 bits and the one after the last in the high.
type Cells [MaxCells]uint32

// Descend takes at most Enough visits from lo to hi one step down. It appends those that stay near to
// another list, whose length it is given and returns. A target pairs only with the rows before its own.
func (s *Screen) Descend(level *Level, cells *Cells, from Visits, lo, hi int, to Visits, length int, far *Rates) int {
	return active.descend[s.shape-Max](s, level, cells, from, lo, hi, to, length, far)
}

func descendGo(s *Screen, level *Level, cells *Cells, from Visits, lo, hi int, to Visits, length int, far *Rates) int {
	for i := lo; i < hi; i++ {
		cell, target := Rows(from[VisitPlace].Words()[i])
		cell = 2*cell + int(level.Side)
		first, end := Rows(cells[cell])
		count := max(0, min(end, target)-first)

		var partial float32
		for axis := range s.axes {
			x := from[VisitFirstAxis+axis][i] - level.Shift[axis]
			partial = s.include(partial, greater(s.separation(x)-level.Half[axis], 0))
			to[VisitFirstAxis+axis][length] = x
		}
		inverseWeight := from[VisitInverseWeight][i]
		rate, mass, near := s.rateOf(s.finishFlat(partial)*inverseWeight, count, level.NearRate, level.NearMass)
		far.Rate[i-lo], far.Mass[i-lo], far.Last[i-lo] = rate, mass, Pair(min(end, target), target)-1
		to[VisitPlace].Words()[length], to[VisitInverseWeight][length] = Pair(cell, target), inverseWeight
		length += near & oneIf(count > 0)
	}
	return length
}
