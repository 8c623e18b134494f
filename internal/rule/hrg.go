package rule

import (
	"math"

	"girg/internal/fmath"
	"girg/internal/geometry"
	"girg/internal/kernel"
	"girg/internal/polar"
)

// hrg has the closeness (R - d) / 2 for the hyperbolic distance d, and the weights exp(-r / 2) of Bläsius
// et al., section 2.3.
//
// With S = 2 sinh r, and c the chord of the angle between u and v, the law of cosines reads
//
//	e^d = S_u S_v / 4 * (c^2 + 4 e^(-r_v) / S_v) + E,    E = e^(r_v - r_u) + e^(-r_u - r_v) - e^(-d).
//
// Since d >= |r_u - r_v|, E lies between 0 and e^(r_v - r_u) + 1. Times e^(-R), that is the product form.
type hrg struct {
	common
	radius float64
}

// HRG returns the rule of a hyperbolic random graph.
func HRG(radius, temperature float64) Rule {
	if temperature == 0 { // an exact tie is an edge
		radius = distanceOf(math.Sqrt(polar.TieMargin) * fmath.Sinh(radius/2))
	}
	return &hrg{common{geometry.Circle(), Falloff{temperature, true}, float64(-radius/2) - math.Ln2}, radius}
}

// Closeness uses sinh^2(d / 2) = sinh^2((r_u - r_v) / 2) + sinh r_u sinh r_v c^2 / 4, in which nothing
// cancels, as the textbook formula does at large radii.
func (r *hrg) Closeness(u, v, chord float64) float64 {
	radial := fmath.Sinh(u - v)
	angular := float64(fmath.Sinh(-2*u)*chord) * float64(fmath.Sinh(-2*v)*chord) / 4
	return (r.radius - distanceOf(math.Sqrt(float64(radial*radial)+float64(angular)))) / 2
}

// distanceOf returns d, given sinh(d / 2).
func distanceOf(s float64) float64 {
	return float64(2 * fmath.Log1p(s+s*s/(1+math.Sqrt(1+float64(s*s)))))
}

// innermost is the least radius of the product form, which divides by S. Moving a vertex out to it changes
// a ratio by less than 1e-6, by the triangle inequality.
const innermost = 0x1p-20

func (r *hrg) LogInverseWeight(logWeight float64) float64 {
	return float64(fmath.Log(2*fmath.Sinh(max(-2*logWeight, innermost))) / 2)
}

func (r *hrg) Excess(lightest, heaviest float64) float64 {
	return math.Sqrt(fmath.Exp(2*(heaviest-lightest))+1) * fmath.Exp(-r.radius/2)
}

// S is e^r (1 - e^(-2r)). Beyond the outer radius the second factor is 1 within 1e-6, and beyond the inner
// one it does not cancel.
const inner, outer = 1, 7

func (r *hrg) Describe(inverseWeights, heights []float32, logWeights []float64, logUnit float64) {
	kernel.RoughExp(inverseWeights, logWeights, -1, -logUnit)
	kernel.RoughExp(heights, logWeights, 4, 2*math.Ln2)
	for i, logWeight := range logWeights {
		switch {
		case logWeight <= -outer/2.:
		case logWeight <= -inner/2.:
			factor := 1 - float64(float64(heights[i])/4)
			inverseWeights[i], heights[i] = inverseWeights[i]*float32(math.Sqrt(factor)), heights[i]/float32(factor)
		default:
			radius := max(-2*logWeight, innermost)
			inverseWeights[i] = float32(fmath.Exp(r.LogInverseWeight(logWeight) - logUnit))
			heights[i] = float32(4 / fmath.Expm1(2*radius))
		}
	}
}
