// Package layout arranges vertices for the sampler: in weight layers, each a k-d tree whose leaves are
// blocks of about a hundred vertices.
//
// Drawn vertices are born in this order and never stored: the tree is a tree of binomial draws, and a
// block is a pure function of its place in it. Supplied vertices are sorted into the same shape.
package layout

import (
	"math"

	"girg/internal/fmath"
	"girg/internal/kernel"
)

// Space is where the vertices lie: the unit cube, or the hyperbolic plane with the angle as its one axis.
type Space struct {
	Axes       int
	Hyperbolic bool
}

// Arrays holds vertices by id. No value has a sign bit.
type Arrays struct {
	Values    []float64 // weights or radii
	Positions []float64 // or angles; Dim a vertex
	Dim       int
}

// Node is a run of slots within a box.
type Node struct {
	First, Count int
	Box          []float64 // see kernel.Metric.Bound
	IsBlock      bool
	layer        int32
	path         uint64 // from the root of a drawn layer: a 1, then a bit for each turn
	children     *[2]Node
}

// Layer describes vertices of similar weight.
type Layer struct {
	Count     int
	Lightness float64 // of a typical vertex
}

// Layout holds the layers from the lightest to the heaviest. Any number of Readers may share it.
type Layout struct {
	Space
	N      int
	Layers []Layer
	store  store
}

// store is what differs between drawn and supplied vertices. Its tables hold the weight or radius
// itself in the column kernel.Lightness.
type store interface {
	root(layer int) *Node
	// split returns the children of a node that was not made with them.
	split(node *Node) *[2]Node
	tiling(layer, size int) Tiling
	// place fills the coordinates of a block's vertices, and puts their slots in the ID column.
	place(block *Node, dst kernel.Table)
	// identify gives slots of a layer, in the ID column, their weights or radii and their ids.
	identify(layer int, dst kernel.Table)
	// gather fills the coordinates of the slots in the ID column, each within the block given for it.
	gather(blocks []*Node, dst kernel.Table)
	close()
}

// Close releases the sorted copy of supplied vertices.
func (l *Layout) Close() { l.store.close() }

// Tiling divides a layer into Count nodes, in the order of their slots.
type Tiling struct {
	Count int
	layer int
	depth int     // in a drawn layer
	nodes []*Node // in a supplied one
}

// Tiling returns a division of a layer into tiles of about that size or less, but of whole blocks.
func (l *Layout) Tiling(layer, size int) Tiling { return l.store.tiling(layer, size) }

// Columns returns the number of columns in a table of vertices.
func (s Space) Columns() int {
	if s.Hyperbolic {
		return kernel.Decay + 1
	}
	return kernel.FirstAxis + s.Axes
}

// side returns the length of every axis.
func (s Space) side() float64 {
	if s.Hyperbolic {
		return fmath.Tau
	}
	return 1
}

// whole returns the box of the whole space.
func (s Space) whole(lightness float64) []float64 {
	box := make([]float64, 1+2*s.Axes)
	box[0] = lightness
	for axis := range s.Axes {
		box[2+2*axis] = s.side()
	}
	return box
}

// derive replaces the weights or radii in a table by the columns that the kernels read.
func (s Space) derive(vertices kernel.Table) {
	values := vertices.Column(kernel.Lightness)
	if !s.Hyperbolic {
		kernel.Invert(values, values)
		return
	}
	decays := vertices.Column(kernel.Decay)
	kernel.Affine(decays, values, -1, 0, -fmath.MaxExponent, 0)
	kernel.Exp(decays)
	kernel.DoubleSinh(values, decays)
}

// leastLightness returns a lower bound on what derive gives for a weight or radius and all lighter ones.
func (s Space) leastLightness(value float64) float64 {
	const margin = 1 - 1e-9
	if s.Hyperbolic {
		return max(0, float64(2*margin*fmath.Sinh(value))-1e-9)
	}
	return margin / value
}

// unite sets a box to the least that holds two others.
func unite(box, a, b []float64) {
	box[0] = least(a[0], b[0])
	for k := 1; k < len(box); k += 2 {
		box[k], box[k+1] = least(a[k], b[k]), greatest(a[k+1], b[k+1])
	}
}

// least, greatest and extent compare numbers without a sign bit as integers, which needs no branch.
func least(a, b float64) float64 {
	return math.Float64frombits(min(math.Float64bits(a), math.Float64bits(b)))
}

func greatest(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}

// extent returns the least and the greatest of every step-th value.
func extent(values []float64, step int) (lo, hi float64) {
	words := kernel.Words(values)
	low, high := words[0], words[0]
	for i := step; i < len(words); i += step {
		low, high = min(low, words[i]), max(high, words[i])
	}
	return math.Float64frombits(low), math.Float64frombits(high)
}
