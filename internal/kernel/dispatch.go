package kernel

import (
	"os"
	"slices"
	"strings"
)

// routines is one implementation of every kernel.
type routines struct {
	name string

	count        func(dst []uint64, first int)
	uniforms     func(dst []float64, indices []uint64, start, tweak uint64, scale, offset float64)
	sequence     func(dst []float64, start, tweak uint64, scale, offset float64)
	affine       func(dst, src []float64, scale, offset, lo, hi float64)
	log          func(values []float64)
	exp          func(values []float64)
	rootSum      func(values []float64, shift float64)
	roughExp     func(dst []float32, src []float64, scale, offset float64)
	recenter     func(dst []float32, src []float64, middle, period, turns float64)
	truncate     func(dst []uint32, src []uint64)
	gather       func(dst []uint32, column *Column, rows []uint32, shift uint32)
	prefetch     func(array []float64, step int, indices []uint64)
	orient       func(dst []int32, us, vs []uint32)
	feistel      func(f *Feistel, values []uint64)
	accumulate   func(values []uint32)
	limits       func(s *Screen, sure, maybe, inverseWeights []float32)
	flatten      func(s *Screen, sure, maybe, heights []float32)
	addAxis      func(r *Ruler, numbers []uint32, coordinates []float32)
	windows      func(s *Screen, r *Ruler, upward float32, windows []uint32, coordinates, maybe []float32)
	decide       func(s *Screen, c *Candidates, v *Verdicts)
	sift         func(s *Screen, c *Candidates, first int)
	findHits     func(h *Hits, ends, jumps []uint32)
	boundaryRows func(b *Boundary, starts *Starts, rows, targets []uint32, radii, coordinates []float32)

	sweep        [Shapes]sweepRoutine
	scan         [Shapes]scanRoutine
	measure      [Shapes]measureRoutine
	sweepGuarded [2]sweepRoutine     // Line and Max
	sweepDirect  [3]sweepRoutine     // Line and Max without a period, by the number of axes
	rateShell    [2]rateShellRoutine // Line and Chord
	descend      [2]descendRoutine   // Max and Euclidean
}

type (
	sweepRoutine     func(s *Screen, t Table, runs []Run, found *Edges) (left int)
	scanRoutine      func(s *Screen, t Table, runs []Run, c *Candidates) (left int)
	measureRoutine   func(s *Screen, t Table, c *Candidates)
	rateShellRoutine func(s *Screen, shell *Shell, t Table, first int, far *Rates) (anyNear int)
	descendRoutine   func(s *Screen, level *Level, cells *Cells, from Visits, lo, hi int, to Visits, length int, far *Rates) int
)

var (
	supported = append([]*routines{&portable}, vectorRoutines()...) // from the slowest up
	active    = capped(os.Getenv("GIRG_SIMD"))
)

// capped returns the named path if the CPU has it, and otherwise the best that it has.
func capped(name string) *routines {
	index := slices.Index(Paths(), strings.ToLower(strings.TrimSpace(name)))
	if index < 0 {
		index = len(supported) - 1
	}
	return supported[index]
}

// Path names the implementation in use: "off", "avx2" or "avx512".
func Path() string { return active.name }

// Paths lists the implementations that this CPU can run.
func Paths() []string {
	names := make([]string, len(supported))
	for i, path := range supported {
		names[i] = path.name
	}
	return names
}

// Use switches to one of Paths or, given any other name, to the best. No kernel may run meanwhile.
func Use(name string) (restore func()) {
	before := active
	active = capped(name)
	return func() { active = before }
}

var portable = routines{
	name:  "off",
	count: countGo, uniforms: uniformsGo, affine: affineGo, log: logGo, exp: expGo, rootSum: rootSumGo,
	roughExp: roughExpGo, recenter: recenterGo, truncate: truncateGo, gather: gatherGo, orient: orientGo,
	feistel: feistelGo, accumulate: accumulateGo, limits: limitsGo, addAxis: addAxisGo, windows: windowsGo,
	decide: decideGo, sift: siftGo, prefetch: prefetchGo, sequence: sequenceGo, flatten: flattenGo, findHits: findHitsGo, boundaryRows: boundaryRowsGo,
	sweep:        forEveryShape[sweepRoutine](sweepGo),
	scan:         forEveryShape[scanRoutine](scanGo),
	measure:      forEveryShape[measureRoutine](measureGo),
	sweepGuarded: [2]sweepRoutine{sweepGo, sweepGo},
	sweepDirect:  [3]sweepRoutine{sweepGo, sweepGo, sweepGo},
	rateShell:    [2]rateShellRoutine{rateShellGo, rateShellGo},
	descend:      [2]descendRoutine{descendGo, descendGo},
}

func forEveryShape[R any](routine R) (all [Shapes]R) {
	for shape := range all {
		all[shape] = routine
	}
	return all
}
