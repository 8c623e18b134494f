package core

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"girg/internal/calibrate"
	"girg/internal/failure"
	"girg/internal/fmath"
	"girg/internal/mem"
	"girg/internal/parallel"
)

const (
	// The searches aim this near the degree, and settle for the second figure where they can get no nearer.
	uniformAim, uniformTolerance = 1e-4, 3e-3
	surveyAim, surveyTolerance   = 2e-3, 1e-2
	// surveyEdges makes a survey's standard error 0.15%.
	surveyEdges = 450_000
	// maxLog bounds the logarithms of a constant and of the q that it gives.
	maxLog = 690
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
	switch {
	case d.people != nil:
		d.atoms = calibrate.OfPopulation(d.people)
	case d.hyperbolic():
		d.atoms, err = calibrate.OfValues(ctx, d.values, calibrate.Radii)
	default:
		d.atoms, err = calibrate.OfValues(ctx, d.values, calibrate.Weights)
	}
	if err != nil {
		return err
	}
	k := d.newKnob(ctx)
	if p.AvgDegree != nil {
		d.degree = *p.AvgDegree
		err = d.solve(ctx, k)
	} else if d.degree, err = k.Degree(k.settingOf(d.parameter)); err == nil {
		err = d.checkResolution(d.degree)
	}
	if err == nil && k.settingOf(d.parameter) < k.overflowsBelow {
		return failure.Invalidf("constant %.3g is too fine for float64 with these weights and this temperature: it must be at least %.3g",
			d.parameter, k.parameterAt(k.overflowsBelow))
	}
	return err
}

// knob maps the constant or radius to a setting, with which the degree grows. Its search has the degree
// at uniform positions.
type knob struct {
	calibrate.Search
	parameterAt, settingOf func(float64) float64
	complete               float64 // a setting at which every pair is an edge, or Hi
	overflowsBelow         float64
}

func (d *draw) newKnob(ctx context.Context) knob {
	if d.hyperbolic() {
		return d.radiusKnob(ctx)
	}
	weights, temperature := d.atoms, d.params.Temperature
	if d.people != nil {
		weights = weights.Under(d.law(0))
	}
	degree, logN := calibrate.GIRGDegree(weights, d.curve), fmath.Log(float64(d.n))
	everywhere := logN + float64(float64(d.depth)*fmath.Log(d.diameter()))
	lightest := fmath.Log(slices.Min(weights.Values))
	k := knob{parameterAt: fmath.Exp, settingOf: fmath.Log, overflowsBelow: math.Inf(-1)}
	k.Search = calibrate.Search{
		Degree: func(x float64) (float64, error) { return degree(x - everywhere), ctx.Err() },
		Lo:     -maxLog, Hi: maxLog, Slope: 1 / max(1, temperature),
	}
	k.complete = min(k.Hi, everywhere-lightest-lightest+1+float64(20*temperature))
	if d.params.AvgDegree != nil {
		k.Start = everywhere - lightest - lightest - 2 + fmath.Log(*d.params.AvgDegree/float64(d.n))/k.Slope
	}
	// A q that overflows means no edge. That is wrong only if such a q is still likely, or a hub makes up for it.
	if temperature > 10 || slices.Max(weights.Values) > 1e100 {
		k.overflowsBelow = everywhere - lightest - min(0, lightest) - maxLog
		k.Lo = max(k.Lo, min(k.overflowsBelow+1e-6, k.Hi))
	}
	return k
}

func (d *draw) radiusKnob(ctx context.Context) knob {
	temperature, sign := d.params.Temperature, 1.0
	if d.people != nil { // drawn radii move outwards as the disk grows, which lowers the degree
		sign = -1
	}
	fineRadii := sync.OnceValues(func() (calibrate.Atoms, error) { return calibrate.OfValues(ctx, d.values, calibrate.FineRadii) })
	signed := func(x float64) float64 { return sign * x }
	k := knob{parameterAt: signed, settingOf: signed, overflowsBelow: math.Inf(-1)}
	k.Search = calibrate.Search{
		Degree: func(x float64) (_ float64, err error) {
			radii := d.atoms
			if d.people != nil {
				radii = radii.Under(d.law(-x))
			} else if calibrate.IsSharp(x, temperature) {
				if radii, err = fineRadii(); err != nil {
					return 0, err
				}
			}
			return calibrate.HRGDegree(radii, d.curve, signed(x)), ctx.Err()
		},
		Lo: leastRadius, Hi: maxRadius, Slope: 0.5 / max(1, temperature),
	}
	if d.people == nil {
		k.Start = slices.Max(d.atoms.Values)
		k.complete = min(k.Hi, k.Start+k.Start+1+float64(40*temperature))
		return k
	}
	// Small disks have a hump, so the search comes from large ones, in short steps near the end.
	const beyondHump = 8
	k.Lo, k.Hi, k.complete = -maxRadius, -leastRadius, -leastRadius
	k.Stride = func(x float64) float64 { return max(0.05, -x/8, -x-float64(beyondHump*max(1, temperature))) }
	if d.params.AvgDegree != nil {
		k.Start = -max(beyondHump, (1.5+fmath.Log(float64(d.n) / *d.params.AvgDegree))/k.Slope)
	}
	return k
}

// solve finds the parameter for the degree.
func (d *draw) solve(ctx context.Context, k knob) error {
	k.Target, k.Tolerance = d.degree, uniformAim
	if d.degree == float64(d.n-1) && k.Stride == nil {
		k.Start = k.complete
	}
	found, err := k.Run()
	tolerance, atLeast := uniformTolerance, math.Inf(1)
	if err == nil && d.positions != nil {
		if math.Abs(found.Degree/d.degree-1) <= tolerance {
			k.Start = found.X
		}
		tolerance = surveyTolerance
		found, atLeast, err = d.correct(ctx, k)
	}
	switch {
	case err != nil:
		return err
	case found.Degree >= atLeast:
		return failure.Invalidf("avg_degree %v cannot be reached with these vertices: the nearest that can is above %.6g", d.degree, atLeast)
	case math.Abs(found.Degree/d.degree-1) > tolerance:
		return failure.Invalidf("avg_degree %v cannot be reached with these vertices: the nearest that can is %.6g, with %s %.6g",
			d.degree, found.Degree, d.parameterName(), k.parameterAt(found.X))
	}
	d.parameter = k.parameterAt(found.X)
	return nil
}

// correct repeats the search with the degree at the supplied positions. No survey counts past the degree returned.
func (d *draw) correct(ctx context.Context, k knob) (found calibrate.Point, most float64, err error) {
	perDegree, temperature := float64(d.n)/2, d.params.Temperature
	edges := d.degree * perDegree
	what := fmt.Sprintf("calibrating %d vertices", d.n)
	if err = mem.Check(d.storageBytes(), what); err != nil {
		return found, 0, err
	}
	if d.hyperbolic() {
		temperature *= 2
	}
	logBoost, limit := 0.0, float64(4*edges)+1e6
	if edges < surveyEdges && temperature > 0 {
		logBoost = min(temperature*fmath.Log(surveyEdges/edges), 300)
		limit = 64 * edges
	}
	k.Tolerance = surveyAim
	k.Degree = func(x float64) (float64, error) {
		if err := d.store(ctx, k.parameterAt(x)); err != nil {
			return 0, err
		}
		counted, err := d.survey(ctx, k.parameterAt(x), min(logBoost, max(0, maxLog-x)), limit)
		return counted / perDegree, err
	}
	found, err = k.Run()
	return found, limit / perDegree, err
}
