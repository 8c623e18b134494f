package layout

import (
	"girg/internal/kernel"
	"girg/internal/random"
)

const (
	// splitLimit bounds the nodes of drawn trees that a Reader remembers.
	splitLimit = 1 << 18
	cacheBits  = 8
)

// Reader is one thread's view of a Layout. What it remembers changes no result.
type Reader struct {
	*Layout
	roots  []*Node
	splits int
	cache  [1 << cacheBits]cachedBlock
}

type cachedBlock struct {
	end      int // the slot after the block, which is never 0
	vertices kernel.Table
}

// Open points the reader at a layout, or at none, and keeps its buffers.
func (r *Reader) Open(l *Layout) {
	r.Layout, r.roots, r.splits = l, nil, 0
	if l == nil {
		return
	}
	r.roots = make([]*Node, len(l.Layers))
	for i := range r.cache {
		r.cache[i].end = 0
	}
}

// Root returns the tree of a layer.
func (r *Reader) Root(layer int) *Node {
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
	children := r.store.split(node)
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
	if r.splits >= splitLimit { // make room for the nodes near this tile
		clear(r.roots)
		r.splits = 0
	}
	node := r.Root(t.layer)
	for turn := t.depth - 1; turn >= 0; turn-- {
		node = &r.Children(node)[index>>turn&1]
	}
	return node
}

// Block returns the vertices of a block that is not empty, until the next call.
func (r *Reader) Block(block *Node) kernel.Table {
	end := block.First + block.Count
	entry := &r.cache[uint64(end)*random.Gamma>>(64-cacheBits)]
	if entry.end != end {
		entry.end = end
		r.load(block, &entry.vertices)
		r.derive(entry.vertices, entry.vertices.Column(kernel.Lightness))
	}
	return entry.vertices
}

func (r *Reader) load(block *Node, dst *kernel.Table) {
	dst.Resize(r.Columns(), block.Count)
	r.store.load(block, *dst)
}

// Gather fills a table whose ID column holds slots of one layer with their vertices. It is given a node
// that holds each slot, and overwrites those.
func (r *Reader) Gather(nodes []*Node, dst kernel.Table) {
	if _, stored := r.store.(*supplied); !stored {
		// One level at a time, so that the cache misses of different slots overlap.
		for descending := true; descending; {
			descending = false
			for i, slot := range dst.Words(kernel.ID) {
				if node := nodes[i]; !node.IsBlock {
					children := r.Children(node)
					nodes[i] = &children[(uint64(children[1].First)-slot-1)>>63]
					descending = true
				}
			}
		}
	}
	r.store.gather(nodes, dst)
	r.derive(dst, dst.Column(kernel.Lightness))
}

// Visitor is shown vertices with the weight or radius itself in the column kernel.Lightness.
type Visitor func(vertices kernel.Table)

// Visit shows every vertex of a node.
func (r *Reader) Visit(node *Node, visit Visitor, scratch *kernel.Table) {
	switch {
	case node.Count == 0:
	case node.IsBlock:
		r.load(node, scratch)
		visit(*scratch)
	default:
		children := r.Children(node)
		r.Visit(&children[0], visit, scratch)
		r.Visit(&children[1], visit, scratch)
	}
}
