package core_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"pgregory.net/rapid"

	"girg/core/model"
	"girg/internal/oracle"
)

func fill(n int, value func(i int) float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = value(i)
	}
	return values
}

func logUniform(random *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, random.Float64())
}

func oneOf[T any](t *rapid.T, label string, values ...T) T {
	t.Helper()
	return rapid.SampledFrom(values).Draw(t, label)
}

// weightsOf returns weights of the named kind, whose median is about 1.
func weightsOf(kind string, random *rand.Rand, n int) []float64 {
	return fill(n, func(v int) float64 {
		switch kind {
		case "pareto":
			return math.Pow(2*(1-random.Float64()), -1/1.5)
		case "twelve orders":
			return logUniform(random, 1e-6, 1e6)
		case "powers of two":
			return math.Ldexp(1, random.IntN(7)-3)
		case "one hub":
			if v == n/2 {
				return 1e15
			}
		}
		return 1
	})
}

// positionsOf returns points of the named kind in [0, 1]^dim.
func positionsOf(kind string, random *rand.Rand, n, dim int) []float64 {
	const sites = 12
	centers := fill(sites*dim, func(int) float64 { return random.Float64() })
	side := max(2, int(math.Ceil(math.Pow(float64(n), 1/float64(dim))-1e-9)))
	return fill(n*dim, func(i int) float64 {
		v, axis := i/dim, i%dim
		switch kind {
		case "clustered":
			site := v % sites
			return math.Mod(1+centers[site*dim+axis]+random.NormFloat64()*0.1/float64(1+site), 1)
		case "skewed":
			return math.Pow(random.Float64(), 1.6)
		case "lattice":
			return math.Mod(math.Floor(float64(v)/math.Pow(float64(side), float64(axis))), float64(side)) / float64(side)
		case "duplicates":
			return centers[v%sites*dim+axis]
		case "borders":
			return []float64{0, 1, 0.5, 1 - 0x1p-53, 0x1p-60, random.Float64() / 100, 1 - random.Float64()/100}[random.IntN(7)]
		case "flat":
			if axis == 0 {
				return 0.25
			}
		}
		return random.Float64()
	})
}

func anglesOf(kind string, random *rand.Rand, n int) []float64 {
	turns := positionsOf(kind, random, n, 1)
	return fill(n, func(v int) float64 { return 2 * math.Pi * turns[v] })
}

// radiiOf returns radii of the named kind for a disk of the given radius.
func radiiOf(kind string, random *rand.Rand, n int, radius float64) []float64 {
	return fill(n, func(int) float64 {
		switch kind {
		case "rim":
			return max(0, radius-random.ExpFloat64()/0.75)
		case "beyond the rim":
			return 2 * radius * random.Float64()
		case "few":
			return []float64{0, 1e-9, radius / 2, radius, radius + 3}[random.IntN(5)]
		}
		return 0.8 * radius
	})
}

// expressionOver returns a random Boolean distance function that uses each of the coordinates once.
func expressionOver(random *rand.Rand, coordinates []int) string {
	if len(coordinates) == 1 {
		return strconv.Itoa(coordinates[0])
	}
	var parts []string
	for len(coordinates) > 0 {
		size := 1 + random.IntN(len(coordinates))
		if len(parts) == 0 {
			size = min(size, len(coordinates)-1)
		}
		parts, coordinates = append(parts, expressionOver(random, coordinates[:size])), coordinates[size:]
	}
	return fmt.Sprintf("%s(%s)", []string{"min", "max"}[random.IntN(2)], strings.Join(parts, ", "))
}

// constantFor returns the constant at which two vertices of the given weight and of uniform positions are
// within the threshold with the given chance.
func constantFor(p model.Params, weight, chance float64) float64 {
	distance := oracle.NewDistance(p.Distance, *p.Dim, p.Space)
	low, high := 0.0, 6.0
	for range 50 {
		if middle := (low + high) / 2; distance.Volume(middle) < chance {
			low = middle
		} else {
			high = middle
		}
	}
	return float64(max(1, *p.N)) * math.Pow(high, float64(distance.Depth)) / (weight * weight)
}

var positionKinds = []string{"uniform", "clustered", "skewed", "lattice", "duplicates", "borders", "flat"}

func drawSize(t *rapid.T, random *rand.Rand, most int) int {
	if oneOf(t, "size", "large", "large", "large", "any") == "any" {
		return int(logUniform(random, 1, float64(most))) - 1 + random.IntN(2)
	}
	return most/4 + random.IntN(most*3/4)
}

func drawRandom(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed of the arrays"), seed(0)))
}

