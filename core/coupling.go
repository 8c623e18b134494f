package core

import (
	"math"

	"girg/core/graph"
	"girg/core/model"
	"girg/internal/failure"
	"girg/internal/fmath"
	"girg/internal/mem"
)

// FromHRG returns the GIRG that is coupled to a sampled hyperbolic graph (Bläsius, Friedrich, Katzmann,
// Meyer, Penschuck and Weyand, section 2.3): weights exp((R - r) / 2), positions angle / 2 pi, the same
// temperature and the logistic falloff. Its constant is n exp(-R / 2) / pi, unless avgDegree is not nil.
func FromHRG(g *graph.Graph, avgDegree *float64) (*Model, error) {
	if g == nil || g.Origin == nil || g.Origin.Params.Kind != model.HRG || len(g.Radii) != g.N || len(g.Angles) != g.N {
		return nil, failure.Invalidf("the graph must be a sample of an HRG, with its radii, angles and radius")
	}
	p, radius := model.Params{AvgDegree: avgDegree, Falloff: model.Logistic}, g.Origin.Radius
	p.PLE, p.Temperature = g.Origin.Params.PLE, g.Origin.Params.Temperature
	if avgDegree == nil {
		p.Constant = new(float64(max(1, g.N)) * fmath.Exp(-radius/2) / math.Pi)
	}
	both, err := mem.Make[float64](2 * g.N)
	if err != nil {
		return nil, err
	}
	defer mem.Free(both)
	p.Weights, p.Positions = both[:g.N], both[g.N:]
	for v := range g.N {
		p.Weights[v], p.Positions[v] = fmath.Exp((radius-g.Radii[v])/2), g.Angles[v]/fmath.Tau
	}
	return New(p)
}
