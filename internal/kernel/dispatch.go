package kernel

import (
	"os"
	"slices"
	"strings"
)

// routines is one implementation of every kernel.
type routines struct {
	name string

	uniforms    func(dst []float64, indices []uint64, start, tweak uint64, scale, offset float64)
	affine      func(dst, src []float64, scale, offset, lo, hi float64)
	log         func(values []float64)
	exp         func(values []float64)
	invert      func(dst, src []float64)
	rootSum     func(values []float64, shift float64)
	doubleSinh  func(dst, decays []float64)
	separations func(xs, ys []float64, period float64)
	feistel     network
	unfeistel   network
	trials      func(luck, limits []float64, start, tweak uint64, temperature float64)
	thin        func(rates []float64, start, tweak uint64)
	exponentOf  func(remoteness []float64, decay float64)
	decide      func(hits Table, temperature, logistic float64) int
	windows     func(windows []uint64, positions, lightness []float64, f windowFrame)
	prefetch    func(array []float64, width int, ids []uint64)
	orientPairs func(dst []int32, pairs []uint64)

	scan   [shapes]scanRoutine
	sweep  [shapes][variants]sweepRoutine
	filter [shapes][variants]filterRoutine
}

// The variants of a routine. The last one also wraps.
const (
	direct = iota
	wrapping
	extended // a sweep that gives the remoteness, or a filter that sifts
	variants
)

type (
	scanRoutine   func(m *Metric, sources Table, tags []uint64, targets Table, grow int, trials, hits Table) int
	sweepRoutine  func(m *Metric, s *Strip, targets Table, windows []uint64, own, enough int, hits Table) (left, found int)
	filterRoutine func(m *Metric, box []float64, from, to Table, keepAbove float64, rates []uint64) int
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
	name:     "off",
	uniforms: uniformsGo, affine: affineGo, log: logGo, exp: expGo, invert: invertGo, rootSum: rootSumGo,
	doubleSinh: doubleSinhGo, feistel: feistelGo, trials: trialsGo, thin: thinGo, exponentOf: exponentOfGo,
	decide: decideGo, orientPairs: orientPairsGo, prefetch: prefetchGo, windows: windowsGo, unfeistel: unfeistelGo,
	separations: separationsGo,
	scan:        forEveryShape[scanRoutine](scanGo),
	sweep:       forEveryShape([variants]sweepRoutine{sweepFused, sweepGo, sweepGo}),
	filter:      forEveryShape([variants]filterRoutine{filterFused, filterColdGo, filterWarmGo}),
}

func forEveryShape[R any](routine R) (all [shapes]R) {
	for shape := range all {
		all[shape] = routine
	}
	return all
}
