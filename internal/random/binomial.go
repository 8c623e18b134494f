package random

import (
	"math"
	"math/bits"

	"girg/internal/fmath"
)

// Up to this many coins it is quicker to toss each.
const tossLimit = 1024

// Heads returns how many of n fair coins show heads.
func (s *Stream) Heads(n int) int {
	if n > tossLimit {
		return s.headsByRejection(float64(n))
	}
	heads := 0
	for ; n >= 64; n -= 64 {
		heads += bits.OnesCount64(s.Uint64())
	}
	return heads + bits.OnesCount64(s.Uint64()&(1<<n-1))
}

// Binomial returns how many of n uniform numbers lie below p. It compares them with p one binary digit
// at a time, so it is exact for every n and p.
func (s *Stream) Binomial(n int, p float64) int {
	if p >= 1 {
		return n
	}
	below := 0
	for n > 0 && p > 0 {
		zeros := s.Heads(n)
		if p += p; p >= 1 {
			below, n, p = below+zeros, n-zeros, p-1
		} else {
			n = zeros
		}
	}
	return below
}

// Below returns a uniform integer in [0, n), by Lemire's rejection.
func (s *Stream) Below(n int) int {
	for {
		high, low := bits.Mul64(s.Uint64(), uint64(n))
		if low >= uint64(n) || low >= -uint64(n)%uint64(n) {
			return int(high)
		}
	}
}

// headsByRejection is the transformed rejection of Hörmann (1993), "The generation of binomial random
// variates", at p = 1/2.
func (s *Stream) headsByRejection(n float64) int {
	deviation := float64(0.5 * math.Sqrt(n))
	b := 1.15 + float64(2.53*deviation)
	a := -0.0823 + float64(0.0248*b)
	middle := float64(0.5 * (n + 1))
	for {
		u, v := s.Float64()-0.5, s.Float64()
		rim := 0.5 - math.Abs(u)
		k := math.Floor(float64(((a+a)/rim+b)*u) + middle)
		if rim >= 0.07 && v <= 0.92-4.2/b {
			return int(k)
		}
		if k <= 0 || k >= n { // less likely than 2^-1024
			continue
		}
		height := v * (2.83 + 5.1/b) * deviation / (a/(rim*rim) + b)
		if fmath.Log(height) <= logMass(n, k)-logMass(n, math.Floor(middle)) {
			return int(k)
		}
	}
}

// logMass returns the logarithm of n choose k, less a term in n alone. Differences of log-factorials
// would cancel for large n.
func logMass(n, k float64) float64 {
	x := (k + k - n) / n
	logSpread := fmath.Log1p(-float64(x * x))
	deviance := logSpread + float64(x*(fmath.Log1p(x)-fmath.Log1p(-x)))
	return -float64(0.5*(float64(n*deviance)+logSpread)) - stirlingError(k) - stirlingError(n-k)
}

// stirlingError returns what Stirling's formula lacks of log k!.
func stirlingError(k float64) float64 { return (1./12 - (1./360-1/(1260*k*k))/(k*k)) / k }
