package core_test

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core/graph"
	"girg/core/model"
	"girg/internal/oracle"
)

// readTable returns the numbers in a file of the shared data, without its first rows and columns.
func readTable(t *testing.T, name string, skipRows, skipColumns int) (table [][]float64) {
	text, err := os.ReadFile(filepath.Join("..", "..", "shared", "data", name))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skipf("%s is absent: the reference data lies outside the repository", name)
	}
	require.NoError(t, err)
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[skipRows:] {
		fields := strings.Fields(line)[skipColumns:]
		table = append(table, fill(len(fields), func(i int) float64 {
			value, err := strconv.ParseFloat(fields[i], 64)
			require.NoError(t, err)
			return value
		}))
	}
	return table
}

// splitColumns returns the first column, and the others row by row.
func splitColumns(table [][]float64) (first, others []float64) {
	for _, row := range table {
		first, others = append(first, row[0]), append(others, row[1:]...)
	}
	return first, others
}

func TestReferenceGraphs(t *testing.T) {
	for name, m := range map[string]int{"girg-d1": 9846, "girg-d2": 11965, "girg-d4": 7921, "hrg": 10489} {
		t.Run(name, func(t *testing.T) {
			first, others := splitColumns(readTable(t, "reference/"+name+".vertices.tsv", 1, 0))
			p := model.Params{Kind: model.HRG, Radii: first, Angles: others, Radius: new(14.0)}
			if name != "hrg" {
				sum := 0.0
				for _, weight := range first {
					sum += weight
				}
				p = model.Params{Weights: first, Positions: others, Constant: new(float64(len(first)) / sum)}
			}
			var want []oracle.Pair
			for _, row := range readTable(t, "reference/"+name+".edges.tsv", 0, 0) {
				want = append(want, oracle.Pair{U: int(row[0]), V: int(row[1])})
			}
			require.Len(t, want, m)

			g := sample(t, p, seed(1))
			requireSameEdges(t, want, oracle.Pairs(g.Edges))
			assert.NoError(t, oracle.RuleOf(p, g).Check(want, nil), "the oracle itself")
		})
	}
}

func TestReferencePairsNearTheThreshold(t *testing.T) {
	table := readTable(t, "reference/hrg-near-threshold.tsv", 1, 0)
	require.Len(t, table, 120)
	for _, row := range table {
		p := model.Params{Kind: model.HRG, Radius: &row[0], Radii: []float64{row[1], row[3]}, Angles: []float64{row[2], row[4]}}
		g := sample(t, p, seed(1))
		assert.Equal(t, int(row[5]), g.M(), "%v", row)
		assert.Equal(t, row[5], oracle.RuleOf(p, g).Probability(0, 1), "the oracle itself, on %v", row)
	}
}

func TestRealMaps(t *testing.T) {
	for _, c := range []struct {
		name                    string
		radius                  float64
		threshold               int
		warmMean, warmDeviation float64
	}{
		{"CElegans", 14.5, 1049, 1671.8, 28.8},
		{"Drosophila2", 20, 4589, 6481.5, 50.7},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := model.Params{Kind: model.HRG, Radius: &c.radius}
			p.Radii, p.Angles = splitColumns(readTable(t, "maps/"+c.name+".coord", 0, 1))
			cold := sample(t, p, seed(1))
			assert.Equal(t, c.threshold, cold.M())
			requireAllPairs(t, p, cold)

			const samples = 100
			p.Temperature = 0.5
			census, mean := oracle.NewCensus(oracle.RuleOf(p, cold), nil), 0.0
			eachSample(t, p, samples, func(g *graph.Graph) {
				census.Add(oracle.Pairs(g.Edges))
				mean += float64(g.M()) / samples
			})
			assert.NoError(t, census.Verdict())
			assert.InDelta(t, c.warmMean, mean, 5*c.warmDeviation/math.Sqrt(samples))

			p.Radius, p.AvgDegree = nil, new(2*c.warmMean/float64(cold.N))
			assert.InDelta(t, c.radius, sample(t, p, seed(1)).Origin.Radius, 0.02)
		})
	}
}
