// Package volume gives the distribution of the Euclidean distance between two uniform points.
//
// The distance in one coordinate, in units of its maximum, has the density 1 on the torus and 2(1 - x) in
// the cube. Let F_d(s) be the chance that d squares of it sum to at most s. Up to s = 1 the ball neither
// wraps nor leaves the cube, and F_d is a polynomial in the radius. Beyond, it comes from
//
//	F_d(s) = integral over x from 0 to 1 of density(x) F_{d-1}(s - x^2).
//
// F_d has a kink at every integer k, but F_d(k + t^2) is analytic for t in [0, 1]. A few values of each
// such piece therefore fix it to many digits, and the integral is a linear map on those values.
package volume

import (
	"math"
	"sync"
)

// MaxDim is the highest dimension.
const MaxDim = 32

// Euclidean returns the function that gives the chance for two uniform points of the unit torus or cube to
// lie within a radius of each other. Its relative error is below 1e-8 down to underflow, it is monotone
// up to that error, and it has the same bits on every CPU. The dimension must be from 1 to MaxDim.
func Euclidean(dim int, torus bool) func(radius float64) float64 {
	space := cubeSpace
	if torus {
		space = torusSpace
	}
	coefficients := space.polynomial(dim)
	pieces := sync.OnceValue(func() []piece { return space.pieces()[dim] })
	return func(radius float64) float64 {
		r := float64(radius * space.scale)
		s := float64(r * r)
		switch {
		case r <= 0:
			return 0
		case r < 1:
			return min(1, float64(horner(coefficients, r)*power(r, dim)))
		case s < float64(dim):
			k := math.Floor(s)
			return min(1, pieces()[int(k)].at(math.Sqrt(s-k)))
		default:
			return min(1, r) // 1, or the NaN that came in
		}
	}
}

// space is the law of the distance in one coordinate: scale times it has the density
// constant + slope*x on [0, 1].
type space struct {
	scale, constant, slope float64
	pieces                 func() [][]piece // by dimension, then by the integer part of s
}

var (
	torusSpace = newSpace(2, 1, 0)
	cubeSpace  = newSpace(1, 2, -2)
)

func newSpace(scale, constant, slope float64) *space {
	s := &space{scale: scale, constant: constant, slope: slope}
	s.pieces = sync.OnceValue(s.convolve)
	return s
}

// polynomial returns the coefficients of F_dim(r^2) / r^dim for r <= 1. Over the ball's positive orthant,
// a product of k coordinates integrates to (sqrt(pi)/2)^(dim-k) 2^-k r^(dim+k) / Gamma((dim+k)/2 + 1).
func (s *space) polynomial(dim int) []float64 {
	var coefficients []float64
	for k, binomial := 0, 1; k <= dim && (k == 0 || s.slope != 0); k, binomial = k+1, binomial*(dim-k)/(k+1) {
		factors := power(s.constant*math.SqrtPi/2, dim-k) * power(s.slope/2, k)
		coefficients = append(coefficients, float64(binomial)*factors/halfFactorial(dim+k))
	}
	return coefficients
}

// convolve returns the pieces of F_d for every d.
func (s *space) convolve() [][]piece {
	// At s = k + t^2, an x below t stays in piece k, and a larger one reaches into piece k - 1.
	var same, previous [order]piece
	var one piece
	for i, t := range gauss().nodes {
		one[i] = 1
		same[i] = s.arcWeights(t, 0, 1)
		rho := math.Sqrt(1 + float64(t*t))
		previous[i] = s.arcWeights(rho, t/(rho+1), 1/(rho+t))
	}
	byDim := [][]piece{{one}} // each list ends with the piece from s = d on
	for d := 1; d <= MaxDim; d++ {
		lower, pieces := byDim[d-1], make([]piece, d, d+1)
		for k := range pieces {
			for i := range order {
				pieces[k][i] = same[i].dot(&lower[k])
				if k > 0 {
					pieces[k][i] += previous[i].dot(&lower[k-1])
				}
			}
		}
		byDim = append(byDim, append(pieces, one))
	}
	return byDim
}

// arcWeights returns the weights that take a piece p to the integral of density(x) p(u) dx along an arc of
// the circle x^2 + u^2 = rho^2. The parameter q = x / (rho + u) keeps square roots out of the integrand.
func (s *space) arcWeights(rho, fromQ, toQ float64) (weights piece) {
	rule := gauss()
	for i, node := range rule.nodes {
		q := fromQ + float64(node*(toQ-fromQ))
		q2 := float64(q * q)
		x, u := rho*q/(1+q2)*2, rho*(1-q2)/(1+q2)
		dx := rule.weights[i] * (toQ - fromQ) * u / (1 + q2) * 2
		mass := dx * (s.constant + float64(s.slope*x))
		for j := range weights {
			var unit piece
			unit[j] = 1
			weights[j] += float64(mass * unit.at(u))
		}
	}
	return weights
}

func horner(coefficients []float64, x float64) (value float64) {
	for i := len(coefficients) - 1; i >= 0; i-- {
		value = float64(value*x) + coefficients[i]
	}
	return value
}

func power(x float64, n int) float64 {
	result := 1.0
	for ; n > 0; n, x = n/2, x*x {
		if n%2 == 1 {
			result *= x
		}
	}
	return result
}

// halfFactorial returns Gamma(n/2 + 1).
func halfFactorial(n int) float64 {
	result := 1.0
	if n%2 == 1 {
		result = math.SqrtPi
	}
	for ; n > 0; n -= 2 {
		result *= float64(n) / 2
	}
	return result
}
