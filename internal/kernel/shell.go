package kernel

// The kernels that divide the sources on a single axis into shells around each target. The radii of a target's
// shells are multiples of its value in the Maybe column.

// Starts holds the first row of each cell of a Ruler, and the row after the last. The vector forms read a whole
// word at an entry, so a cache line of slack follows.
type Starts [1<<16 + 2*Slack]uint16

// Boundary lies on one side of each target, at a multiple of its radius.
type Boundary struct {
	Ruler
	Multiple float32 // negative on the lower side
	Round    float32 // 0 on the lower side and 1 on the upper, which puts the cell that it cuts inside
}

// Rows gives the targets from the first on the rows at which the boundary divides the sources, but at most
// their own. Every source beyond it is at least that far away, but for rounding and the way around the period.
func (b *Boundary) Rows(rows []uint32, starts *Starts, t Table, first int) {
	active.boundaryRows(b, starts, padded(rows), t[Row].Words()[first:], t[Maybe][first:], padded(t[FirstAxis][first:][:len(rows)]))
}

func boundaryRowsGo(b *Boundary, starts *Starts, rows, targets []uint32, radii, coordinates []float32) {
	for i, x := range coordinates {
		place := float32((x+float32(radii[i]*b.Multiple)+b.Half)*b.Scale) + b.Round
		rows[i] = min(uint32(starts[int32(clamp(place, 0, b.Last+1))]), targets[i])
	}
}

// Shell holds, for each target, the sources from a row up to another, which lie beyond a Boundary.
type Shell struct {
	Multiple, Half float32 // of that boundary, without a sign
	// Margin covers the rounding of a distance. A visit is near from the rate NearRate or the mass NearMass on.
	Margin, NearRate, NearMass float32
	Lo, Hi                     []uint32
}

// RateShell gives the targets from the first on their rates, and reports whether any visit is near. Those
// have the Rate 0.
func (s *Screen) RateShell(shell *Shell, t Table, first int, far *Rates) (anyNear bool) {
	_, _ = padded(shell.Lo), padded(shell.Hi[:len(shell.Lo)])
	return active.rateShell[oneIf(s.shape == Chord)](s, shell, t, first, far) != 0
}

func rateShellGo(s *Screen, shell *Shell, t Table, first int, far *Rates) (anyNear int) {
	for i, lo := range shell.Lo {
		// The distance is at least the radius, and at least that to the tile, unless the way around is shorter.
		x, sources := abs(t[FirstAxis][first+i]), int(shell.Hi[i])-int(lo)
		distance := lesser(greater(t[Maybe][first+i]*shell.Multiple, x-shell.Half), s.period-x-shell.Half)
		product := s.finishFlat(greater(lesser(distance, Everywhere)-shell.Margin, 0)) * t[InverseWeight][first+i]
		rate, mass, near := s.rateOf(product, sources, shell.NearRate, shell.NearMass)
		near &= oneIf(sources > 0)
		far.Rate[i], far.Mass[i], far.Last[i] = rate*uint32(1-near), mass, uint32(first+i)<<16+shell.Hi[i]-1
		anyNear |= near
	}
	return anyNear
}
