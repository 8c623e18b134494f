package polar

import (
	"cmp"
	"context"
	"slices"
	"unsafe"

	"girg/core/job"
	"girg/internal/mem"
)

const (
	// leafCapacity is exceeded only by equal points, and at maxDepth.
	leafCapacity = 16
	// maxDepth ends the splitting of points that are nearly equal.
	maxDepth = 64
	// BytesPerPoint covers the cells, the spare capacity and the garbage that go with a point.
	BytesPerPoint = 200
	// block is the number of added points between two looks at the memory and the context.
	block = 1 << 13
)

// Tree is a polar quadtree of points with the ids 0, 1, 2 and so on. It does not check its arguments.
// Queries may run concurrently with each other, but not with a change.
type Tree struct {
	root   cell
	alpha  float64
	places []place // by id
}

type cell struct {
	bounds   box // of the points below. Queries use only this, so regions never affect an answer
	count    int
	children *[4]cell // nil in a leaf
	entries  []entry  // of a leaf
	parent   *cell
	depth    int
	region   region // where its points come from; a cell on the rim also takes those beyond
}

type entry struct {
	Point
	id int
}

// place locates an entry. Its leaf is nil once the point is removed.
type place struct {
	leaf *cell
	slot int
}

// NewTree returns a tree of n points, whose cells are balanced for uniform angles and for radii with the
// density sinh(alpha r) on [0, radius].
func NewTree(ctx context.Context, alpha, radius float64, n int, point func(id int) Point) (*Tree, error) {
	if err := mem.Check(float64(n)*BytesPerPoint, "the polar quadtree"); err != nil {
		return nil, err
	}
	t := &Tree{
		root:   cell{bounds: emptyBox, region: disk(radius)},
		alpha:  max(1e-6, min(alpha, 1e6)), // far enough for any split, and safe from overflow
		places: make([]place, n),
	}
	report := job.Progress(ctx)
	for id := range n {
		if id%block == 0 {
			if err := cmp.Or(ctx.Err(), roomForBlock(id)); err != nil {
				return nil, err
			}
			report(float64(id) / float64(n))
		}
		t.add(&t.root, entry{point(id), id})
	}
	return t, nil
}

// roomForBlock checks for the worst that the points from id on can take. Clusters of nearly equal points
// split down to maxDepth, and need ten times BytesPerPoint.
func roomForBlock(id int) error {
	if id == 0 {
		return nil
	}
	return mem.Check(float64(block/leafCapacity*maxDepth*unsafe.Sizeof([4]cell{})), "a larger polar quadtree")
}

// Len returns the number of points.
func (t *Tree) Len() int { return t.root.count }

// Has tells whether any id is that of a point in the tree.
func (t *Tree) Has(id int) bool { return 0 <= id && id < len(t.places) && t.places[id].leaf != nil }

// At returns the point with an id.
func (t *Tree) At(id int) Point { return t.places[id].leaf.entries[t.places[id].slot].Point }

// Insert adds a point, and returns an id that was never used before.
func (t *Tree) Insert(p Point) (int, error) {
	id := len(t.places)
	if id%block == 0 {
		if err := roomForBlock(id); err != nil {
			return 0, err
		}
	}
	if id == cap(t.places) {
		more := id/4 + 1
		if err := mem.Check(float64(id*24+more*BytesPerPoint), "a larger polar quadtree"); err != nil {
			return 0, err
		}
		t.places = slices.Grow(t.places, more)
	}
	t.places = append(t.places, place{})
	t.add(&t.root, entry{p, id})
	return id, nil
}

// Move gives a point new coordinates.
func (t *Tree) Move(id int, p Point) {
	t.Remove(id)
	t.add(&t.root, entry{p, id})
}

// Remove takes a point out.
func (t *Tree) Remove(id int) {
	leaf, slot := t.places[id].leaf, t.places[id].slot
	last := leaf.entries[len(leaf.entries)-1]
	leaf.entries[slot], t.places[last.id].slot = last, slot
	leaf.entries, t.places[id] = leaf.entries[:len(leaf.entries)-1], place{}
	for c := leaf; c != nil; c = c.parent {
		c.count--
		if c.children != nil && c.count <= leafCapacity/2 {
			t.merge(c)
		}
		c.refit()
	}
}

// add puts an entry into the subtree of c.
func (t *Tree) add(c *cell, e entry) {
	for ; ; c = c.childFor(e.Point) {
		c.count++
		c.bounds.include(boxOf(e.Point))
		if c.children == nil {
			break
		}
	}
	t.store(c, e)
	if c.count > leafCapacity && c.depth < maxDepth && !c.bounds.isPoint() {
		t.split(c)
	}
}

func (t *Tree) store(leaf *cell, e entry) {
	t.places[e.id] = place{leaf, len(leaf.entries)}
	leaf.entries = append(leaf.entries, e)
}

func (t *Tree) split(c *cell) {
	c.children = new([4]cell)
	for i, quarter := range c.region.quarters(t.alpha) {
		c.children[i] = cell{bounds: emptyBox, parent: c, depth: c.depth + 1, region: quarter}
	}
	for _, e := range c.entries {
		t.add(c.childFor(e.Point), e)
	}
	c.entries = nil
}

// merge makes a leaf of a cell whose children are leaves.
func (t *Tree) merge(c *cell) {
	for i := range c.children {
		for _, e := range c.children[i].entries {
			t.store(c, e)
		}
	}
	c.children = nil
}

func (c *cell) childFor(p Point) *cell {
	i := len(c.children) - 1
	for i > 0 && (p.Angle < c.children[i].region.minAngle || p.Radius < c.children[i].region.minRadius) {
		i--
	}
	return &c.children[i]
}

// refit tightens the bounds after a removal. An overfull leaf keeps them, as its points are all but equal.
func (c *cell) refit() {
	if len(c.entries) > leafCapacity {
		return
	}
	c.bounds = emptyBox
	for _, e := range c.entries {
		c.bounds.include(boxOf(e.Point))
	}
	if c.children != nil {
		for i := range c.children {
			c.bounds.include(c.children[i].bounds)
		}
	}
}

// nth returns the entry of the given rank in the subtree.
func (c *cell) nth(rank int) *entry {
	for c.children != nil {
		i := 0
		for ; rank >= c.children[i].count; i++ {
			rank -= c.children[i].count
		}
		c = &c.children[i]
	}
	return &c.entries[rank]
}
