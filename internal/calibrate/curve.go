package calibrate

import (
	"math"
	"sync"

	"girg/internal/fmath"
)

// noise is the random term that a temperature T adds to the logarithm of a pair's threshold: T times an
// exponential number for the power falloff, and T times a logistic one for the logistic falloff.
type noise struct {
	temperature float64
	logistic    bool
}

// negligible reports whether the noise changes no expected degree visibly.
func (n noise) negligible() bool { return n.temperature < 1e-7 }

// tail returns the chance that the noise exceeds x.
func (n noise) tail(x float64) float64 {
	if n.logistic {
		return 1 / (1 + fmath.Exp(x/n.temperature))
	}
	return fmath.Exp(-max(0, x) / n.temperature)
}

func (n noise) density(x float64) float64 {
	e := fmath.Exp(-math.Abs(x) / n.temperature)
	if n.logistic {
		e /= (1 + e) * (1 + e)
	}
	return e / n.temperature
}

// Gauss-Legendre quadrature on [0, 1].
var (
	gaussNodes   = [...]float64{0.06943184420297371, 0.33000947820757187, 0.6699905217924281, 0.9305681557970262}
	gaussWeights = [...]float64{0.17392742256872692, 0.32607257743127305, 0.32607257743127305, 0.17392742256872692}
)

// mean returns the mean of share(y + noise). The share is 0 up to lo and 1 from hi on, and between them
// grows no faster than exp.
func (n noise) mean(share func(float64) float64, lo, hi, y float64) float64 {
	switch {
	case n.negligible() && y >= hi:
		return 1
	case n.negligible() && y <= lo:
		return 0
	case n.negligible():
		return share(y)
	}
	const reach = 12 // what lies further out is less than exp(-reach) of the result
	from, to := max(lo, y), hi
	if n.logistic {
		from = max(lo, min(y, hi)-min(reach*n.temperature, 64))
	}
	if n.temperature < 1 {
		to = min(hi, max(lo, y)+reach*n.temperature/(1-n.temperature))
	}
	sum := n.tail(hi - y)
	if from >= to {
		return sum
	}
	panels := max(2, int(math.Ceil((to-from)/min(1.5, 2.5*n.temperature))))
	width := (to - from) / float64(panels)
	for panel := range panels {
		for i, t := range gaussNodes {
			weight := gaussWeights[i]
			// The share may end like a square root, which a substitution straightens.
			if panel == 0 && from == lo {
				t, weight = float64(t*t), 2*t*weight
			} else if panel == panels-1 && to == hi {
				t, weight = 1-float64(t*t), 2*t*weight
			}
			x := from + float64((float64(panel)+t)*width)
			sum += float64(weight * width * n.density(x-y) * share(x))
		}
	}
	return sum
}

// Curve gives the edge probability of two vertices at uniform positions, by y, the logarithm of their
// threshold relative to the least that reaches everywhere. It is safe for concurrent use.
type Curve struct {
	noise
	share func(y float64) float64 // at temperature 0, for y < 0

	// The logarithm of the curve is tabulated, when needed, at y = -k |k| / knotDensity^2. That is finest
	// where the share has its kink.
	mutex sync.Mutex
	knots [2 * knotRange]float64 // 0 where unknown
}

const (
	knotDensity = 8
	knotRange   = 512
)

// NewCurve returns the curve of a share at a temperature.
func NewCurve(share func(y float64) float64, temperature float64, logistic bool) *Curve {
	return &Curve{noise: noise{temperature, logistic}, share: share}
}

// at needs the mutex.
func (c *Curve) at(y float64) float64 {
	if c.negligible() || (y >= 0 && !c.logistic) {
		return c.mean(c.share, math.Inf(-1), 0, y)
	}
	place := math.Copysign(min(math.Sqrt(math.Abs(y))*knotDensity, knotRange-4), -y)
	k := math.Floor(place)
	t := place - k
	a, b, d, e := c.knot(int(k)-1), c.knot(int(k)), c.knot(int(k)+1), c.knot(int(k)+2)
	inner := float64((b*(1-t))*((1+t)*(2-t))) + float64((d*t)*((1+t)*(2-t)))
	outer := float64(t * (1 - t) * (float64(a*(2-t)) + float64(e*(1+t))))
	return min(1, fmath.Exp(float64(inner*0.5)-outer/6))
}

func (c *Curve) knot(k int) float64 {
	entry := &c.knots[k+knotRange]
	if *entry == 0 {
		y := float64(-float64(k) * math.Abs(float64(k)) / (knotDensity * knotDensity))
		*entry = min(fmath.Log(max(c.mean(c.share, math.Inf(-1), 0, y), fmath.SmallestNormal)), -fmath.SmallestNormal)
	}
	return *entry
}
