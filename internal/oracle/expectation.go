package oracle

import (
	"maps"
	"math"
	"slices"

	"girg/core/model"
)

// EdgesGivenWeights returns the expected number of edges if the rule's vertices kept their weights or
// radii and took uniform positions. Its relative error is below 0.1%.
func (r *Rule) EdgesGivenWeights() (edges float64) {
	for _, count := range r.edgesByDecade() {
		edges += count
	}
	return edges
}

// ByDecade tests the number of edges in each decade of probability (of odds, where the falloff is logistic)
// against what uniform positions would give. It visits no pair but the edges, so it reaches the far tail
// of a large graph. It needs a space without borders, where any two pairs are independent.
func (r *Rule) ByDecade(edges []Pair) error {
	var counts []Count
	for _, mean := range r.edgesByDecade() {
		// The variance allows for the error of the integral.
		counts = append(counts, Count{Mean: mean, Variance: mean + mean*mean/1e6})
	}
	for _, e := range edges {
		counts[band(-r.Closeness(e.U, e.V)/r.params.Temperature)].Observed++
	}
	return Counts("decade", counts...)
}

// ByLength is ByDecade for classes of pairs whose distances, over their thresholds, lie within a third of an
// octave. At a high temperature that is far finer. It serves the cube too.
func (r *Rule) ByLength(edges []Pair) error {
	const classes, inside, steps = 600, 6, 12 // inside the threshold, and in a class
	pairsAbove, width, noise := r.girgPairs, float64(r.distance.Depth)*math.Ln2/3, 1e-6
	if r.params.Kind == model.HRG {
		pairsAbove, width = r.hrgPairs, math.Ln2/3
	} else if r.params.Space == model.Cube { // it matters how far from the border the weight happens to lie
		noise += r.weightConcentration()
	}
	above, counts := pairsAbove(), make([]Count, classes)
	all, sofar := above(math.Inf(-1)), 0.0
	for step := -10 * steps; step < classes*steps && sofar < all; step++ {
		closeness := width * (inside - float64(step+1)/steps)
		pairs := above(closeness)
		counts[max(0, step/steps)].Mean += (pairs - sofar) * r.falloff(closeness+width/steps/2)
		sofar = pairs
	}
	for _, e := range edges {
		counts[int(max(0, min(classes-1, inside-r.Closeness(e.U, e.V)/width)))].Observed++
	}
	// The longest pairs are few, and their number depends on the very lightest weights, which the groups blur.
	last := classes - 1
	for ; last > 0 && counts[last].Mean < counts[last-1].Mean/4+1; last-- {
		counts[last-1].Observed += counts[last].Observed
		counts[last-1].Mean += counts[last].Mean
	}
	// The sums over all longer classes notice a small error that many classes share.
	counts, longer := counts[:last+1], Count{}
	for _, c := range slices.Backward(counts) {
		longer.Observed, longer.Mean = longer.Observed+c.Observed, longer.Mean+c.Mean
		counts = append(counts, longer)
	}
	for i, c := range counts {
		counts[i].Variance = c.Mean + noise*c.Mean*c.Mean
	}
	return Counts("class of length", counts...)
}

// weightConcentration is one over the effective number of vertices.
func (r *Rule) weightConcentration() float64 {
	sum, squares := 0.0, 0.0
	for _, logWeight := range r.logWeights {
		share := math.Exp(logWeight / max(1, r.params.Temperature))
		sum, squares = sum+share, squares+share*share
	}
	return squares / (sum * sum)
}

// band is 0 for the pairs within the threshold, and the decade after that.
func band(logOddsAgainst float64) int {
	return int(max(0, min(decades+4, math.Ceil(logOddsAgainst/math.Ln10))))
}

// edgesByDecade integrates the probability over the distribution of closeness.
func (r *Rule) edgesByDecade() []float64 {
	pairsAbove, temperature := r.girgPairs, r.params.Temperature
	if r.params.Kind == model.HRG {
		pairsAbove = r.hrgPairs
	}
	above, edges := pairsAbove(), make([]float64, band(math.Inf(1))+1)
	if temperature == 0 {
		edges[0] = above(0)
		return edges
	}
	steps := 24 * int(math.Ceil(temperature)) // in a decade
	width := math.Ln10 / float64(steps)
	all, sofar := above(math.Inf(-1)), 0.0
	for step := -5 * steps; step <= len(edges)*steps && sofar < all; step++ {
		pairs := above(-temperature * width * float64(step))
		middle := width * (float64(step) - 0.5)
		edges[band(middle)] += (pairs - sofar) * r.falloff(-temperature*middle)
		sofar = pairs
	}
	return edges
}

// group stands for values that are nearly equal.
type group struct{ value, count float64 }

// grouper merges the values in each interval of its width into their mean.
type grouper struct {
	width  float64
	groups map[int]group
}

func (g grouper) add(value, count float64) {
	key := int(math.Floor(value / g.width))
	old := g.groups[key]
	g.groups[key] = group{old.value + (value-old.value)*count/(old.count+count), old.count + count}
}

func (g grouper) list() (groups []group) {
	for _, key := range slices.Sorted(maps.Keys(g.groups)) {
		groups = append(groups, g.groups[key])
	}
	return groups
}

// eachGroupPair visits the pairs of groups of the values, with the number of vertex pairs in each.
func eachGroupPair(values []float64, width float64, visit func(a, b, pairs float64)) {
	merged := grouper{width, map[int]group{}}
	for _, value := range values {
		merged.add(value, 1)
	}
	groups := merged.list()
	for i, a := range groups {
		for _, b := range groups[:i] {
			visit(a.value, b.value, a.count*b.count)
		}
		if a.count > 1 {
			visit(a.value, a.value, a.count*(a.count-1)/2)
		}
	}
}

// girgPairs returns the expected number of pairs above a closeness, as a function of it.
func (r *Rule) girgPairs() func(closeness float64) float64 {
	const width = 0.04
	products := grouper{width, map[int]group{}}
	eachGroupPair(r.logWeights, width, func(a, b, pairs float64) { products.add(a+b, pairs) })
	groups := products.list()
	return func(closeness float64) (pairs float64) {
		for _, g := range groups {
			pairs += g.count * r.distance.Volume(math.Exp((r.scale+g.value-closeness)/float64(r.distance.Depth)))
		}
		return pairs
	}
}

// hrgPairs is girgPairs for an HRG. It solves the formula of hyperbolicDistance for the angle.
func (r *Rule) hrgPairs() func(closeness float64) float64 {
	type ringPair struct{ radial, angular, count float64 }
	var rings []ringPair
	width := min(0.1, slices.Max(r.Radii)/100, r.scale/100+r.params.Temperature)
	eachGroupPair(r.Radii, width, func(a, b, pairs float64) {
		rings = append(rings, ringPair{math.Pow(math.Sinh((a-b)/2), 2), math.Sinh(a) * math.Sinh(b), pairs})
	})
	return func(closeness float64) (pairs float64) {
		reach := math.Pow(math.Sinh(max(0, r.scale/2-closeness)), 2)
		for _, ring := range rings {
			if room := reach - ring.radial; room >= ring.angular {
				pairs += ring.count
			} else if room > 0 {
				pairs += ring.count * math.Asin(math.Sqrt(room/ring.angular)) * (2 / math.Pi)
			}
		}
		return pairs
	}
}
