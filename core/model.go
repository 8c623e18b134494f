package core

import (
	"girg/core/model"
	"girg/internal/calibrate"
	"girg/internal/parallel"
)

// Model is a checked set of parameters. It is immutable, and safe for concurrent use.
type Model struct {
	params model.Params
	n      int
	geometry
	curve *calibrate.Curve
	// The supplied arrays of either kind of model, or nil.
	values, positions []float64
}

// New checks the parameters and copies their arrays. An error is a fault.ErrInvalid or fault.ErrMemory.
func New(p model.Params) (*Model, error) {
	m := &Model{}
	if err := parallel.Guard(func() error { return m.adopt(p) }); err != nil {
		return nil, err
	}
	return m, nil
}

// N returns the number of vertices.
func (m *Model) N() int { return m.n }

// Params returns the parameters with their defaults filled in. The arrays, in which positions and angles
// are wrapped into their range, are the model's own and must not be changed.
func (m *Model) Params() model.Params {
	p := m.params
	p.N, p.Dim, p.PLE = clone(p.N), clone(p.Dim), clone(p.PLE)
	p.AvgDegree, p.Constant, p.Radius = clone(p.AvgDegree), clone(p.Constant), clone(p.Radius)
	return p
}

func clone[T any](value *T) *T {
	if value == nil {
		return nil
	}
	return new(*value)
}

func (m *Model) hyperbolic() bool { return m.params.Kind == model.HRG }

// storesVertices reports whether sampling holds all vertices, where it otherwise draws them as it goes.
func (m *Model) storesVertices() bool {
	return m.values != nil || m.positions != nil || m.function != nil
}