// drawGIRG returns a GIRG at T = 0 with at most that many vertices, from empty to complete.
func drawGIRG(t *rapid.T, most int) model.Params {
	random := drawRandom(t)
	dim := oneOf(t, "dim", 2, 1, 3, 4, 5, 6, 7, 12, 32)
	p := model.Params{
		Distance: oneOf(t, "distance", "max", "expression", "euclidean", "min"),
		Space:    oneOf(t, "space", model.Torus, model.Cube),
		Falloff:  oneOf(t, "falloff", model.Power, model.Logistic),
	}
	if p.Distance == "expression" {
		dim = max(2, min(dim+random.IntN(3), 12)) // which keeps the number of terms within the limit
		p.Distance = expressionOver(random, random.Perm(dim))
	}
	n := drawSize(t, random, most/(1+dim/10))
	p.N, p.Dim = &n, &dim

	weight := 1.0
	switch kind := oneOf(t, "weights", "drawn", "pareto", "deterministic", "twelve orders", "equal", "powers of two", "one hub", "constant"); kind {
	case "drawn", "deterministic":
		p.PLE, p.DeterministicWeights = new(oneOf(t, "ple", 2.5, 2.05, 3, 2, 1.3, 25)), kind == "deterministic"
	case "equal":
		p.PLE = new(math.Inf(1))
	default:
		weight = oneOf(t, "typical weight", 1, 10, 1e-3, 1e40)
		p.Weights = weightsOf(kind, random, n)
		for v := range p.Weights {
			p.Weights[v] *= weight
		}
	}
	if oneOf(t, "positions", "drawn", "supplied") == "supplied" {
		p.Positions = positionsOf(oneOf(t, "kind of positions", positionKinds...), random, n, dim)
	}
	p.Constant = new(constantFor(p, weight, logUniform(random, 1e-4, 1)) * oneOf(t, "excess", 1.0, 1, 1, 5))
	return p
}

// drawHRG is drawGIRG for the other model.
func drawHRG(t *rapid.T, most int) model.Params {
	random := drawRandom(t)
	n := drawSize(t, random, most)
	radius := logUniform(random, 4, 22)
	if oneOf(t, "disk", "usual", "usual", "small") == "small" {
		radius = logUniform(random, 0.01, 4)
	}
	p := model.Params{Kind: model.HRG, N: &n, Radius: &radius}
	if kind := oneOf(t, "radii", "drawn", "rim", "beyond the rim", "few", "equal"); kind == "drawn" {
		p.PLE = new(oneOf(t, "ple", 2.5, 2.05, 3, 2, 1.3, 25))
	} else {
		p.Radii = radiiOf(kind, random, n, radius)
	}
	if oneOf(t, "angles", "drawn", "supplied") == "supplied" {
		p.Angles = anglesOf(oneOf(t, "kind of angles", positionKinds...), random, n)
	}
	return p
}

// drawModel returns either model, at any temperature.
func drawModel(t *rapid.T, most int) model.Params {
	draw := drawGIRG
	if oneOf(t, "model", model.GIRG, model.HRG, model.GIRG) == model.HRG {
		draw = drawHRG
	}
	p := draw(t, most)
	p.Temperature = oneOf(t, "temperature", 0.5, 0, 0.9, 0.12, 1, 3, 0.001)
	return p
}

// largeModels has one model for each route through the engine, with enough vertices for several tiles
// in its lightest layers.
func largeModels(n int, temperature float64) map[string]model.Params {
	random := rand.New(rand.NewPCG(3, seed(0)))
	models := map[string]model.Params{
		"dim 1":             {},
		"dim 2":             {Dim: new(2), PLE: new(2.1)},
		"dim 3 cube":        {Dim: new(3), Space: model.Cube, Falloff: model.Logistic},
		"dim 7":             {Dim: new(7), DeterministicWeights: true},
		"equal euclidean":   {Dim: new(2), Distance: "euclidean", PLE: new(math.Inf(1))},
		"S1":                {Falloff: model.Logistic, Weights: weightsOf("pareto", random, n)},
		"min cube":          {Dim: new(2), Distance: "min", Space: model.Cube},
		"min(0, max(1, 2))": {Distance: "min(0, max(1, 2))"},
		"max(0, min(1, 2))": {Distance: "max(0, min(1, 2))", Falloff: model.Logistic},
		"clustered":         {Dim: new(2), Positions: positionsOf("clustered", random, n, 2), Constant: new(0.03)},
		"HRG":               {Kind: model.HRG},
		"HRG supplied": {
			Kind: model.HRG, Radius: new(2 * math.Log(float64(n))),
			Radii: radiiOf("rim", random, n, 2*math.Log(float64(n))), Angles: anglesOf("skewed", random, n),
		},
	}
	for name, p := range models {
		p.N, p.Temperature = new(n), temperature
		models[name] = p
	}
	return models
}

// someRows returns the heaviest vertex, the next at doubling ranks, and others at random.
func someRows(rule *oracle.Rule, count int) (rows []int) {
	lightness := rule.Radii
	if rule.Weights != nil {
		lightness = fill(len(rule.Weights), func(v int) float64 { return -rule.Weights[v] })
	}
	sorted := slices.Sorted(slices.Values(lightness))
	for rank := 1; rank < len(sorted); rank *= 2 {
		rows = append(rows, slices.Index(lightness, sorted[rank-1]))
	}
	for random := newRandom(); len(rows) < count; {
		rows = append(rows, random.IntN(len(lightness)))
	}
	return rows
}
