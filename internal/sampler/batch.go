package sampler

import "girg/internal/kernel"

// Batch holds edges as two columns of ids, in no order within an edge. If Wide is set an id takes two words,
// the low one first.
type Batch struct {
	Us, Vs []uint32
	Wide   bool
}

// Len returns the number of edges.
func (b Batch) Len() int { return len(b.Us) >> oneIf(b.Wide) }

// Split returns the first edges, and the rest.
func (b Batch) Split(edges int) (first, rest Batch) {
	words := edges << oneIf(b.Wide)
	return Batch{b.Us[:words], b.Vs[:words], b.Wide}, Batch{b.Us[words:], b.Vs[words:], b.Wide}
}

// Into32 writes the edges, each with the smaller id first.
func (b Batch) Into32(dst []int32) {
	if b.Wide {
		orientWide(dst, b)
	} else {
		kernel.Orient(dst, b.Us, b.Vs)
	}
}

// Into64 writes the edges, each with the smaller id first.
func (b Batch) Into64(dst []int64) {
	if b.Wide {
		orientWide(dst, b)
		return
	}
	for i, u := range b.Us {
		dst[2*i], dst[2*i+1] = int64(min(u, b.Vs[i])), int64(max(u, b.Vs[i]))
	}
}

func orientWide[T int32 | int64](dst []T, b Batch) {
	for i := 0; i < len(b.Us); i += 2 {
		u, v := int64(b.Us[i+1])<<32|int64(b.Us[i]), int64(b.Vs[i+1])<<32|int64(b.Vs[i])
		dst[i], dst[i+1] = T(min(u, v)), T(max(u, v))
	}
}

// batch returns the edges in the buffer by id.
func (w *worker) batch() Batch {
	b := Batch{Us: w.edges.Sources[:w.edges.Len], Vs: w.edges.Targets[:w.edges.Len]}
	switch {
	case w.isWide():
		return Batch{w.widen(&w.wide[0], b.Us), w.widen(&w.wide[1], b.Vs), true}
	case w.byRow:
		kernel.Gather(b.Us, &w.idOfRow, b.Us, 0)
		kernel.Gather(b.Vs, &w.idOfRow, b.Vs, 0)
	}
	return b
}

func (w *worker) widen(buffer *[]uint32, rows []uint32) []uint32 {
	words := (*buffer)[:0]
	for _, row := range rows {
		id := w.ids[w.indexOf(int(row))]
		words = append(words, uint32(id), uint32(id>>32))
	}
	*buffer = words
	return words
}
