package geometry

import "slices"

// Function is a Boolean distance function (Rambaud, "Generating Geometric Random Graphs with Boolean
// Distance Functions").
type Function interface {
	Dim() int
	Eval(separations []float64) float64
	// Terms returns its shortening (chapter 5).
	Terms() [][]int
	// Probability returns the chance that it is within a distance, given that chance for each coordinate.
	Probability(within float64) float64
}

// Boolean returns the geometry of a Boolean distance function.
func Boolean(f Function, wraps bool) *Geometry {
	terms := f.Terms()
	g := Max(len(terms[0]), wraps)
	if g.Dim == f.Dim() {
		return g
	}
	g.Dim, g.Terms, g.Distance = f.Dim(), terms, f.Eval
	g.BallShare = func(y float64) float64 { return f.Probability(g.shareOnAxis(y)) }
	return g
}

// Min returns the minimum component distance.
func Min(dim int, wraps bool) *Geometry { return Boolean(minimum(dim), wraps) }

// minimum is the Function min(0, 1, ...) of that many coordinates.
type minimum int

func (m minimum) Dim() int { return int(m) }

func (minimum) Eval(separations []float64) float64 { return slices.Min(separations) }

func (m minimum) Terms() [][]int {
	terms := make([][]int, m)
	for axis := range terms {
		terms[axis] = []int{axis}
	}
	return terms
}

func (m minimum) Probability(within float64) float64 {
	either := within
	for range m - 1 {
		either += float64(within * (1 - either))
	}
	return either
}
