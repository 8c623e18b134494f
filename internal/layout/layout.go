// Package layout arranges vertices for the sampler: in weight layers, each a k-d tree whose leaves are
// blocks of at most a few hundred vertices.
//
// Drawn vertices are born in this order and never stored: the tree is a tree of binomial draws, and a
// block is a pure function of its place in it. Stored vertices are sorted into the same shape.
package layout

import (
	"math"

	"girg/internal/kernel"
)

// Arrays holds stored vertices. No value has a sign bit.
type Arrays struct {
	Values    []float64 // weights or radii
	Positions []float64 // or angles; Dim a vertex
	Dim       int
	// ToLogWeights replaces values by log-weights, and is monotone. Its slice has kernel.Slack.
	ToLogWeights func(values []float64)
}

// Vertices holds some vertices by column, exactly.
type Vertices struct {
	// A vertex's number is its slot in a drawn layout, and its index in the Arrays of a sorted one.
	Numbers    []uint64
	LogWeights []float64
	Positions  [][]float64 // on the layout's axes, and then on those that it carries along
}

// NewVertices returns room for that many vertices, with kernel.Slack.
func NewVertices(axes, count int) *Vertices {
	v := &Vertices{Numbers: kernel.Padded[uint64](count), LogWeights: kernel.Padded[float64](count)}
	for range axes {
		v.Positions = append(v.Positions, kernel.Padded[float64](count))
	}
	return v
}

// Naming returns, for one thread, a function that replaces the numbers of vertices by their ids.
type Naming func() func(numbers []uint64)

// Table returns the naming that looks each id up.
func Table[T uint32 | int64](ids []T) Naming {
	return func() func([]uint64) {
		return func(numbers []uint64) {
			for i, number := range numbers {
				numbers[i] = uint64(ids[number])
			}
		}
	}
}

// Node is a run of slots within a box.
type Node struct {
	First, Count int
	Box          []float64 // the least and the greatest coordinate on each axis
	IsBlock      bool
	layer        int32
	path         uint64 // from the root of a drawn layer: a 1, then a bit for each turn
	children     *[2]Node
}

// Layer describes vertices of similar weight.
type Layer struct {
	Count              int
	Lightest, Heaviest float64 // bounds on the log-weights
}

// Layout holds the layers from the lightest to the heaviest. Any number of Readers may share it.
type Layout struct {
	N, Axes int
	Layers  []Layer
	store   store
}

// store is what differs between drawn and sorted vertices. Reader describes the methods.
type store interface {
	root(layer int) *Node
	// split makes the children of a node that was not made with them, and is given room for their boxes.
	split(node *Node, children *[2]Node, boxes []float64)
	tiling(layer, size int) Tiling
	// place takes a block.
	place(block *Node, v *Vertices, at int)
	// weigh replaces what place or fetch left in LogWeights by log-weights.
	weigh(values []float64)
	fetch(layer int, v *Vertices, lo, hi int)
	close()
}

// Close releases the sorted copy of stored vertices.
func (l *Layout) Close() { l.store.close() }

// Tiling divides a layer into Count nodes, in the order of their slots.
type Tiling struct {
	Count int
	layer int
	depth int     // in a drawn layer
	nodes []*Node // in a sorted one
}

const (
	// MaxBlock bounds the vertices of a block, and MaxTile those of a tile whose size is at most MaxTileSize.
	// In a drawn layout the sizes are means, which the counts exceed that far with a chance below 1e-200.
	MaxBlock             = 1024
	MaxTileSize, MaxTile = 1 << 14, 20 << 10
)

// Tiling returns a division of a layer into tiles of about that size or less, but of whole blocks.
func (l *Layout) Tiling(layer, size int) Tiling { return l.store.tiling(layer, size) }

// blockSizeFor returns the size of blocks in a layer with that many of the n vertices. Every tile lists a block
// of each heavier layer, so those of the sparse layers are small.
func blockSizeFor(count, n, largest int) int {
	return max(largest/8, min(int(float64(largest)*math.Sqrt(2*float64(count)/float64(n))), largest))
}

// wholeBox returns the box of the whole space.
func wholeBox(axes int, side float64) []float64 {
	box := make([]float64, 2*axes)
	for axis := range axes {
		box[2*axis+1] = side
	}
	return box
}

// unite sets a box to the least that holds two others.
func unite(box, a, b []float64) {
	for k := 0; k < len(box); k += 2 {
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
