package calibrate

import "girg/internal/fmath"

// GIRGDegree returns the expected average degree of at least one vertex with these weights and uniform
// positions, by log(constant / (n * greatest distance^D)).
func GIRGDegree(weights Atoms, curve *Curve) func(logReach float64) float64 {
	logs := make([]float64, len(weights.Values))
	for i, weight := range weights.Values {
		logs[i] = fmath.Log(weight)
	}
	g := newGrid(weights.Counts, logs, func(span float64) float64 { return max(min(span/64, 1./16), span/2048) })
	pairsBySum := make([]float64, 2*len(g.mass))
	for i, a := range g.occupied {
		for _, b := range g.occupied[i:] {
			pairsBySum[a+b] += g.pairs(a, b)
		}
	}
	return func(logReach float64) float64 { return g.degree(pairsBySum, curve, logReach) }
}
