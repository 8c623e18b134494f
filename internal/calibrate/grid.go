package calibrate

import (
	"slices"

	"girg/internal/fmath"
)

// grid holds vertices at equally spaced log-weights. Each is divided between its two nearest points so
// that its mean weight stays, which makes the grid exact where probability is proportional to weight.
type grid struct {
	origin, step float64
	n            float64
	mass         []float64
	// The pairs of a vertex with itself, within a point and with the next one.
	selfSame, selfNext []float64
	occupied           []int
}

// newGrid is given its step as a function of the span of the log-weights.
func newGrid(counts, logWeights []float64, step func(span float64) float64) *grid {
	g := &grid{origin: slices.Min(logWeights)}
	span := slices.Max(logWeights) - g.origin
	g.step = max(step(span), 1e-9)
	points := int(span/g.step) + 2
	all := make([]float64, 3*points)
	g.mass, g.selfSame, g.selfNext = all[:points], all[points:2*points], all[2*points:]
	rise := fmath.Expm1(g.step)
	for i, count := range counts {
		offset := logWeights[i] - g.origin
		point := int(offset / g.step)
		upper := max(0, min(1, fmath.Expm1(offset-float64(float64(point)*g.step))/rise))
		lower := 1 - upper
		g.n += count
		g.mass[point] += float64(count * lower)
		g.mass[point+1] += float64(count * upper)
		g.selfSame[point] += float64(count * lower * lower)
		g.selfSame[point+1] += float64(count * upper * upper)
		g.selfNext[point] += float64(count * lower * upper)
	}
	for point, mass := range g.mass {
		if mass > 0 {
			g.occupied = append(g.occupied, point)
		}
	}
	return g
}

func (g *grid) logWeight(point int) float64 { return g.origin + float64(float64(point)*g.step) }

// pairs returns the number of ordered pairs of different vertices at two points, a <= b.
func (g *grid) pairs(a, b int) float64 {
	pairs := float64(g.mass[a] * g.mass[b])
	switch b - a {
	case 0:
		return pairs - g.selfSame[a]
	case 1:
		pairs -= g.selfNext[a]
	}
	return pairs + pairs
}

// degree returns the average degree of pairs counted by the sum of their points, with y = shift + the
// sum of their log-weights.
func (g *grid) degree(pairsBySum []float64, curve *Curve, shift float64) float64 {
	curve.mutex.Lock()
	defer curve.mutex.Unlock()
	sum := 0.0
	for points, pairs := range pairsBySum {
		if pairs > 0 {
			sum += float64(pairs * curve.at(shift+g.origin+g.logWeight(points)))
		}
	}
	return sum / g.n
}
