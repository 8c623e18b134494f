package calibrate

import (
	"math"

	"girg/internal/fmath"
)

// circle is a number of vertices at one radius, with what the hyperbolic law of cosines needs of it.
type circle struct {
	count, radius   float64
	exp, expInverse float64 // exp(radius) and exp(-radius)
	csch            float64 // 1 / sinh(radius)
}

func newCircle(count, radius float64) circle {
	// Nearer to the centre the law of cosines becomes 0 / 0, and no distance changes visibly.
	const centre = 1e-11
	exp := fmath.Exp(max(radius, centre))
	return circle{count, max(radius, centre), exp, 1 / exp, 2 / (exp - 1/exp)}
}

// shareWithin returns the chance that two vertices at a uniform angle t lie within a distance d, given exp(d).
// It solves cosh d = cosh(r1 - r2) + 2 sinh r1 sinh r2 sin^2(t / 2), with the difference of the hyperbolic
// cosines in factors, which neither cancel nor overflow.
func shareWithin(a, b *circle, expDistance float64) float64 {
	one, other := expDistance-float64(b.exp*a.expInverse), 1-a.exp*b.expInverse/expDistance
	if one <= 0 || other <= 0 {
		return 0
	}
	squaredSine := one * a.csch * b.csch * other / 4
	if squaredSine >= 1 {
		return 1
	}
	return angleShare(math.Sqrt(squaredSine))
}

// pairProbability returns the edge probability of two vertices at a uniform angle, at a positive temperature.
// It integrates over half of the threshold distance, which is half of the disk's radius plus the noise.
func pairProbability(a, b *circle, diskRadius float64, n noise) float64 {
	lo, hi, y := float64(math.Abs(a.radius-b.radius)/2), float64((a.radius+b.radius)/2), float64(diskRadius/2)
	sum := n.tail(hi - y)
	from, to := n.window(lo, hi, y)
	if from >= to {
		return sum
	}
	panels := max(2, int(math.Ceil((to-from)/n.panelWidth())))
	width := (to - from) / float64(panels)
	for index := range panels {
		rule := &gaussLegendre
		if index == 0 && from == lo {
			rule = &rootAtStart
		} else if index == panels-1 && to == hi {
			rule = &rootAtEnd
		}
		for _, point := range rule {
			x := from + float64((float64(index)+point.node)*width)
			sum += float64(point.weight * width * n.density(x-y) * shareWithin(a, b, fmath.Exp(x+x)))
		}
	}
	return sum
}

// angleShare returns t / pi, given sin(t / 2), within 1e-6 (relative).
func angleShare(sine float64) float64 {
	if sine <= 0.5 {
		return float64(asin(sine) * (2 / math.Pi))
	}
	return 1 - float64(asin(math.Sqrt(max(0, 1-sine)/2))*(4/math.Pi))
}

// asin sums the Taylor series, for x <= 1/2. The even and the odd terms are two chains, which halves the latency.
func asin(x float64) float64 {
	x2 := float64(x * x)
	x4 := float64(x2 * x2)
	even := 1 + float64(x4*(3./40+float64(x4*(35./1152+float64(x4*(231./13312))))))
	odd := 1./6 + float64(x4*(5./112+float64(x4*(63./2816+float64(x4*(143./10240))))))
	return x * (even + float64(x2*odd))
}
