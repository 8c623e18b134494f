package graph

import (
	"math"

	"girg/internal/adjacency"
	"girg/internal/mem"
)

// id is a vertex id of either width. Each algorithm is written once over it.
type id = adjacency.ID

// WidthFor returns the narrowest width that holds the ids of n vertices. The largest id is n - 1, so Int32
// serves up to and including n = 2^31, and code on such ids must not keep n itself in their type.
func WidthFor(n int) Width {
	if n-1 > math.MaxInt32 {
		return Int64
	}
	return Int32
}

// Width returns Int64 if the ids are, or would have to be, of 64 bits, and otherwise Int32. Arrays of ids
// and graphs that are derived from g have the same width.
func (g *Graph) Width() Width {
	if g.Edges.Int64 != nil {
		return Int64
	}
	return WidthFor(g.N)
}

func edgesOf[T id](ends []T) Edges {
	if wide, ok := any(ends).([]int64); ok {
		return Edges{Int64: wide}
	}
	return Edges{Int32: any(ends).([]int32)}
}

// Free releases an array that a method of Graph returned. It must not be used afterwards.
func Free[T bool | int32 | int64](array []T) { mem.Free(array) }
