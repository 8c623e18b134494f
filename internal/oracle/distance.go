package oracle

import (
	"math"
	"strconv"
	"strings"
	"sync"

	"girg/core/model"
)

// Distance is the distance function of a GIRG.
type Distance struct {
	Depth int // the exponent D
	dim   int
	cube  bool
	tree  *node // nil for the Euclidean norm
}

// node is a coordinate, or the maximum or minimum of its children.
type node struct {
	coordinate int
	isMax      bool
	children   []*node
}

// NewDistance takes a name or a well-formed Boolean distance function.
func NewDistance(name string, dim int, space model.Space) Distance {
	d := Distance{Depth: dim, dim: dim, cube: space == model.Cube}
	switch name {
	case "euclidean":
		return d
	case "", "max", "min":
		d.tree = &node{isMax: name != "min"}
		for coordinate := range dim {
			d.tree.children = append(d.tree.children, &node{coordinate: coordinate})
		}
	default:
		d.tree, _ = parse(strings.Fields(strings.NewReplacer("(", " ", ",", " ", ")", " ) ").Replace(strings.ToLower(name))))
	}
	d.Depth = d.tree.depth()
	return d
}

func parse(words []string) (n *node, rest []string) {
	if coordinate, err := strconv.Atoi(words[0]); err == nil {
		return &node{coordinate: coordinate}, words[1:]
	}
	n, rest = &node{isMax: words[0] == "max"}, words[1:]
	for rest[0] != ")" {
		var child *node
		child, rest = parse(rest)
		n.children = append(n.children, child)
	}
	return n, rest[1:]
}

// depth is the volumetric depth: the sum under a maximum, the least under a minimum.
func (n *node) depth() int {
	if n.children == nil {
		return 1
	}
	sum, least := 0, math.MaxInt
	for _, child := range n.children {
		depth := child.depth()
		sum, least = sum+depth, min(least, depth)
	}
	if n.isMax {
		return sum
	}
	return least
}

// Between returns the distance of two points.
func (d Distance) Between(x, y []float64) float64 {
	if d.tree != nil {
		return d.evaluate(d.tree, x, y)
	}
	norm := 0.0
	for i := range x {
		norm = math.Hypot(norm, d.gap(x[i], y[i]))
	}
	return norm
}

func (d Distance) evaluate(n *node, x, y []float64) float64 {
	if n.children == nil {
		return d.gap(x[n.coordinate], y[n.coordinate])
	}
	least, most := math.Inf(1), 0.0
	for _, child := range n.children {
		value := d.evaluate(child, x, y)
		least, most = min(least, value), max(most, value)
	}
	if n.isMax {
		return most
	}
	return least
}

func (d Distance) gap(a, b float64) float64 {
	low, high := min(a, b), max(a, b)
	if d.cube {
		return high - low
	}
	return min(high-low, 1-high+low)
}

// Volume returns the chance that two uniform points are within the radius of each other.
func (d Distance) Volume(radius float64) float64 {
	if d.tree == nil {
		return euclideanVolume(d.dim, d.cube)(radius)
	}
	return d.tree.chance(gapWithin(radius, d.cube))
}

// gapWithin is the volume in one dimension.
func gapWithin(radius float64, cube bool) float64 {
	if cube {
		radius = min(radius, 1)
		return radius * (2 - radius)
	}
	return min(1, 2*radius)
}

func (n *node) chance(each float64) float64 {
	if n.children == nil {
		return each
	}
	all, some := 1.0, 0.0
	for _, child := range n.children {
		chance := child.chance(each)
		all, some = all*chance, some+(1-some)*chance
	}
	if n.isMax {
		return all
	}
	return some
}

var euclideanVolumes sync.Map

// euclideanVolume integrates V_d(r) = E[V_(d-1)(sqrt(r^2 - x^2))] over the gap x = r sin t in one more
// coordinate. It tabulates log(V_d(r) / r^d), which is smooth down to r = 0.
func euclideanVolume(dim int, cube bool) func(radius float64) float64 {
	if dim == 1 {
		return func(radius float64) float64 { return gapWithin(radius, cube) }
	}
	key := [2]any{dim, cube}
	if known, ok := euclideanVolumes.Load(key); ok {
		return known.(func(float64) float64)
	}
	const radii, angles = 500, 60
	side, slope := 0.5, 0.0 // the gap has the density 2 - slope x on [0, side]
	if cube {
		side, slope = 1, 2
	}
	lower, diameter := euclideanVolume(dim-1, cube), side*math.Sqrt(float64(dim))
	table := make([]float64, radii+1)
	for i := range table {
		radius := max(1e-6, diameter*float64(i)/radii)
		step, sum := math.Asin(min(1, side/radius))/angles, 0.0
		for j := range angles {
			sin, cos := math.Sincos((float64(j) + 0.5) * step)
			sum += (2 - slope*radius*sin) * lower(radius*cos) * radius * cos * step
		}
		table[i] = math.Log(sum) - float64(dim)*math.Log(radius)
	}
	volume := func(radius float64) float64 {
		place := radius / diameter * radii
		if place >= radii {
			return 1
		}
		i := int(place)
		return min(1, math.Exp(table[i]+(place-float64(i))*(table[i+1]-table[i])+float64(dim)*math.Log(radius)))
	}
	euclideanVolumes.Store(key, volume)
	return volume
}
