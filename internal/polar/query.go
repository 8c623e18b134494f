package polar

import (
	"math"

	"girg/internal/fmath"
	"girg/internal/random"
)

// TieMargin widens a threshold on the spread by more than any rounding error, so that a point exactly at
// the threshold is inside, here as in the sampler.
const TieMargin = 1 + 1e-10

// Within calls found with the id of each point at most the given distance from the center.
func (t *Tree) Within(center Point, distance float64, found func(id int)) {
	t.root.within(center, TieMargin*spreadOf(min(distance, 2*MaxRadius+1)), found)
}

func (c *cell) within(center Point, limit float64, found func(id int)) {
	if c.count == 0 {
		return
	}
	// The angular part is the cheaper, and mostly decides.
	if angular := c.bounds.angularSpread(center); angular > limit || angular+c.bounds.radialSpread(center) > limit {
		return
	}
	for i := range c.entries {
		e := &c.entries[i]
		if center.angularSpread(e.sinh, angleBetween(center.Angle, e.Angle)) <= limit && center.spread(e.Point) <= limit {
			found(e.id)
		}
	}
	if c.children != nil {
		for i := range c.children {
			c.children[i].within(center, limit, found)
		}
	}
}

// Neighbors calls found with the id of each point that the edge rule of an HRG joins to the center. At a
// positive temperature that is each point independently, with the chance 1 / (1 + exp((d - radius) / 2T)).
func (t *Tree) Neighbors(center Point, radius, temperature float64, key random.Key, found func(id int)) {
	if temperature == 0 {
		t.Within(center, radius, found)
		return
	}
	j := jumper{center: center, radius: radius, temperature: temperature, random: random.Stream{Key: key}}
	j.wind()
	j.visit(&t.root, found)
}

// jumper makes geometric jumps over the cells. Each point of a cell takes up a length on one line, the
// cell's bound on the odds of an edge, and is a candidate if a Poisson process of rate 1 hits it. That has
// the chance 1 - exp(-odds), which is no less than odds / (1 + odds), the chance of an edge. A cell
// without a hit costs one subtraction, however many points it holds, and no cell is left out.
type jumper struct {
	center              Point
	radius, temperature float64
	random              random.Stream
	untilHit            float64
}

func (j *jumper) wind() { j.untilHit = -fmath.Log(j.random.Float64()) }

func (j *jumper) logOdds(distance float64) float64 { return (j.radius - distance) / 2 / j.temperature }

// oddsBound holds for every point of a box. It rests on exp(d) >= 1 + 4 sinh^2(d/2).
func (j *jumper) oddsBound(b *box) float64 {
	return expAbove(j.logOdds(max(b.radialGap(j.center), logBelow(1+float64(4*b.angularSpread(j.center))))))
}

// logBelow and expAbove follow the chords between the powers of 2, which are within 0.06 and 7%.
func logBelow(x float64) float64 {
	return float64(float64(int64(math.Float64bits(x))-1023<<52) * (math.Ln2 / (1 << 52)))
}

func expAbove(x float64) float64 {
	return math.Float64frombits(uint64(int64(max(-1022, min(x*math.Log2E, 1023))*(1<<52)) + 1023<<52))
}

func (j *jumper) visit(c *cell, found func(id int)) {
	if c.count == 0 {
		return
	}
	bound := j.oddsBound(&c.bounds)
	// Four tighter bounds cost less than a candidate.
	if c.children != nil && bound*float64(c.count) > 0.5 {
		for i := range c.children {
			j.visit(&c.children[i], found)
		}
		return
	}
	for rank := 0; rank < c.count; rank++ {
		skipped, left := j.untilHit/bound, float64(c.count-rank)
		if !(skipped < left) {
			j.untilHit = max(0, j.untilHit-float64(left*bound))
			return
		}
		rank += int(skipped)
		e := c.nth(rank)
		chance := 1 / (1 + fmath.Exp(-j.logOdds(distanceOf(j.center.spread(e.Point)))))
		if j.random.Float64()*-fmath.Expm1(-bound) < chance {
			found(e.id)
		}
		j.wind()
	}
}
