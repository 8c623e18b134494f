// Package quadtree answers range queries on a changing set of points in the hyperbolic plane.
//
// It uses the polar quadtree of M. von Looz, H. Meyerhenke, R. Prutkin and C. Staudt, "Fast generation of
// complex networks with underlying hyperbolic geometry", whose cells split into four of equal probability
// mass. For points of the model, a change takes O(log n) time, and a query a polylogarithmic time per result.
package quadtree

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"girg/core/job"
	"girg/internal/failure"
	"girg/internal/mem"
	"girg/internal/polar"
)

// defaultRadius shapes an index that starts with no point away from the origin.
const defaultRadius = 20

var errClosed = failure.Invalidf("the hyperbolic index is closed")

// Index is a set of points with ids. Radii lie in [0, 300]; angles are finite, and wrap. It is safe for
// concurrent use, and queries run in parallel.
type Index struct {
	mutex sync.RWMutex
	tree  *polar.Tree // nil once closed
}

// New returns an index of copies of the points, with the ids 0 to n-1. Its cells are balanced for an HRG
// with the given exponent and radius, which affects the speed and never an answer. A nil radius means the
// largest of the radii.
func New(ctx context.Context, radii, angles []float64, ple float64, radius *float64) (*Index, error) {
	if len(radii) != len(angles) {
		return nil, failure.Invalidf("radii and angles must have the same length, got %d and %d", len(radii), len(angles))
	}
	if !(ple > 1) {
		return nil, failure.Invalidf("ple must be greater than 1, got %v", ple)
	}
	rim := 0.0
	for i, r := range radii {
		if !isRadius(r) || !isAngle(angles[i]) {
			return nil, checkPoint(fmt.Sprintf("radii[%d]", i), r, fmt.Sprintf("angles[%d]", i), angles[i])
		}
		rim = max(rim, r)
	}
	if radius != nil {
		if err := checkPoint("radius", *radius, "", 0); err != nil {
			return nil, err
		}
		rim = *radius
	} else if rim == 0 {
		rim = defaultRadius
	}
	tree, err := polar.NewTree(ctx, (ple-1)/2, rim, len(radii), func(id int) polar.Point {
		return polar.NewPoint(radii[id], angles[id])
	})
	if err != nil {
		return nil, err
	}
	job.Progress(ctx)(1)
	return &Index{tree: tree}, nil
}

// Len returns the number of points, which is 0 after Close.
func (x *Index) Len() (count int) {
	_ = x.read(func() error { count = x.tree.Len(); return nil }) // fails only when closed
	return count
}

// Within returns the ascending ids of the points at most a hyperbolic distance from (radius, angle).
func (x *Index) Within(radius, angle, distance float64) ([]int64, error) {
	if err := checkPoint("radius", radius, "angle", angle); err != nil {
		return nil, err
	}
	if !(distance >= 0) {
		return nil, failure.Invalidf("distance must be at least 0, got %v", distance)
	}
	var ids []int64
	err := x.read(func() (err error) {
		x.tree.Within(polar.NewPoint(radius, angle), distance, func(id int) {
			if err == nil && len(ids) == cap(ids) {
				err = mem.Check(16*float64(len(ids)), "the list of points found")
			}
			if err == nil {
				ids = append(ids, int64(id))
			}
		})
		return err
	})
	if err != nil {
		return nil, err
	}
	slices.Sort(ids)
	return ids, nil
}

// Insert adds a point and returns its id. Ids count up, and those of removed points are not used again.
func (x *Index) Insert(radius, angle float64) (id int, err error) {
	if err := checkPoint("radius", radius, "angle", angle); err != nil {
		return 0, err
	}
	err = x.write(func() (err error) {
		id, err = x.tree.Insert(polar.NewPoint(radius, angle))
		return err
	})
	return id, err
}

// Move gives a point new coordinates.
func (x *Index) Move(id int, radius, angle float64) error {
	if err := checkPoint("radius", radius, "angle", angle); err != nil {
		return err
	}
	return x.change(id, func() { x.tree.Move(id, polar.NewPoint(radius, angle)) })
}

// Remove takes a point out.
func (x *Index) Remove(id int) error {
	return x.change(id, func() { x.tree.Remove(id) })
}

// Close releases the points. Later calls return an error.
func (x *Index) Close() {
	_ = x.write(func() error { x.tree = nil; return nil }) // fails only when closed
}

func (x *Index) change(id int, apply func()) error {
	return x.write(func() error {
		if !x.tree.Has(id) {
			return failure.Invalidf("id must be that of a point in the index, got %d", id)
		}
		apply()
		return nil
	})
}

func (x *Index) read(use func() error) error {
	if x == nil {
		return errClosed
	}
	return x.whileOpen(x.mutex.RLocker(), use)
}

func (x *Index) write(use func() error) error {
	if x == nil {
		return errClosed
	}
	return x.whileOpen(&x.mutex, use)
}

func (x *Index) whileOpen(lock sync.Locker, use func() error) error {
	lock.Lock()
	defer lock.Unlock()
	if x.tree == nil {
		return errClosed
	}
	return use()
}

func isRadius(r float64) bool { return 0 <= r && r <= polar.MaxRadius }
func isAngle(a float64) bool  { return math.Abs(a) <= math.MaxFloat64 }

func checkPoint(radiusName string, radius float64, angleName string, angle float64) error {
	if !isRadius(radius) {
		return failure.Invalidf("%s must be from 0 to %d, got %v", radiusName, polar.MaxRadius, radius)
	}
	if !isAngle(angle) {
		return failure.Invalidf("%s must be finite, got %v", angleName, angle)
	}
	return nil
}
