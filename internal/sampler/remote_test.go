package sampler

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/internal/geometry"
	"girg/internal/kernel"
	"girg/internal/layout"
	"girg/internal/population"
	"girg/internal/random"
	"girg/internal/rule"
)

// remoteScene is a worker on drawn vertices, all of which are known by slot.
type remoteScene struct {
	*worker
	layers []plannedLayer
	truth  *layout.Vertices
}

func forEveryRemoteScene(t *testing.T, n int, test func(t *testing.T, s remoteScene)) {
	girg := func(g *geometry.Geometry, temperature float64, logistic bool) rule.Rule {
		return rule.GIRG(g, rule.Falloff{Temperature: temperature, Logistic: logistic}, n, 0.1)
	}
	radius := 2 * math.Log(float64(n))
	for name, r := range map[string]rule.Rule{
		"line":           girg(geometry.Max(1, true), 0.9, false),
		"max":            girg(geometry.Max(2, true), 0.5, true),
		"euclidean":      girg(geometry.Euclidean(2, true), 1.1, false),
		"euclidean cube": girg(geometry.Euclidean(3, false), 0.7, false),
		"HRG":            rule.HRG(radius, 0.8),
	} {
		t.Run(name, func(t *testing.T) {
			g, key, law := r.Geometry(), random.NewKey(1), population.Weights(1.5, float64(n))
			if g.Shape == kernel.Chord {
				law = population.Radii(0.75, radius)
			}
			people := population.Quantiles{N: n, Exponent: 1.5}.InLayers(r.Falloff().Temperature, key.Sub(0))
			p := &Pass{
				Rule: r, Layout: &layout.NewDrawn(people, law, g.Terms[0], g.Dim, g.Side, key.Sub(1)).Layout,
				Naming: func() func([]uint64) { return func([]uint64) {} },
			}
			s := remoteScene{newWorker(t.Context(), p, nil, false), p.plan(Shard{0, 1}).layers, layout.NewVertices(g.Dim, n)}
			defer s.release()
			s.numbers = random.Stream{Key: key.Sub(2)}
			for layer := range s.layers {
				root := s.reader.Root(layer)
				s.reader.Place(root, s.truth, root.First)
				s.reader.Weigh(s.truth, root.First, root.First+root.Count)
			}
			test(t, s)
		})
	}
}

// loadSomeBlock makes the sources a random block, which is the smallest tile and so has the greatest rates.
func (s remoteScene) loadSomeBlock(layer int) *layout.Node {
	s.layer = &s.layers[layer]
	tiling := s.Layout.Tiling(layer, 1)
	block := s.reader.Tile(tiling, s.numbers.Below(tiling.Count))
	s.load(block)
	s.remote.begin(s.worker)
	return block
}

// distanceFrom measures from a slot's true position to that of any vertex.
func (s remoteScene) distanceFrom(slot int, v *layout.Vertices, index int) float64 {
	for axis := range s.tile.separations {
		s.tile.separations[axis] = s.geometry.Separation(s.truth.Positions[axis][slot], v.Positions[axis][index])
	}
	return s.geometry.Distance(s.tile.separations)
}

func TestWidthCoversALocatedTarget(t *testing.T) {
	forEveryRemoteScene(t, 300_000, func(t *testing.T, s remoteScene) {
		s.loadSomeBlock(0)
		r, c, root := &s.remote, &s.trials.picked, s.reader.Root(0)
		for c.Len = 0; c.Len < min(pickRows, kernel.Enough); c.Len++ {
			slot, row := root.First+s.numbers.Below(root.Count), firstPick+c.Len
			r.picks, s.exact.Numbers[row] = append(r.picks, remotePick{node: root, slot: slot}), uint64(slot)
			s.trials.setPick(c.Len, kernel.Pair(0, row), 0.1)
		}
		greatestShare := 0.0
		for c.Len > 0 {
			r.locate(s.worker, c)
			left := 0
			for i, pair := range c.Pairs[:c.Len] {
				_, row := kernel.Rows(pair)
				pick, width := r.picks[row-firstPick], float64(c.Width[i])
				distance := s.distanceFrom(pick.slot, s.exact, row)
				require.LessOrEqual(t, distance, width)
				if pick.node == nil {
					require.Zero(t, width, "the target is at its position")
				} else {
					c.Pairs[left], greatestShare = pair, max(greatestShare, distance/width)
					left++
				}
			}
			c.Len = left
		}
		assert.Greater(t, greatestShare, 0.9, "the test must notice a cut in the width")
	})
}

// eachPickedNode descends like a layerVisit, and shows each node that is picked as a whole with its chance.
func (s remoteScene) eachPickedNode(v *layerVisit, node *layout.Node, visit func(node *layout.Node, distance, chance float64)) {
	if node.Count == 0 {
		return
	}
	// A point at the very start of the node's mass makes a pick, which shows the rate.
	r, distance := &s.remote, s.leastDistance(node.Box)
	r.picks, r.untilPoint = r.picks[:0], 0
	if distance > v.reach && r.pick(v, node, distance) {
		visit(node, distance, -math.Expm1(-r.picks[0].rate))
	} else if !node.IsBlock {
		children := s.reader.Children(node)
		s.eachPickedNode(v, &children[0], visit)
		s.eachPickedNode(v, &children[1], visit)
	}
}

func TestRemoteRatesBoundTheProbability(t *testing.T) {
	forEveryRemoteScene(t, 4000, func(t *testing.T, s remoteScene) {
		// These are the greatest probabilities over chances: of the vertices, and of any that the boxes could hold.
		var actual, possible float64
		for layer := range s.layers {
			tile := s.loadSomeBlock(layer)
			for heavier := layer; heavier < len(s.layers) && tile.Count > 0; heavier++ {
				v := &layerVisit{worker: s.worker, targets: &s.layers[heavier]}
				v.logReach = -(s.Rule.LogScale() + s.layer.logLeast + v.targets.logLeast)
				v.reach = math.Exp(v.logReach)
				s.eachPickedNode(v, s.reader.Root(heavier), func(node *layout.Node, distance, chance float64) {
					possible = max(possible, s.falloff.Probability(s.Rule.Closeness(s.layer.Heaviest, v.targets.Heaviest, distance))/chance)
					for source := tile.First; source < tile.First+tile.Count; source++ {
						for target := node.First; target < node.First+node.Count; target++ {
							closeness := s.Rule.Closeness(s.truth.LogWeights[source], s.truth.LogWeights[target], s.distanceFrom(source, s.truth, target))
							actual = max(actual, s.falloff.Probability(closeness)/chance)
						}
					}
				})
			}
		}
		assert.LessOrEqual(t, actual, possible)
		assert.LessOrEqual(t, possible, 1.0)
		assert.Greater(t, actual, 0.5, "some pair must come near its bound")
		assert.Greater(t, possible, 0.9, "the test must notice a cut in the rate")
	})
}
