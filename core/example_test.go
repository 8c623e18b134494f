package core_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"

	"girg/core"
	"girg/core/graph"
	"girg/core/model"
)

func ExampleModel_Sample() {
	m, err := core.New(model.Params{Kind: model.HRG, N: new(100_000), AvgDegree: new(10.0)})
	if err != nil {
		log.Fatal(err)
	}
	g, err := m.Sample(context.Background(), 1, graph.Narrowest)
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()
	u, v := g.Edges.At(0)
	fmt.Printf("%d radii, degree %.0f, u < v: %v\n", len(g.Radii), 2*float64(g.M())/float64(g.N), u < v)
	// Output: 100000 radii, degree 10, u < v: true
}

func ExampleModel_Stream() {
	m, err := core.New(model.Params{N: new(1_000_000), Dim: new(2), Temperature: 0.5})
	if err != nil {
		log.Fatal(err)
	}
	stream, err := m.Stream(context.Background(), 1, core.Shard{Index: 3, Count: 5}, graph.Int64)
	if err != nil {
		log.Fatal(err)
	}
	defer stream.Close()
	edges := 0
	for {
		chunk, err := stream.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			log.Fatal(err)
		}
		edges += chunk.Len()
	}
	fmt.Printf("%.0f million edges\n", float64(edges)/1e6)
	// Output: 1 million edges
}
