package layout

import "girg/internal/kernel"

// Arrays holds vertices by id. No value has a sign bit.
type Arrays struct {
	Values    []float64 // weights or radii
	Positions []float64 // or angles; Dim a vertex
	Dim       int
}

// Put stores vertices with these weights or radii at their ids.
func (a *Arrays) Put(vertices kernel.Table, values []float64) {
	ids, dim := vertices.Words(kernel.ID), a.Dim
	values, first := values[:len(ids)], vertices.Column(kernel.FirstAxis)[:len(ids)]
	allValues, positions := a.Values, a.Positions
	for i, id := range ids {
		allValues[id], positions[int(id)*dim] = values[i], first[i]
	}
	for axis := 1; axis < dim; axis++ {
		for i, x := range vertices.Column(kernel.FirstAxis + axis)[:len(ids)] {
			positions[int(ids[i])*dim+axis] = x
		}
	}
}
