package core_test

import (
	"flag"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"girg/core"
	"girg/core/graph"
	"girg/core/model"
	"girg/internal/oracle"
)

var largeChecks = flag.Int("large", 6, "the number of large random models")

// thinned lowers the constant or radius of a model until its degree is small. It fails where equal
// positions prevent that.
func thinned(t *testing.T, p model.Params) (_ model.Params, ok bool) {
	const pairs, mostDegree = 50_000, 15
	for range 25 {
		vertices, err := newModel(t, p).Vertices(t.Context(), seed(1), core.Whole)
		require.NoError(t, err, describe(p))
		rule, random, degree := oracle.NewRule(p, vertices.Coordinates, 0), newRandom(), 0.0
		for range pairs {
			u := random.IntN(*p.N)
			degree += rule.Probability(u, (u+1+random.IntN(*p.N-1))%*p.N) * float64(*p.N) / pairs
		}
		vertices.Close()
		logExcess := math.Log(1.5*degree/mostDegree) * max(1, p.Temperature)
		switch {
		case degree < mostDegree:
			return p, true
		case p.Kind != model.HRG:
			*p.Constant /= math.Exp(logExcess)
		case p.Radii == nil:
			*p.Radius += 2 * logExcess
		default:
			for v := range p.Radii {
				p.Radii[v] += logExcess
			}
		}
		if p.Kind == model.HRG && *p.Radius > 60 {
			break
		}
	}
	return p, false
}

// The random models of the other tests fit into one tile. These do not.
func TestLargeRandomModels(t *testing.T) {
	models := rapid.Custom(func(t *rapid.T) model.Params { return drawModel(t, 50_000) })
	for example, checked := int(seed(0)), 0; checked < *largeChecks; example++ {
		p := models.Example(example)
		if *p.N < 12_000 || p.Dim != nil && *p.Dim > 7 {
			continue
		}
		p, ok := thinned(t, p)
		if !ok {
			continue
		}
		checked++
		t.Run(describe(p), func(t *testing.T) {
			g := sample(t, p, seed(1))
			rule, edges := oracle.RuleOf(p, g), oracle.Pairs(g.Edges)
			rows := someRows(rule, 30)
			require.NoError(t, rule.Check(edges, rows))
			if p.Temperature > 0 {
				census := oracle.NewCensus(rule, rows)
				census.Add(edges)
				eachSample(t, pinned(p, g), 2, func(g *graph.Graph) { census.Add(oracle.Pairs(g.Edges)) })
				assert.NoError(t, census.Verdict())
			}
		})
	}
}
