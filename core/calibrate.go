package core

import (
	"context"
	"fmt"

	"girg/internal/calibrate"
	"girg/internal/mem"
	"girg/internal/parallel"
)

// Calibrate returns the constant or radius that the seed's graph has. It samples no edges, unless it
// solves for a degree with supplied positions or angles, which takes a few counting passes.
func (m *Model) Calibrate(ctx context.Context, seed uint64) (parameter float64, err error) {
	err = m.withDraw(ctx, seed, func(d *draw) error {
		parameter = d.parameter
		return nil
	})
	return parameter, err
}

// withDraw calls use with the calibrated draw of a seed.
func (m *Model) withDraw(ctx context.Context, seed uint64, use func(*draw) error) error {
	return parallel.Guard(func() error {
		d := m.newDraw(seed)
		defer d.close()
		if err := d.calibrate(ctx); err != nil {
			return err
		}
		return use(d)
	})
}

// calibrate settles the parameter and the expected degree.
func (d *draw) calibrate(ctx context.Context) (err error) {
	p := &d.params
	if p.Constant != nil {
		d.parameter = *p.Constant
	} else if p.Radius != nil {
		d.parameter = *p.Radius
	}
	if err = ctx.Err(); err != nil || d.n < 2 {
		return err
	}
	equation, err := d.degreeEquation(ctx)
	if err != nil {
		return err
	}
	if p.AvgDegree == nil {
		if d.degree, err = equation.Degree(ctx, d.parameter); err != nil {
			return err
		}
		return d.checkResolution(d.degree)
	}
	var survey calibrate.Survey
	if d.positions != nil {
		what := fmt.Sprintf("calibrating %d vertices", d.n)
		if err = mem.Check(d.storageBytes(), what); err != nil {
			return err
		}
		survey = func(parameter, logBoost, limit float64) (float64, error) {
			if err := d.store(ctx, parameter); err != nil {
				return 0, err
			}
			return d.survey(ctx, parameter, logBoost, limit)
		}
	}
	d.degree = *p.AvgDegree
	d.parameter, err = equation.Solve(ctx, d.degree, survey)
	return err
}

// degreeEquation returns what ties the expected degree of these vertices to the constant or radius.
func (d *draw) degreeEquation(ctx context.Context) (*calibrate.Equation, error) {
	switch {
	case d.hyperbolic() && d.people == nil:
		return calibrate.SuppliedHRG(ctx, d.values, d.curve)
	case d.hyperbolic():
		quantiles := quantileAtoms(d.people)
		radiiAt := func(radius float64) calibrate.Atoms { return atomsUnder(d.law(radius), quantiles) }
		return calibrate.DrawnHRG(radiiAt, d.curve, d.n), nil
	case d.people == nil:
		weights, err := calibrate.OfWeights(ctx, d.values)
		if err != nil {
			return nil, err
		}
		return calibrate.GIRG(weights, d.curve, d.n, d.depth, d.diameter()), nil
	default:
		weights := atomsUnder(d.law(0), quantileAtoms(d.people))
		return calibrate.GIRG(weights, d.curve, d.n, d.depth, d.diameter()), nil
	}
}
