// Package succinct stores a graph in a few bits an edge, and gives a vertex's degree and its i-th neighbour
// in constant time.
//
// It follows Bringmann, Keusch and Lengler, "Sampling geometric inhomogeneous random graphs in linear time",
// section 6: number the vertices in a geometric order, code the differences between neighbours, and find
// them by select. For a GIRG that takes O(n) bits in expectation. docs/compression.md has the layout.
package succinct

import (
	"sync"
	"unsafe"

	"girg/internal/failure"
	"girg/internal/mem"
)

// Graph is a compressed graph, whose vertices are numbered anew: see Order. It is immutable and safe for
// concurrent use. Call Close.
type Graph struct {
	open  sync.RWMutex // queries read, Close writes
	store store
}

// store holds the data of a Graph. Its records are nil once closed.
type store struct {
	n, m    int
	codes   codes
	records bitString
	length  int // of the records, in bits
	index   index
	order   []int64
}

func (s *store) free() {
	mem.Free(s.records)
	mem.Free(s.order)
	s.index.free()
	*s = store{}
}

// Close waits for the calls under way and releases the memory. It leaves a graph of size 0 whose queries
// are errors.
func (c *Graph) Close() {
	if c == nil {
		return
	}
	c.open.Lock()
	defer c.open.Unlock()
	c.store.free()
}

// use calls fn on the data, which stay valid meanwhile. A graph that is nil or closed gives an error.
func use[T any](c *Graph, fn func(s *store) (T, error)) (result T, err error) {
	if c == nil {
		return result, failure.Invalidf("the compressed graph must not be nil")
	}
	c.open.RLock()
	defer c.open.RUnlock()
	if c.store.records == nil {
		return result, failure.Invalidf("the compressed graph is closed")
	}
	return fn(&c.store)
}

// property is use for a value that is zero in a closed graph.
func property[T any](c *Graph, get func(s *store) T) T {
	value, _ := use(c, func(s *store) (T, error) { return get(s), nil })
	return value
}

// N returns the number of vertices.
func (c *Graph) N() int { return property(c, func(s *store) int { return s.n }) }

// M returns the number of edges.
func (c *Graph) M() int { return property(c, func(s *store) int { return s.m }) }

// Bytes returns the size of all that queries use: records, index and code tables. Order is not counted.
func (c *Graph) Bytes() int {
	return property(c, func(s *store) int { return len(s.records) + s.index.bytes() + int(unsafe.Sizeof(s.codes)) })
}

// Order returns the id that each vertex had before compression. The array is the graph's own: it must not be
// changed, nor used after Close.
func (c *Graph) Order() []int64 { return property(c, func(s *store) []int64 { return s.order }) }

// Degree returns the number of neighbours of v, in constant time.
func (c *Graph) Degree(v int) (int, error) {
	return use(c, func(s *store) (int, error) {
		r, err := s.find(v)
		return r.degree, err
	})
}

// Neighbor returns neighbour i of v, counting from 0 in ascending order, in constant time.
func (c *Graph) Neighbor(v, i int) (int, error) {
	return use(c, func(s *store) (int, error) {
		r, err := s.find(v)
		if err != nil {
			return 0, err
		}
		if i < 0 || i >= r.degree {
			return 0, failure.Invalidf("i must be in [0, %d), the degree of vertex %d, got %d", r.degree, v, i)
		}
		var block [blockEntries]int64
		s.decodeBlock(v, s.blockPosition(&r, i/blockEntries), block[:i%blockEntries+1])
		return int(block[i%blockEntries]), nil
	})
}

// Neighbors returns the neighbours of v in ascending order. It overwrites buffer if they fit its capacity,
// and otherwise allocates on Go's heap.
func (c *Graph) Neighbors(v int, buffer []int64) ([]int64, error) {
	return use(c, func(s *store) ([]int64, error) {
		r, err := s.find(v)
		if err != nil {
			return nil, err
		}
		if r.degree > cap(buffer) {
			if err := mem.Check(8*float64(r.degree), "the list of neighbours"); err != nil {
				return nil, err
			}
			buffer = make([]int64, r.degree)
		}
		position := r.blocks
		for i := 0; i < r.degree; i += blockEntries {
			position = s.decodeBlock(v, position, buffer[i:min(i+blockEntries, r.degree)])
		}
		return buffer[:r.degree], nil
	})
}

func (s *store) find(v int) (record, error) {
	if v < 0 || v >= s.n {
		return record{}, failure.Invalidf("v must be a vertex in [0, %d), got %d", s.n, v)
	}
	return s.header(s.index.position(v)), nil
}
