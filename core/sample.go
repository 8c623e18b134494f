package core

import (
	"context"
	"fmt"
	"math"
	"sync"

	"girg/core/graph"
	"girg/internal/failure"
	"girg/internal/mem"
	"girg/internal/sampler"
)

// Sample returns the graph of a seed, with its coordinates, in expected time O(n + m). The caller closes it.
// A graph that would not fit in memory is a fault.ErrMemory, before any of it is made where its size can
// be foreseen. In spatial order, the labels give each vertex's row in any supplied arrays.
func (m *Model) Sample(ctx context.Context, seed uint64, width graph.Width) (*graph.Graph, error) {
	g, err := m.SampleEdges(ctx, seed, width)
	if err == nil {
		err = m.FillCoordinates(ctx, g)
	}
	if err != nil {
		g.Close()
		return nil, err
	}
	return g, nil
}

// SampleEdges is Sample without the coordinates, which FillCoordinates can add later.
func (m *Model) SampleEdges(ctx context.Context, seed uint64, width graph.Width) (*graph.Graph, error) {
	width, err := m.resolve(width)
	if err != nil {
		return nil, err
	}
	if degree := m.params.AvgDegree; degree != nil && m.storesVertices() { // before a calibration that may take long
		if err = m.checkMemory(*degree*float64(m.n)/2, width); err != nil {
			return nil, err
		}
	}
	g := &graph.Graph{N: m.n}
	if err = m.withDraw(ctx, seed, func(d *draw) error { return d.sample(ctx, g, width) }); err != nil {
		g.Close()
		return nil, err
	}
	return g, nil
}

// resolve returns graph.Int32 or graph.Int64.
func (m *Model) resolve(width graph.Width) (graph.Width, error) {
	fits := graph.WidthFor(m.n) == graph.Int32
	switch {
	case width == graph.Int64 || (width == graph.Narrowest && !fits):
		return graph.Int64, nil
	case width != graph.Int32 && width != graph.Narrowest:
		return 0, failure.Invalidf("dtype has %d bits, but must be int32 or int64", width)
	case !fits:
		return 0, failure.Invalidf("dtype is int32, but the ids of n = %d vertices need int64", m.n)
	}
	return graph.Int32, nil
}

func (m *Model) checkMemory(edges float64, width graph.Width) error {
	bytes := float64(edges*float64(width/4)) + float64(float64(m.n)*float64(8+8*m.geometry.Dim)) + float64(m.storageBytes())
	if bytes < 1<<20 { // not worth writing the message
		return nil
	}
	return mem.Check(bytes, fmt.Sprintf("a graph with %d vertices and about %.3g edges", m.n, edges))
}

func (d *draw) sample(ctx context.Context, g *graph.Graph, width graph.Width) error {
	expected := float64(d.degree * float64(d.n) / 2)
	if err := d.checkMemory(expected, width); err != nil {
		return err
	}
	g.Origin = new(d.origin())
	edges := &edgeArray{edges: &g.Edges, width: width}
	if d.positions != nil {
		edges.foresee = func() (float64, error) { return d.leastEdges(ctx) }
	}
	// Pages that stay untouched cost nothing.
	if err := edges.resize(int(float64(1.02*expected) + float64(8*math.Sqrt(expected)) + 16)); err != nil {
		return err
	}
	if err := d.sampleEdges(ctx, Whole, true, edges); err != nil {
		return err
	}
	g.Labels.Numbers, d.rowOfID = d.rowOfID, nil
	return edges.resize(edges.count)
}

// edgeArray is a sink that keeps all edges.
type edgeArray struct {
	moving sync.RWMutex // held to write by whoever moves the array
	edges  *graph.Edges
	width  graph.Width
	count  int
	// foresee, if not nil, returns a number of edges that is sure to come.
	foresee func() (float64, error)
}

func (a *edgeArray) Claim(b sampler.Batch) (int, error) {
	place := a.count
	if a.count += b.Len(); a.count <= a.edges.Len() {
		return place, nil
	}
	return place, a.grow()
}

func (a *edgeArray) grow() error {
	sure := 0.0
	if a.foresee != nil && a.count > 1<<22 {
		var err error
		if sure, err = a.foresee(); err != nil {
			return err
		}
		a.foresee = nil
	}
	least := max(sure, float64(a.count+a.count/16))
	what := fmt.Sprintf("a graph with more than %.3g edges", max(sure, float64(a.count)))
	if err := mem.CheckGrowth(float64(a.edges.Len())*float64(a.width/4), least*float64(a.width/4), what); err != nil {
		return err
	}
	if a.resize(int(1.5*least)) == nil {
		return nil
	}
	return a.resize(int(least))
}

func (a *edgeArray) resize(edges int) error {
	a.moving.Lock()
	defer a.moving.Unlock()
	if a.width == graph.Int64 {
		return resizeInPlace(&a.edges.Int64, 2*edges)
	}
	return resizeInPlace(&a.edges.Int32, 2*edges)
}

func resizeInPlace[T mem.Element](array *[]T, n int) error {
	resized, err := mem.Resize(*array, n)
	if err == nil {
		*array = resized
	}
	return err
}

func (a *edgeArray) Fill(place int, b sampler.Batch) {
	a.moving.RLock()
	defer a.moving.RUnlock()
	writeEdges(*a.edges, place, b)
}

func writeEdges(edges graph.Edges, place int, b sampler.Batch) {
	if edges.Int64 != nil {
		b.Into64(edges.Int64[2*place:][:2*b.Len()])
	} else {
		b.Into32(edges.Int32[2*place:][:2*b.Len()])
	}
}
