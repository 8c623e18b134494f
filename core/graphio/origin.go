package graphio

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"girg/core/graph"
	"girg/core/model"
)

// describeOrigin returns a line of settings for the comment of a text file.
func describeOrigin(origin *graph.Origin) string {
	p := origin.Params
	line := fmt.Sprintf("model=%s seed=%d sampler_version=%d", p.Kind, origin.Seed, origin.SamplerVersion)
	add := func(name string, value any) {
		line += " " + name + "=" + strings.Join(strings.Fields(fmt.Sprint(value)), "")
	}
	if p.AvgDegree != nil {
		add("avg_degree", *p.AvgDegree)
	}
	if p.PLE != nil {
		add("ple", *p.PLE)
	}
	add("temperature", p.Temperature)
	if p.Kind == model.HRG {
		add("radius", origin.Radius)
	} else {
		add("constant", origin.Constant)
		if p.Dim != nil {
			add("dim", *p.Dim)
		}
		add("distance", p.Distance)
		add("space", p.Space)
		add("falloff", p.Falloff)
	}
	if order := storedOrder(p.Order); order != "" {
		add("order", order)
	}
	if p.DeterministicWeights {
		add("weights", "deterministic")
	}
	for _, array := range suppliedArrays(&p) {
		if *array.values != nil {
			add(array.name, "supplied")
		}
	}
	return line
}

// storedOrder leaves the default out of a file, so that one which names no order means the same to every release.
func storedOrder(order model.Order) model.Order {
	if order == model.Random {
		return ""
	}
	return order
}

// labelsAreRows reports whether the graph's vertices were supplied and then numbered through space.
func labelsAreRows(origin *graph.Origin) bool {
	return origin != nil && origin.Params.Order == model.Spatial &&
		slices.ContainsFunc(suppliedArrays(&origin.Params), func(array namedArray) bool { return *array.values != nil })
}

type namedArray struct {
	name   string
	values *[]float64
}

func suppliedArrays(p *model.Params) []namedArray {
	return []namedArray{{"weights", &p.Weights}, {"positions", &p.Positions}, {"radii", &p.Radii}, {"angles", &p.Angles}}
}

func coordinateArrays(c *graph.Coordinates) []namedArray {
	return []namedArray{{"weights", &c.Weights}, {"positions", &c.Positions}, {"radii", &c.Radii}, {"angles", &c.Angles}}
}

// savedModel is a model as JSON in an .npz file, without its arrays.
type savedModel struct {
	Kind        model.Kind    `json:"kind"`
	N           *int          `json:"n,omitempty"`
	AvgDegree   *float64      `json:"avg_degree,omitempty"`
	PLE         any           `json:"ple,omitempty"` // a number or "inf", which JSON has no number for
	Temperature float64       `json:"temperature"`
	Constant    *float64      `json:"constant,omitempty"`
	Dim         *int          `json:"dim,omitempty"`
	Distance    string        `json:"distance,omitempty"`
	Space       model.Space   `json:"space,omitempty"`
	Falloff     model.Falloff `json:"falloff,omitempty"`
	Weights     string        `json:"weights,omitempty"` // "deterministic"
	Radius      *float64      `json:"radius,omitempty"`
	Order       model.Order   `json:"order,omitempty"`
}

func saveModel(p model.Params) savedModel {
	saved := savedModel{
		Kind: p.Kind, N: p.N, AvgDegree: p.AvgDegree, Temperature: p.Temperature, Radius: p.Radius,
		Constant: p.Constant, Dim: p.Dim, Distance: p.Distance, Space: p.Space, Falloff: p.Falloff,
		Order: storedOrder(p.Order),
	}
	if p.PLE != nil {
		if saved.PLE = *p.PLE; math.IsInf(*p.PLE, 1) {
			saved.PLE = "inf"
		}
	}
	if p.DeterministicWeights {
		saved.Weights = "deterministic"
	}
	return saved
}

func (s savedModel) params() model.Params {
	p := model.Params{
		Kind: s.Kind, N: s.N, AvgDegree: s.AvgDegree, Temperature: s.Temperature, Radius: s.Radius,
		Constant: s.Constant, Dim: s.Dim, Distance: s.Distance, Space: s.Space, Falloff: s.Falloff,
		DeterministicWeights: s.Weights == "deterministic", Order: cmp.Or(s.Order, model.Random),
	}
	switch ple, isNumber := s.PLE.(float64); {
	case isNumber:
		p.PLE = &ple
	case s.PLE == "inf":
		p.PLE = new(math.Inf(1))
	case s.PLE != nil:
		p.PLE = new(math.NaN()) // refused with the other bad values
	}
	return p
}

// solvedParameter returns the parameter that an average degree is turned into.
func solvedParameter(origin *graph.Origin) (name string, value *float64) {
	if origin.Params.Kind == model.HRG {
		return "radius", &origin.Radius
	}
	return "constant", &origin.Constant
}
