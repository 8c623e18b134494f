package layout

import (
	"context"
	"math"
	"sort"

	"girg/internal/kernel"
	"girg/internal/parallel"
	"girg/internal/population"
)

const (
	// Where up to about 2^bucketBits buckets make blocks, they do, and nothing more is sorted. Otherwise there
	// are fewer, of at least bucketSize vertices on average.
	bucketBits, bucketSize = 12, 4096
	// A block has at most this many vertices. On one axis a tile lists only two of each layer.
	sortedBlockSize, lineBlockSize = 256, 3 * MaxBlock / 4
)

// dealer deals stored vertices into buckets: the cells of a grid on each layer.
type dealer struct {
	arrays        Arrays
	axes, columns []int // those of the trees, and all that a row holds
	side          float64

	// bucketOf holds each vertex's class until it has a bucket. A class is a range of log-weights.
	bucketOf  []uint32
	layerOf   []int // by class; the heaviest classes share a layer
	layers    []dealtLayer
	buckets   int
	chunkSize int
}

type dealtLayer struct {
	Layer
	firstBucket, bits, blockSize int
}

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
	ends := kernel.Padded[float64](2 * d.chunkCount())
	err := d.chunks(ctx, func(chunk, lo, hi int) { ends[2*chunk], ends[2*chunk+1] = extent(values[lo:hi], 1) })
	if err != nil {
		return err
	}
	ends[0], ends[1] = extent(ends, 1)
	d.arrays.ToLogWeights(ends[:2])
	lightest, heaviest := min(ends[0], ends[1]), max(ends[0], ends[1])
	width := min(math.Ln2*octaves, heaviest-lightest+1)
	classes := int((heaviest-lightest)/width) + 1
	counts := make([][]int, d.chunkCount())
	err = d.chunks(ctx, func(chunk, lo, hi int) { counts[chunk] = d.classify(lo, hi, lightest, width, classes) })
	if err != nil {
		return err
	}
	d.group(counts, func(class int) float64 { return min(heaviest, lightest+float64(float64(class)*width)) })
	return nil
}

// classify gives some vertices their classes, and returns how many each has.
func (d *dealer) classify(lo, hi int, lightest, width float64, classes int) []int {
	const batch = 1024
	counts, buffer, scale := make([]int, classes), kernel.Padded[float64](min(batch, hi-lo)), 1/width
	for ; lo < hi; lo += batch {
		logWeights := buffer[:copy(buffer, d.arrays.Values[lo:hi])]
		d.arrays.ToLogWeights(logWeights)
		classOf := d.bucketOf[lo:][:len(logWeights)]
		for i, logWeight := range logWeights {
			class := min(int((logWeight-lightest)*scale), classes-1)
			classOf[i] = uint32(class)
			counts[class]++
		}
	}
	return counts
}

// group makes the layers from the counts of all chunks and the log-weights at which the classes begin, and
// gives each layer its buckets.
func (d *dealer) group(chunks [][]int, start func(class int) float64) {
	n := len(d.arrays.Values)
	d.layerOf = make([]int, len(chunks[0]))
	for class, left, isLast := 0, n, false; left > 0; class++ {
		count := 0
		for _, counts := range chunks {
			count += counts[class]
		}
		if count == 0 {
			continue
		}
		if !isLast {
			d.layers, isLast = append(d.layers, dealtLayer{Layer: Layer{Lightest: start(class)}}), left <= population.LastLayerSize
		}
		layer := &d.layers[len(d.layers)-1]
		layer.Count, layer.Heaviest = layer.Count+count, start(class+1)
		d.layerOf[class], left = len(d.layers)-1, left-count
	}
	largest := sortedBlockSize
	if len(d.axes) == 1 {
		largest = lineBlockSize
	}
	for i := range d.layers {
		layer := &d.layers[i]
		layer.firstBucket = d.buckets
		layer.blockSize = blockSizeFor(layer.Count, n, largest)
		size := layer.blockSize * 7 / 8
		if n > largest<<bucketBits/2 {
			size = 2 * max(bucketSize, n>>sortBits)
		}
		layer.bits = min(bucketBits, DepthFor(layer.Count, size))
		d.buckets += 1 << layer.bits
	}
}

func (d *dealer) layerOfBucket(bucket int) *dealtLayer {
	return &d.layers[sort.Search(len(d.layers), func(i int) bool { return d.layers[i].firstBucket > bucket })-1]
}

// deal fills the rows, and returns where each bucket starts and the last one ends.
func (d *dealer) deal(ctx context.Context, rows []float64) ([]int, error) {
	var g grid
	g.fit(wholeBox(len(d.axes), d.side), bucketBits)
	next := make([][]int, d.chunkCount())
	if err := d.chunks(ctx, func(chunk, lo, hi int) { next[chunk] = d.assign(&g, lo, hi) }); err != nil {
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
	return starts, d.chunks(ctx, func(chunk, lo, hi int) { d.move(rows, next[chunk], lo, hi) })
}

// move copies some vertices to the next rows of their buckets.
func (d *dealer) move(rows []float64, next []int, lo, hi int) {
	var buffer [128]uint64 // the cache misses of a batch overlap
	width, dim := firstAxis+len(d.columns), d.arrays.Dim
	for ; lo < hi; lo += len(buffer) {
		places := buffer[:min(len(buffer), hi-lo)]
		for i, bucket := range d.bucketOf[lo:][:len(places)] {
			places[i] = uint64(next[bucket] * width)
			next[bucket]++
		}
		kernel.Prefetch(rows[width-1:], 1, places)
		for i, value := range d.arrays.Values[lo:][:len(places)] {
			row := rows[places[i]:][:firstAxis]
			row[valueEntry], row[numberEntry] = value, math.Float64frombits(uint64(lo+i))
		}
		for k, axis := range d.columns {
			column, coordinates := rows[firstAxis+k:], d.arrays.Positions[lo*dim+axis:]
			for i, place := range places {
				column[place] = coordinates[i*dim]
			}
		}
	}
}

// assign finds the buckets of some vertices, and returns how many each gets.
func (d *dealer) assign(g *grid, lo, hi int) []int {
	var buffer [2048]uint16
	counts := make([]int, d.buckets)
	for ; lo < hi; lo += len(buffer) {
		cells := buffer[:min(len(buffer), hi-lo)]
		clear(cells)
		for k, axis := range d.axes {
			g.mark(cells, k, d.arrays.Positions[lo*d.arrays.Dim+axis:], d.arrays.Dim)
		}
		bucketOf := d.bucketOf[lo:][:len(cells)]
		for i, cell := range cells {
			layer := &d.layers[d.layerOf[bucketOf[i]]]
			bucket := layer.firstBucket + int(cell)>>((bucketBits-layer.bits)&63)
			bucketOf[i] = uint32(bucket)
			counts[bucket]++
		}
	}
	return counts
}
