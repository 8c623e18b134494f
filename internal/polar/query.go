package polar

import (
	"girg/internal/fmath"
	"girg/internal/random"
)

// Within calls found with the id of each point at most the given distance from the center.
func (t *Tree) Within(center Point, distance float64, found func(id int)) {
	t.root.within(center, spreadOf(min(distance, 2*MaxRadius+1)), found)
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

func (j *jumper) odds(spread float64) float64 {
	return fmath.Exp((j.radius - distanceOf(spread)) / 2 / j.temperature)
}

func (j *jumper) visit(c *cell, found func(id int)) {
	if c.count == 0 {
		return
	}
	bound := j.odds(c.bounds.angularSpread(j.center) + c.bounds.radialSpread(j.center))
	// Four tighter bounds cost about as much as two candidates.
	if c.children != nil && bound*float64(c.count) > 2 {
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
		chance := 1 / (1 + 1/j.odds(j.center.spread(e.Point)))
		if j.random.Float64()*-fmath.Expm1(-bound) < chance {
			found(e.id)
		}
		j.wind()
	}
}
