package sampler

import (
	"math"

	"girg/internal/fmath"
	"girg/internal/kernel"
	"girg/internal/polar"
)

// Rule decides which pairs are edges.
type Rule struct {
	*kernel.Metric
	temperature float64 // the probability falls as q^(-1 / temperature)
	logistic    bool
	geometry    kernel.Geometry
}

// GIRGRule returns the rule of a GIRG whose distance is raised to the number of axes.
func GIRGRule(geometry kernel.Geometry, axes int, wraps bool, nOverConstant, temperature float64, logistic bool) Rule {
	if temperature == 0 {
		nOverConstant /= polar.TieMargin
	}
	return Rule{kernel.NewMetric(geometry, axes, wraps, nOverConstant, temperature), temperature, logistic, geometry}
}

// HRGRule returns the rule of a hyperbolic graph.
func HRGRule(radius, temperature float64) Rule {
	// At a positive temperature q is a little less than exp(d - R), which bounds the probability.
	scale := fmath.Exp(-radius)
	if temperature == 0 {
		scale = 0.25 / polar.TieMargin / (fmath.Sinh(radius/2) * fmath.Sinh(radius/2))
	}
	temperature = min(2*temperature, math.MaxFloat64)
	return Rule{kernel.NewMetric(kernel.Hyperbolic, 1, true, scale, temperature), temperature, true, kernel.Hyperbolic}
}

// settle turns the q of a metric into the number on which the probability depends.
func (r Rule) settle(remoteness []float64) {
	if r.geometry == kernel.Hyperbolic && r.temperature > 0 {
		kernel.ExponentOf(remoteness, r.Scale)
	}
}

// probability returns the probability of an edge, given the logarithm of a settled q.
func (r Rule) probability(logRemoteness float64) float64 {
	switch {
	case r.temperature == 0 && logRemoteness > 0:
		return 0
	case r.logistic && r.temperature > 0:
		return 1 / (1 + fmath.Exp(logRemoteness/r.temperature))
	case logRemoteness <= 0:
		return 1
	}
	return fmath.Exp(-logRemoteness / r.temperature)
}

// roughProbability guesses the probability that two vertices at random positions are adjacent. It only
// sizes tasks.
func (r Rule) roughProbability(lightness, other float64) float64 {
	q, temperature := lightness*other*r.Scale, r.temperature
	switch r.geometry {
	case kernel.Hyperbolic:
		q, temperature = math.Sqrt(q), temperature/2
	case kernel.MaxNorm:
		q = math.Ldexp(q, -r.Axes)
	}
	if !(q > 1) {
		return 1
	}
	return min(1, fmath.Pow(min(q, math.MaxFloat64), -1/max(1, temperature))/max(math.Abs(1-min(temperature, 2)), 0.1))
}
