package bdf

import (
	"math/bits"
	"slices"
)

// term is a set of coordinates, one bit each, and stands for the maximum over them.
type term uint32

func (t term) size() int                { return bits.OnesCount32(uint32(t)) }
func (t term) contains(other term) bool { return t&other == other }

// MinMaxForm returns the sets of coordinates for which the function equals the minimum, over the sets, of
// the maximum within each (lemma 4.2). They are sorted. MaxDim coordinates give at most 2 * 3^10 sets.
func (f *Function) MinMaxForm() [][]int { return sortedLists(f.root.minMaxForm()) }

// Terms returns the shortening (chapter 5): sorted sets of VolumetricDepth coordinates each, such that
// every set of the min-max form contains one. The minimum of their maxima never exceeds the function, and
// its balls are larger by a bounded factor, so a sampler can search by the terms and filter by Eval.
//
// No shortening has fewer terms if there are at most 2^17 ways to cut the sets of the min-max form down.
// Past that, the result is at least as short as that of the thesis's dynamic programme.
func (f *Function) Terms() [][]int { return sortedLists(f.shortened) }

func (n *node) minMaxForm() []term {
	return fold(n, func(coordinate int) []term { return []term{1 << coordinate} }, either, both)
}

// either returns the terms of the minimum of two functions.
func either(a, b []term) []term { return slices.Concat(a, b) }

// both returns the terms of the maximum of two functions.
func both(a, b []term) []term {
	product := make([]term, 0, len(a)*len(b))
	for _, s := range a {
		for _, t := range b {
			product = append(product, s|t)
		}
	}
	return product
}

func sortedLists(terms []term) [][]int {
	lists := make([][]int, len(terms))
	for i, t := range terms {
		lists[i] = make([]int, 0, t.size())
		for ; t != 0; t &= t - 1 {
			lists[i] = append(lists[i], bits.TrailingZeros32(uint32(t)))
		}
	}
	slices.SortFunc(lists, slices.Compare)
	return lists
}
