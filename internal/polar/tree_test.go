package polar

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/internal/oracle"
	"girg/internal/random"
)

func modelPoint(rng *rand.Rand, alpha, radius float64) Point {
	return NewPoint(math.Acosh(1+rng.Float64()*(math.Cosh(alpha*radius)-1))/alpha, 2*math.Pi*rng.Float64())
}

func modelTree(t testing.TB, n int, alpha, radius float64) *Tree {
	rng := rand.New(rand.NewPCG(1, 2))
	tree, err := NewTree(t.Context(), alpha, radius, n, func(int) Point { return modelPoint(rng, alpha, radius) })
	require.NoError(t, err)
	return tree
}

func (c *cell) each(visit func(*cell)) {
	visit(c)
	if c.children != nil {
		for i := range c.children {
			c.children[i].each(visit)
		}
	}
}

func (t *Tree) shape() (cells, height int) {
	t.root.each(func(c *cell) { cells, height = cells+1, max(height, c.depth) })
	return cells, height
}

// Lemmas 1 and 2 of the paper.
func TestCellsHaveEqualMassAndTheTreeIsShallow(t *testing.T) {
	for _, c := range []struct{ alpha, radius float64 }{{0.05, 3}, {0.55, 30}, {1, 15}, {12, 20}, {0.75, MaxRadius}} {
		tree := modelTree(t, 1<<14, c.alpha, c.radius)
		tree.root.each(func(cell *cell) {
			r := cell.region
			mass := (r.maxAngle - r.minAngle) / (2 * math.Pi) *
				(math.Cosh(c.alpha*r.maxRadius) - math.Cosh(c.alpha*r.minRadius)) / (math.Cosh(c.alpha*c.radius) - 1)
			require.InEpsilon(t, math.Pow(4, -float64(cell.depth)), mass, 1e-9, "%+v", c)
		})
		_, height := tree.shape()
		assert.LessOrEqual(t, height, 7, "%+v", c)
	}
}

func TestEqualPointsDoNotSplitWithoutEnd(t *testing.T) {
	const n = 100_000
	tree, err := NewTree(t.Context(), 1, 10, n, func(int) Point { return NewPoint(5, 0) })
	require.NoError(t, err)
	cells, _ := tree.shape()
	assert.Equal(t, 1, cells)

	for id := range 100 {
		tree.Move(id, NewPoint(5, float64(id)*5e-324))
	}
	cells, _ = tree.shape()
	assert.LessOrEqual(t, cells, 1+4*maxDepth)

	for id := range n {
		tree.Remove(id)
	}
	cells, _ = tree.shape()
	assert.Equal(t, 1, cells)
}

func TestChangesKeepCountsAndTightBounds(t *testing.T) {
	const n = 3000
	tree, rng := modelTree(t, n, 0.75, 12), rand.New(rand.NewPCG(3, 4))
	for _, id := range rng.Perm(n) {
		if tree.Move(id, modelPoint(rng, 0.75, 12)); id%3 > 0 {
			tree.Remove(id)
		}
	}
	assert.Equal(t, n/3, tree.Len())
	tree.root.each(func(c *cell) {
		bounds, ids := emptyBox, map[int]bool{}
		for rank := range c.count {
			e := c.nth(rank)
			require.Equal(t, e.Point, tree.At(e.id))
			bounds.include(boxOf(e.Point))
			ids[e.id] = true
		}
		require.Len(t, ids, c.count)
		require.Equal(t, bounds, c.bounds)
	})
}

// With the paper's splits, the cells that a query enters would grow sevenfold here.
func TestQueriesEnterFewCells(t *testing.T) {
	entered := func(n int) (cells float64) {
		radius := 2 * math.Log(float64(n)/4)
		tree := modelTree(t, n, 1, radius)
		for id := range 50 {
			center := NewPoint(radius, tree.At(id).Angle)
			tree.root.each(func(c *cell) {
				if c.count > 0 && c.bounds.angularSpread(center)+c.bounds.radialSpread(center) <= spreadOf(radius) {
					cells++
				}
			})
		}
		return cells
	}
	assert.Less(t, entered(1<<16)/entered(1<<10), 3.5)
}

// judgeNeighbors counts how often each point is found at the temperature used, and how often the number
// found strays from its mean, against the formula at the temperature claimed.
func judgeNeighbors(tree *Tree, center Point, radius, used, claimed float64) error {
	const samples = 3000
	points := make([]oracle.Count, tree.Len())
	decades := make([]oracle.Count, 12)
	decadeOf := make([]int, tree.Len())
	var mean, variance float64
	for id := range points {
		p := 1 / (1 + math.Exp((distance(center, tree.At(id))-radius)/(2*claimed)))
		points[id] = oracle.Count{Mean: samples * p, Variance: samples * p * (1 - p)}
		decadeOf[id] = int(min(11, -math.Log10(p)))
		decades[decadeOf[id]].Mean += points[id].Mean
		decades[decadeOf[id]].Variance += points[id].Variance
		mean, variance = mean+p, variance+p*(1-p)
	}
	squares := 0.0
	for sample := range uint64(samples) {
		found := 0.0
		tree.Neighbors(center, radius, used, random.NewKey(sample), func(id int) {
			points[id].Observed++
			decades[decadeOf[id]].Observed++
			found++
		})
		squares += (found - mean) * (found - mean)
	}
	if ratio := squares / samples / variance; variance > 1 && math.Abs(ratio-1) > 0.15 {
		return fmt.Errorf("the degree has %v times the variance of independent trials", ratio)
	}
	return oracle.Counts("points and decades", append(points, decades...)...)
}

func TestNeighborsFollowTheFormula(t *testing.T) {
	const radius = 11
	tree := modelTree(t, 1000, 0.75, radius)
	for _, temperature := range []float64{5e-324, 0.01, 0.4, 1, 3} {
		for _, center := range []Point{NewPoint(7, 0), NewPoint(radius, 3)} {
			assert.NoError(t, judgeNeighbors(tree, center, radius, temperature, temperature), "T = %v", temperature)
		}
	}
	assert.Error(t, judgeNeighbors(tree, NewPoint(radius, 3), radius, 0.44, 0.4))
}

func TestChordsBoundLogAndExp(t *testing.T) {
	for x := 0.0; x < 700; x += 0.0137 {
		require.InDelta(t, x-0.03, logBelow(math.Exp(x)), 0.03+1e-12)
		require.InDelta(t, 1.035, expAbove(x)/math.Exp(x), 0.035+1e-12)
		require.InDelta(t, 1.035, expAbove(-x)/math.Exp(-x), 0.035+1e-12)
	}
	assert.Equal(t, []float64{0x1p-1022, 0x1p1023}, []float64{expAbove(math.Inf(-1)), expAbove(math.Inf(1))})
}

func BenchmarkNeighbors(b *testing.B) {
	for _, n := range []int{1e4, 1e6} {
		radius := 2 * math.Log(float64(n)*0.57)
		for _, temperature := range []float64{0, 0.5, 0.9} {
			b.Run(fmt.Sprintf("n=%d,T=%v", n, temperature), func(b *testing.B) {
				tree, found := modelTree(b, n, 0.75, radius), 0
				for i := 0; b.Loop(); i++ {
					tree.Neighbors(tree.At(i%n), radius, temperature, random.NewKey(uint64(i)), func(int) { found++ })
				}
				b.ReportMetric(float64(found)/float64(b.N), "found/op")
			})
		}
	}
}
