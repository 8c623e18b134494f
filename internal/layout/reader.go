package layout

import (
	"slices"

	"girg/internal/kernel"
	"girg/internal/random"
)

// splitLimit bounds the nodes of drawn trees that a Reader remembers.
const splitLimit = 1 << 18

// Reader is one thread's view of a Layout. What it remembers changes no result.
type Reader struct {
	*Layout
	roots  []*Node
	splits int
	cache  []cachedBlock // by a hash of their end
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
	// The more axes, the more blocks surround a tile; past that, the more room each takes.
	blocks := []int{64, 512, 2048, 2048, 2048, 1024, 256}[min(l.Axes, 7)-1]
	blocks = min(blocks, 16+l.N/32)
	r.cache = slices.Grow(r.cache[:0], blocks)[:blocks]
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
	entry := &r.cache[uint64(end)*random.Gamma>>32*uint64(len(r.cache))>>32]
	if entry.end != end {
		entry.end = end
		entry.vertices.Resize(r.Columns(), block.Count)
		r.store.place(block, entry.vertices)
		r.complete(int(block.layer), entry.vertices)
	}
	return entry.vertices
}

// complete fills in the rest of vertices that have their slots and coordinates.
func (r *Reader) complete(layer int, vertices kernel.Table) {
	const batch = 512 // stays in the first-level cache through the many steps
	for lo := 0; lo < vertices.Len; lo += batch {
		rows := vertices.Rows(lo, min(lo+batch, vertices.Len))
		r.store.identify(layer, rows)
		r.derive(rows)
	}
}

// place puts the slots and coordinates of a node's vertices at the start of a table.
func (r *Reader) place(node *Node, dst kernel.Table) {
	if node.IsBlock {
		r.store.place(node, dst.Rows(0, node.Count))
	} else if node.Count > 0 {
		children := r.Children(node)
		r.place(&children[0], dst)
		r.place(&children[1], dst.Rows(children[0].Count, node.Count))
	}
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
	r.complete(int(nodes[0].layer), dst)
}

// Raw fills a table with the vertices of a node, with the weight or radius in the column kernel.Lightness.
func (r *Reader) Raw(node *Node, dst *kernel.Table) {
	dst.Resize(r.Columns(), node.Count)
	r.place(node, *dst)
	r.store.identify(int(node.layer), *dst)
}
