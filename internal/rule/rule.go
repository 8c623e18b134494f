// Package rule holds the edge rules of the models, each in its own file. The sampler knows a model only as
// a Rule.
//
// Every model gives its vertices weights, which are passed as their logarithms. A pair's probability
// depends on its closeness alone, which is log a in a GIRG.
package rule

import (
	"girg/internal/fmath"
	"girg/internal/geometry"
)

// Rule is an exact edge rule, with the product form by which the sampler searches and screens. For any
// pair, with d the distance of its positions, h the height of the heavier vertex and 0 <= e <= Excess,
//
//	ratio^2 = exp(LogScale + LogInverseWeight(u) + LogInverseWeight(v))^2 * (d^2 + h) + e^2.
//
// The ratio, exp(-closeness / Depth), is the pair's distance over the one at which its closeness is 0.
type Rule interface {
	Geometry() *geometry.Geometry
	Falloff() Falloff
	// Closeness is given the pair's log-weights, and the Distance of its positions.
	Closeness(u, v, distance float64) float64

	LogScale() float64
	// LogInverseWeight never grows with the weight.
	LogInverseWeight(logWeight float64) float64
	// Excess holds where one vertex lies in the range, and the other is no lighter than its lightest.
	Excess(lightest, heaviest float64) float64
	// Describe gives vertices their inverse weights, over exp(logUnit), and their heights, where the
	// geometry's Shape has them. Both are within 1.2e-5, and the slices need kernel.Slack.
	Describe(inverseWeights, heights []float32, logWeights []float64, logUnit float64)
}

// Falloff turns a closeness into a probability.
type Falloff struct {
	Temperature float64
	Logistic    bool
}

// Probability returns the chance that a pair is an edge.
func (f Falloff) Probability(closeness float64) float64 {
	switch {
	case f.Temperature > 0 && f.Logistic:
		return 1 / (1 + fmath.Exp(-closeness/f.Temperature))
	case closeness >= 0:
		return 1
	case f.Temperature == 0:
		return 0
	}
	return fmath.Exp(closeness / f.Temperature)
}

// common holds what the rules have alike.
type common struct {
	geometry *geometry.Geometry
	falloff  Falloff
	logScale float64
}

func (c *common) Geometry() *geometry.Geometry { return c.geometry }
func (c *common) Falloff() Falloff             { return c.falloff }
func (c *common) LogScale() float64            { return c.logScale }
