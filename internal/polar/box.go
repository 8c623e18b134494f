package polar

import (
	"math"

	"girg/internal/fmath"
)

// box bounds a set of points.
type box struct {
	region
	minSinh float64 // of minRadius
}

// emptyBox bounds no points.
var emptyBox = box{region{math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)}, math.Inf(1)}

func boxOf(p Point) box { return box{region{p.Radius, p.Radius, p.Angle, p.Angle}, p.sinh} }

func (b *box) include(other box) {
	if other.minRadius < b.minRadius {
		b.minRadius, b.minSinh = other.minRadius, other.minSinh
	}
	b.maxRadius = max(b.maxRadius, other.maxRadius)
	b.minAngle, b.maxAngle = min(b.minAngle, other.minAngle), max(b.maxAngle, other.maxAngle)
}

func (b *box) isPoint() bool { return b.minRadius == b.maxRadius && b.minAngle == b.maxAngle }

// slack shrinks a lower bound by more than the error of fmath.
const slack = 1 - 1e-9

func (b *box) radialGap(p Point) float64 { return max(0, b.minRadius-p.Radius, p.Radius-b.maxRadius) }

// radialSpread and angularSpread add up to a lower bound on the spread between p and any point of the box.
func (b *box) radialSpread(p Point) float64 {
	if gap := b.radialGap(p); gap > 0 {
		return float64(slack * spreadOf(gap))
	}
	return 0
}

func (b *box) angularSpread(p Point) float64 {
	if b.minAngle <= p.Angle && p.Angle <= b.maxAngle {
		return 0
	}
	gap := min(angleBetween(p.Angle, b.minAngle), angleBetween(p.Angle, b.maxAngle))
	return float64(slack * p.angularSpread(b.minSinh, gap))
}

// region is a range of radii and of angles.
type region struct{ minRadius, maxRadius, minAngle, maxAngle float64 }

func disk(radius float64) region { return region{maxRadius: radius, maxAngle: fmath.Tau} }

// quarters cuts a region into four of equal probability mass (lemma 1), for radii with the density
// sinh(alpha r). They are ordered by angle, then by radius.
//
// The paper always halves both ranges, so that a query crosses sqrt(n) ever thinner rings. A region is cut
// into four sectors instead once a cut by radius would separate nothing that a query tells apart: when it is
// wider than it is high, and the angle that a ball covers changes by less than a factor of 2 across it.
func (r region) quarters(alpha float64) [4]region {
	width, height := r.maxAngle-r.minAngle, r.maxRadius-r.minRadius
	halves := r.sectors()
	const narrowest = 0x1p-48 // a few units in the last place of an angle
	if height < 2*math.Ln2 && height < width*fmath.Sinh(r.minRadius) && width > narrowest {
		first, second := halves[0].sectors(), halves[1].sectors()
		return [4]region{first[0], first[1], second[0], second[1]}
	}
	quarters := [4]region{halves[0], halves[0], halves[1], halves[1]}
	median := medianRadius(r.minRadius, r.maxRadius, alpha)
	quarters[0].maxRadius, quarters[1].minRadius = median, median
	quarters[2].maxRadius, quarters[3].minRadius = median, median
	return quarters
}

func (r region) sectors() [2]region {
	halves := [2]region{r, r}
	middle := float64((r.minAngle + r.maxAngle) / 2)
	halves[0].maxAngle, halves[1].minAngle = middle, middle
	return halves
}

// medianRadius is equation 3, acosh((cosh(alpha low) + cosh(alpha high)) / 2) / alpha, in forms that neither
// cancel nor overflow.
func medianRadius(low, high, alpha float64) float64 {
	median := high + fmath.Log((1+fmath.Exp(float64(alpha*(low-high))))/2)/alpha
	if alpha*high < 40 {
		median = distanceOf(float64((spreadOf(float64(alpha*low))+spreadOf(float64(alpha*high)))/2)) / alpha
	}
	return max(low, min(median, high))
}
