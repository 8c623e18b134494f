package graphio

import (
	"bytes"
	"context"
	"math"
	"slices"

	"girg/internal/mem"
	"girg/internal/textfile"
)

// konectHeader holds the first lines of an edge list from KONECT: "% sym|asym|bip WEIGHTS", and perhaps "% m n1 n2".
type konectHeader struct {
	bipartite bool
	sizes     [2]int64 // 0 if not given
}

func parseKONECT(text textfile.Span) (header konectHeader, ok bool) {
	comment := func() [][]byte {
		if rest, found := bytes.CutPrefix(text.CutLine(), []byte("%")); found && len(rest) < 100 {
			return bytes.Fields(rest)
		}
		return nil
	}
	words := comment()
	if len(words) == 0 || !slices.Contains([]string{"sym", "asym", "bip"}, string(words[0])) {
		return header, false
	}
	header.bipartite = string(words[0]) == "bip"
	if numbers := counts(comment()); len(numbers) == 3 {
		header.sizes = [2]int64(numbers[1:])
	}
	return header, true
}

// renumber keeps the isolated vertices that the header shows, and tells the sides of a bipartite graph apart.
func (h konectHeader) renumber(ctx context.Context, in *input) error {
	ends, n := in.raw.Edges.Int64, h.sizes[0]
	low, high, err := idRange(ctx, ends)
	if err != nil {
		return err
	}
	if h.bipartite {
		left := max(h.sizes[0], high[0])
		if low < 1 || max(left, high[1], h.sizes[1]) > math.MaxInt64/2 {
			return textfile.Errorf(1, "the ids of a bipartite graph must lie between 1 and 2^62")
		}
		if err := shiftIDs(ctx, ends, 0, left); err != nil {
			return err
		}
		in.notef("the graph is bipartite, so %d was added to the ids in its second column", left)
		n += h.sizes[1]
	}
	if err := in.declare(n, 2); err != nil {
		return err
	}
	declared, err := mem.Make[int64](in.raw.N)
	if err != nil {
		return err
	}
	defer mem.Free(declared)
	for v := range declared {
		declared[v] = int64(v) + 1
	}
	return in.renumber(ctx, declared)
}
