package volume

import (
	"math"
	"sync"

	"girg/internal/fmath"
)

// order is the number of points that stand for a function on [0, 1].
const order = 24

// piece is a smooth function on [0, 1], as its values at the Gauss-Legendre nodes.
type piece [order]float64

// at interpolates, by the barycentric formula.
func (p *piece) at(t float64) float64 {
	rule := gauss()
	var sum, total float64
	for i, node := range &rule.nodes {
		if t == node {
			return p[i]
		}
		share := rule.barycentric[i] / (t - node)
		sum += float64(share * p[i])
		total += share
	}
	return sum / total
}

func (p *piece) dot(other *piece) (sum float64) {
	for i := range p {
		sum += float64(p[i] * other[i])
	}
	return sum
}

// rule holds the nodes on [0, 1], with their weights for integration and for interpolation.
type rule struct{ nodes, weights, barycentric piece }

// gauss computes the rule itself, because a library's nodes may differ in the last bit between CPUs.
var gauss = sync.OnceValue(func() *rule {
	r := new(rule)
	sign := 1.0
	for i := range order {
		x := fmath.Sin(math.Pi * float64(2*i+1-order) / (2*order + 1))
		for range 5 { // Newton's method
			value, slope := legendre(x)
			x -= value / slope
		}
		_, slope := legendre(x)
		r.nodes[i] = (1 + x) / 2
		r.weights[i] = 1 / ((1 - float64(x*x)) * slope * slope)
		r.barycentric[i] = sign / math.Abs(slope)
		sign = -sign
	}
	return r
})

// legendre returns the Legendre polynomial of degree order, and its derivative.
func legendre(x float64) (value, slope float64) {
	previous, value := 1.0, x
	for n := 2; n <= order; n++ {
		previous, value = value, (float64(float64(2*n-1)*x*value)-float64(float64(n-1)*previous))/float64(n)
	}
	return value, order * (float64(x*value) - previous) / (float64(x*x) - 1)
}
