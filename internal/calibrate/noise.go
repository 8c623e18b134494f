package calibrate

import (
	"math"

	"girg/internal/fmath"
)

// noise is the random term that a temperature T adds to the logarithm of a pair's threshold: T times an
// exponential number for the power falloff, and T times a logistic one for the logistic falloff. An edge
// probability is the mean over the noise of the probability at temperature 0, which is called the share.
type noise struct {
	temperature float64
	logistic    bool
}

// negligible reports whether the noise changes no expected degree visibly.
func (n noise) negligible() bool { return n.temperature < 1e-9 }

// tail returns the chance that the noise exceeds x.
func (n noise) tail(x float64) float64 {
	if n.logistic {
		return 1 / (1 + fmath.Exp(x/n.temperature))
	}
	return fmath.Exp(-max(0, x) / n.temperature)
}

func (n noise) density(x float64) float64 {
	exponent := -math.Abs(x) / n.temperature
	if exponent < -fmath.MaxExponent {
		return 0
	}
	e := fmath.ExpInRange(exponent)
	if n.logistic {
		return e / ((1 + e) * (1 + e) * n.temperature)
	}
	return e / n.temperature
}

// window returns the range of x = y + noise that matters to the mean of a share, which is 0 up to lo and 1
// from hi on, and which grows no faster than exp once it has left 0.
func (n noise) window(lo, hi, y float64) (from, to float64) {
	const reach = 11 // what lies further out is less than exp(-reach) of the result
	from, to = max(lo, y), hi
	if n.logistic {
		from = max(lo, min(y, hi)-min(reach*n.temperature, 64))
	}
	if n.temperature < 1 {
		to = min(hi, max(lo, y)+reach*n.temperature/(1-n.temperature))
	}
	return from, to
}

// panelWidth is the width over which one panel integrates a share times the density.
func (n noise) panelWidth() float64 { return min(1.5, 3*n.temperature) }

// panel is a quadrature rule on [0, 1].
type panel [4]struct{ node, weight float64 }

var (
	gaussLegendre = panel{
		{0.06943184420297371, 0.17392742256872692}, {0.33000947820757187, 0.32607257743127305},
		{0.6699905217924281, 0.32607257743127305}, {0.9305681557970262, 0.17392742256872692},
	}
	// A share may begin and end like a square root, which substituting t^2 for the distance from that end
	// straightens.
	rootAtStart, rootAtEnd = substitutedPanels()
)

func substitutedPanels() (start, end panel) {
	for i, point := range gaussLegendre {
		start[i].node, start[i].weight = float64(point.node*point.node), 2*point.node*point.weight
		end[i].node, end[i].weight = 1-start[i].node, start[i].weight
	}
	return start, end
}
