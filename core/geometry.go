package core

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"girg/core/bdf"
	"girg/core/model"
	"girg/internal/failure"
	"girg/internal/fmath"
	"girg/internal/kernel"
	"girg/internal/volume"
)

// geometry is what distance, space and dim come to.
type geometry struct {
	dim      int
	depth    int // D, the power of the distance
	norm     kernel.Geometry
	wraps    bool
	function *bdf.Function // nil where the norm is the distance
}

// adoptGeometry checks dim, distance, space and falloff.
func (m *Model) adoptGeometry() error {
	p := &m.params
	if m.hyperbolic() {
		m.geometry = geometry{dim: 1, depth: 1, norm: kernel.Hyperbolic, wraps: true}
		return nil
	}
	p.Space, p.Falloff = cmp.Or(p.Space, model.Torus), cmp.Or(p.Falloff, model.Power)
	if p.Space != model.Torus && p.Space != model.Cube {
		return failure.Invalidf(`space is %q, but must be "torus" or "cube"`, p.Space)
	}
	if p.Falloff != model.Power && p.Falloff != model.Logistic {
		return failure.Invalidf(`falloff is %q, but must be "power" or "logistic"`, p.Falloff)
	}
	m.wraps = p.Space == model.Torus
	name := strings.ToLower(strings.TrimSpace(cmp.Or(p.Distance, "max")))
	if name == "max" || name == "euclidean" || name == "min" {
		return m.adoptNamedDistance(name)
	}
	if !strings.ContainsAny(name, "(0123456789") {
		return failure.Invalidf(`distance is %.60q, but must be "max", "euclidean", "min" or a function such as "min(0, max(1, 2))"`,
			p.Distance)
	}
	if err := m.adoptFunction(p.Distance); err != nil {
		return err
	}
	p.Distance = m.function.String()
	if p.Dim != nil && *p.Dim != m.dim {
		return failure.Invalidf("dim is %d, but distance %q has %d coordinates", *p.Dim, p.Distance, m.dim)
	}
	p.Dim = new(m.dim)
	if m.depth == m.dim {
		m.function = nil
	}
	return nil
}

func (m *Model) adoptNamedDistance(name string) error {
	p := &m.params
	if p.Dim == nil {
		p.Dim = new(1)
		if n := cmp.Or(len(p.Weights), *cmp.Or(p.N, new(0))); n > 0 && len(p.Positions) > 0 && len(p.Positions)%n == 0 {
			p.Dim = new(len(p.Positions) / n)
		}
	}
	p.Distance, m.dim, m.depth = name, *p.Dim, *p.Dim
	switch {
	case m.dim < 1 || m.dim > maxDim:
		return failure.Invalidf("dim is %d, but must be from 1 to %d", m.dim, maxDim)
	case m.dim > 1 && name == "euclidean":
		m.norm = kernel.Euclidean
	case m.dim > 1 && name == "min":
		coordinates := make([]string, m.dim)
		for axis := range coordinates {
			coordinates[axis] = strconv.Itoa(axis)
		}
		return m.adoptFunction("min(" + strings.Join(coordinates, ",") + ")")
	}
	return nil
}

func (g *geometry) adoptFunction(expression string) (err error) {
	if g.function, err = bdf.Parse(expression); err == nil {
		g.dim, g.depth = g.function.Dim(), g.function.VolumetricDepth()
	}
	return err
}

// diameter returns the greatest distance in a GIRG.
func (g geometry) diameter() float64 {
	diameter := 1.0
	if g.wraps {
		diameter = 0.5
	}
	if g.norm == kernel.Euclidean {
		diameter *= math.Sqrt(float64(g.dim))
	}
	return diameter
}

// ballShare returns the chance that two uniform points of a GIRG lie within a distance, by
// y = D log(distance / diameter).
func (g geometry) ballShare() func(y float64) float64 {
	if g.norm == kernel.Euclidean {
		ball := volume.Euclidean(g.dim, g.wraps)
		return func(y float64) float64 { return ball(g.diameter() * fmath.Exp(y/float64(g.depth))) }
	}
	return func(y float64) float64 {
		within := fmath.Exp(y / float64(g.depth)) // the chance in one coordinate
		if !g.wraps {
			within *= 2 - within
		}
		if g.function != nil {
			return g.function.Probability(within)
		}
		share := within
		for range g.dim - 1 {
			share *= within
		}
		return share
	}
}

// terms returns the axes that each pass of the sampler searches by.
func (g geometry) terms() [][]int {
	if g.function != nil {
		return g.function.Terms()
	}
	axes := make([]int, g.dim)
	for axis := range axes {
		axes[axis] = axis
	}
	return [][]int{axes}
}
