package layout

import (
	"context"
	"math"
	"sort"

	"girg/internal/kernel"
	"girg/internal/mem"
	"girg/internal/parallel"
	"girg/internal/population"
)

const (
	bucketSize = 4096 // the least mean size of a bucket
	bucketBits = 9    // more buckets than this would overflow the caches while they fill
)

// dealer deals supplied vertices into buckets: the cells of a grid on each layer.
type dealer struct {
	Space
	arrays Arrays
	axes   []int

	lightest  float64 // as a heft
	perHeft   float64 // ranks in one unit of heft
	layerOf   []int   // by rank; the heaviest ranks share a layer
	layers    []dealtLayer
	buckets   int
	chunkSize int
}

type dealtLayer struct {
	count             int
	heaviest          float64 // weight or radius
	firstBucket, bits int
}

// heft is about log2 of a weight, or of the weight exp(-r / 2) of a radius, and never falls as they grow.
func (d *dealer) heft(value float64) float64 {
	if d.Hyperbolic {
		return float64(value * (-0.5 * math.Log2E))
	}
	return float64(float64(int64(math.Float64bits(value))) * 0x1p-52)
}

func (d *dealer) rank(value float64) int { return int((d.heft(value) - d.lightest) * d.perHeft) }

func (d *dealer) chunks(ctx context.Context, visit func(chunk, lo, hi int)) error {
	return parallel.For(ctx, len(d.arrays.Values), d.chunkSize, func(_, lo, hi int) error {
		visit(lo/d.chunkSize, lo, hi)
		return nil
	})
}

func (d *dealer) chunkCount() int { return (len(d.arrays.Values)-1)/d.chunkSize + 1 }

func (d *dealer) findLayers(ctx context.Context, octaves float64) error {
	values := d.arrays.Values
	d.chunkSize = max(1<<16, len(values)/1024)
	ends := make([]float64, 2*d.chunkCount())
	err := d.chunks(ctx, func(chunk, lo, hi int) { ends[2*chunk], ends[2*chunk+1] = extent(values[lo:hi], 1) })
	if err != nil {
		return err
	}
	lightest, heaviest := extent(ends, 1)
	if d.Hyperbolic {
		lightest, heaviest = heaviest, lightest
	}
	d.lightest, d.perHeft = d.heft(lightest), 1/octaves
	ranks := make([][]rankTally, d.chunkCount())
	err = d.chunks(ctx, func(chunk, lo, hi int) { ranks[chunk] = d.tally(values[lo:hi], d.rank(heaviest)+1) })
	if err == nil {
		d.group(ranks)
	}
	return err
}

// rankTally counts the values of a rank, and holds the bits of the least, inverted, and of the greatest.
type rankTally struct {
	count           int
	notLeast, great uint64
}

func (d *dealer) tally(values []float64, ranks int) []rankTally {
	tallies := make([]rankTally, ranks)
	for _, value := range values {
		t, bits := &tallies[d.rank(value)], math.Float64bits(value)
		t.count, t.notLeast, t.great = t.count+1, max(t.notLeast, ^bits), max(t.great, bits)
	}
	return tallies
}

// group makes the layers from the tallies of all chunks, and gives each its buckets.
func (d *dealer) group(chunks [][]rankTally) {
	n := len(d.arrays.Values)
	d.layerOf = make([]int, len(chunks[0]))
	for rank, left, open := 0, n, false; left > 0; rank++ {
		var sum rankTally
		for _, tallies := range chunks {
			t := tallies[rank]
			sum = rankTally{sum.count + t.count, max(sum.notLeast, t.notLeast), max(sum.great, t.great)}
		}
		if sum.count == 0 {
			continue
		}
		if !open {
			d.layers, open = append(d.layers, dealtLayer{}), left <= population.LastLayerSize
		}
		layer := &d.layers[len(d.layers)-1]
		layer.count, layer.heaviest = layer.count+sum.count, math.Float64frombits(sum.great)
		if d.Hyperbolic {
			layer.heaviest = math.Float64frombits(^sum.notLeast)
		}
		d.layerOf[rank], left = len(d.layers)-1, left-sum.count
	}
	for i := range d.layers {
		layer := &d.layers[i]
		layer.firstBucket = d.buckets
		layer.bits = min(bucketBits, depthFor(layer.count, 2*max(bucketSize, n>>bucketBits)))
		d.buckets += 1 << layer.bits
	}
}

func (d *dealer) layerOfBucket(bucket int) *dealtLayer {
	return &d.layers[sort.Search(len(d.layers), func(i int) bool { return d.layers[i].firstBucket > bucket })-1]
}

// deal fills the rows, and returns where each bucket starts and the last one ends.
func (d *dealer) deal(ctx context.Context, rows []float64) ([]int, error) {
	bucketOf, err := mem.Make[uint16](len(d.arrays.Values))
	if err != nil {
		return nil, err
	}
	defer mem.Free(bucketOf)
	var g grid
	g.fit(d.whole(0), bucketBits)
	next := make([][]int, d.chunkCount())
	if err = d.chunks(ctx, func(chunk, lo, hi int) { next[chunk] = d.assign(&g, bucketOf[lo:hi], lo) }); err != nil {
		return nil, err
	}
	starts := make([]int, d.buckets+1)
	for bucket := range d.buckets {
		end := starts[bucket]
		for _, counts := range next {
			counts[bucket], end = end, end+counts[bucket]
		}
		starts[bucket+1] = end
	}
	return starts, d.chunks(ctx, func(chunk, lo, hi int) {
		next, width, dim := next[chunk], kernel.FirstAxis+d.Axes, d.arrays.Dim
		for id := lo; id < hi; id++ {
			row := rows[next[bucketOf[id]]*width:][:width]
			next[bucketOf[id]]++
			row[kernel.Lightness], row[kernel.ID] = d.arrays.Values[id], math.Float64frombits(uint64(id))
			for k, axis := range d.axes {
				row[kernel.FirstAxis+k] = d.arrays.Positions[id*dim+axis]
			}
		}
	})
}

// assign finds the buckets of the vertices from an id on, and returns how many each gets.
func (d *dealer) assign(g *grid, bucketOf []uint16, first int) []int {
	for k, axis := range d.axes {
		g.mark(bucketOf, k, d.arrays.Positions[first*d.arrays.Dim+axis:], d.arrays.Dim)
	}
	counts := make([]int, d.buckets)
	for i, value := range d.arrays.Values[first:][:len(bucketOf)] {
		layer := &d.layers[d.layerOf[d.rank(value)]]
		bucket := layer.firstBucket + int(bucketOf[i])>>((bucketBits-layer.bits)&63)
		bucketOf[i] = uint16(bucket)
		counts[bucket]++
	}
	return counts
}
