package layout

import (
	"math"
	"math/bits"

	"girg/internal/kernel"
	"girg/internal/population"
	"girg/internal/random"
)

// drawnBlockSize bounds the mean size of a drawn block.
const drawnBlockSize = 192

// drawn halves every layer along the axes in turn, down to a fixed depth. A fair coin sends each vertex
// of a node to one of its halves, and within a block the positions are uniform.
type drawn struct {
	Space
	people    *population.Population
	law       population.Law
	layers    []drawnLayer
	axisKeys  []random.Key
	lastValue float64 // the greatest coordinate
}

type drawnLayer struct {
	depth     int
	lightness float64
	key       random.Key
}

// Drawn returns the layout of a population with uniform positions.
func Drawn(space Space, people *population.Population, law population.Law, key random.Key) *Layout {
	d := &drawn{Space: space, people: people, law: law, lastValue: math.Nextafter(space.side(), 0)}
	l := &Layout{Space: space, N: people.N, store: d}
	for axis := range space.Axes {
		d.axisKeys = append(d.axisKeys, key.Sub(1).Sub(uint64(axis)))
	}
	for i, layer := range people.Layers {
		heaviest := law.Of(max(layer.Lo, layer.Hi*0x1p-54))
		d.layers = append(d.layers, drawnLayer{
			depthFor(layer.Count, drawnBlockSize), space.leastLightness(heaviest), key.Sub(0).Sub(uint64(i)),
		})
		l.Layers = append(l.Layers, Layer{layer.Count, space.leastLightness(law.Of((layer.Lo + layer.Hi) / 2))})
	}
	return l
}

// depthFor returns how often a count must be halved to be at most the size.
func depthFor(count, size int) int { return bits.Len(uint((count - 1) / size)) }

func (d *drawn) root(layer int) *Node {
	slots := d.people.Layers[layer]
	return &Node{
		First: slots.First, Count: slots.Count, Box: d.whole(d.layers[layer].lightness),
		IsBlock: d.layers[layer].depth == 0, layer: int32(layer), path: 1,
	}
}

// halve returns how many of a node's vertices lie in its lower half.
func (l *drawnLayer) halve(path uint64, count int) int {
	coins := random.Stream{Key: l.key.Sub(path)}
	return coins.Heads(count)
}

func (d *drawn) split(node *Node) *[2]Node {
	layer, depth := &d.layers[node.layer], bits.Len64(node.path)-1
	lower, size := layer.halve(node.path, node.Count), len(node.Box)
	boxes := make([]float64, 2*size)
	copy(boxes, node.Box)
	copy(boxes[size:], node.Box)
	lo := 1 + 2*(depth%d.Axes)
	middle := midpoint(boxes[lo], boxes[lo+1])
	boxes[lo+1], boxes[size+lo] = middle, middle
	isBlock := depth+1 == layer.depth
	return &[2]Node{
		{node.First, lower, boxes[:size], isBlock, node.layer, 2 * node.path, nil},
		{node.First + lower, node.Count - lower, boxes[size:], isBlock, node.layer, 2*node.path + 1, nil},
	}
}

func midpoint(lo, hi float64) float64 { return float64(0.5 * (lo + hi)) }

// within returns the coordinate of a uniform number in an interval, as place does for a whole block.
func within(uniform, lo, hi, last float64) float64 { return least(float64(uniform*(hi-lo))+lo, last) }

func (d *drawn) tiling(layer, size int) Tiling {
	depth := min(depthFor(d.people.Layers[layer].Count, size), d.layers[layer].depth)
	return Tiling{Count: 1 << depth, layer: layer, depth: depth}
}

func (d *drawn) place(block *Node, dst kernel.Table) {
	slots := dst.Words(kernel.ID)
	kernel.Count(slots, block.First)
	for axis, key := range d.axisKeys {
		lo, hi, values := block.Box[1+2*axis], block.Box[2+2*axis], dst.Column(kernel.FirstAxis+axis)
		kernel.Uniforms(values, slots, key, hi-lo, lo)
		if hi > d.lastValue { // the sum may have been rounded up to the end of the axis
			kernel.Affine(values, values, 1, 0, 0, d.lastValue)
		}
	}
}

func (d *drawn) gather(blocks []*Node, dst kernel.Table) {
	for axis, key := range d.axisKeys {
		values := dst.Column(kernel.FirstAxis + axis)
		kernel.Uniforms(values, dst.Words(kernel.ID), key, 1, 0)
		for i, block := range blocks {
			values[i] = within(values[i], block.Box[1+2*axis], block.Box[2+2*axis], d.lastValue)
		}
	}
}

func (d *drawn) identify(layer int, dst kernel.Table) {
	values := dst.Column(kernel.Lightness)
	d.people.Draw(layer, values, dst.Words(kernel.ID))
	d.law(values)
}

func (d *drawn) close() {}
