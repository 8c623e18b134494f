package layout

// splitLimit bounds the nodes of drawn trees that a Reader remembers.
const splitLimit = 1 << 17

// Reader is one thread's view of a Layout. What it remembers changes no result.
type Reader struct {
	*Layout
	roots  []*Node
	splits int
	// Room for the next splits, which is allocated for many at a time.
	nodes [][2]Node
	boxes []float64
}

// NewReader returns a reader of the layout.
func (l *Layout) NewReader() *Reader { return &Reader{Layout: l, roots: make([]*Node, len(l.Layers))} }

// Root returns the tree of a layer.
func (r *Reader) Root(layer int) *Node {
	if r.splits >= splitLimit { // make room for the nodes that are needed now
		clear(r.roots)
		r.splits, r.nodes = 0, nil
	}
	if r.roots[layer] == nil {
		r.roots[layer] = r.store.root(layer)
	}
	return r.roots[layer]
}

// Children returns the halves of a node that is no block.
func (r *Reader) Children(node *Node) *[2]Node {
	if node.children != nil {
		return node.children
	}
	return r.split(node)
}

func (r *Reader) split(node *Node) *[2]Node {
	size := 2 * len(node.Box)
	if len(r.nodes) == 0 {
		count := min(8+r.splits, 256)
		r.nodes, r.boxes = make([][2]Node, count), make([]float64, count*size)
	}
	children := &r.nodes[0]
	r.store.split(node, children, r.boxes[:size])
	r.nodes, r.boxes = r.nodes[1:], r.boxes[size:]
	if r.splits < splitLimit {
		node.children = children
		r.splits++
	}
	return children
}

// Tile returns a node of a tiling.
func (r *Reader) Tile(t Tiling, index int) *Node {
	if t.nodes != nil {
		return t.nodes[index]
	}
	node := r.Root(t.layer)
	for turn := t.depth - 1; turn >= 0; turn-- {
		node = &r.Children(node)[index>>turn&1]
	}
	return node
}

// Place writes the numbers and positions of a node's vertices from an index on. Weigh must follow.
func (r *Reader) Place(node *Node, v *Vertices, at int) {
	if node.IsBlock {
		r.store.place(node, v, at)
	} else if node.Count > 0 {
		children := r.Children(node)
		r.Place(&children[0], v, at)
		r.Place(&children[1], v, at+children[0].Count)
	}
}

// Weigh completes vertices, after Place or Fetch, with their log-weights.
func (r *Reader) Weigh(v *Vertices, lo, hi int) {
	const batch = 1024 // stays in the first-level cache through the steps
	for ; lo < hi; lo += batch {
		r.store.weigh(v.LogWeights[lo:min(lo+batch, hi)])
	}
}

// Fetch is Place for single vertices of a layer, whose slots stand in Numbers. Their positions need Locate.
func (r *Reader) Fetch(layer int, v *Vertices, lo, hi int) { r.store.fetch(layer, v, lo, hi) }

// Locate closes in on a fetched vertex, from a node that holds it. It goes down that many levels and returns
// the node there, or gives the vertex its position and returns nil. A far vertex's trial seldom needs more
// than a few levels, whatever the depth of the tree.
func (r *Reader) Locate(node *Node, levels int, v *Vertices, index int) *Node {
	d, isDrawn := r.store.(*Drawn)
	if !isDrawn {
		return nil
	}
	slot := v.Numbers[index]
	for ; levels > 0 && !node.IsBlock; levels-- {
		children := r.Children(node)
		node = &children[(uint64(children[1].First)-slot-1)>>63]
	}
	if !node.IsBlock {
		return node
	}
	d.placeOne(node, v, index)
	return nil
}
