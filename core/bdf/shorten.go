package bdf

import (
	"iter"
	"slices"
)

// searchBudget bounds the comparisons of terms in one search, to some milliseconds. It counts steps and
// not time, because the shortening decides which graph a seed gives.
const searchBudget = 1 << 22

// shorten returns the terms that Function.Terms describes.
func shorten(root *node) []term {
	pruned := prune(root)
	s := search{depth: pruned[0].size(), best: pruned, budget: searchBudget}
	var fixed, open []term
	for _, t := range root.minMaxForm() {
		if t.size() == s.depth {
			fixed = append(fixed, t)
		} else {
			open = append(open, t) // it contains no fixed term, as each coordinate occurs once
		}
	}
	slices.SortStableFunc(open, func(a, b term) int { return a.size() - b.size() })
	s.cover(fixed, open)
	return s.best
}

// prune is the dynamic programme of section 5.4.1, which drops whole arguments of maxima. For each subtree
// and each k up to its volumetric depth, it keeps the shortest result with k coordinates a term.
func prune(root *node) []term {
	dropped := []term{0}
	leaf := func(coordinate int) [][]term { return [][]term{dropped, {1 << coordinate}} }
	atMin := func(a, b [][]term) [][]term {
		byDepth := [][]term{dropped}
		for k := 1; k < min(len(a), len(b)); k++ {
			byDepth = append(byDepth, either(a[k], b[k]))
		}
		return byDepth
	}
	atMax := func(a, b [][]term) [][]term {
		byDepth := make([][]term, len(a)+len(b)-1)
		for k := range byDepth {
			best := min(k, len(a)-1) // of the k coordinates, those that come from a
			for i := best - 1; i >= 0 && k-i < len(b); i-- {
				if len(a[i])*len(b[k-i]) < len(a[best])*len(b[k-best]) {
					best = i
				}
			}
			byDepth[k] = both(a[best], b[k-best])
		}
		return byDepth
	}
	byDepth := fold(root, leaf, atMin, atMax)
	return byDepth[len(byDepth)-1]
}

// search looks for the optimal shortening, an NP-hard problem (lemma 5.2), by branch and bound.
type search struct {
	depth  int
	best   []term
	budget int
}

// cover extends the chosen terms until every open term contains one of them.
func (s *search) cover(chosen, open []term) {
	if len(chosen)+s.lowerBound(open) >= len(s.best) {
		return
	}
	if len(open) == 0 {
		s.best = slices.Clone(chosen)
		return
	}
	rest := make([]term, 0, len(open))
	for choice := range subsets(open[0], s.depth) {
		if s.budget -= len(open); s.budget < 0 {
			return
		}
		rest = slices.DeleteFunc(append(rest[:0], open[1:]...), func(t term) bool { return t.contains(choice) })
		s.cover(append(chosen, choice), rest)
	}
}

// lowerBound counts open terms of which no two share enough coordinates for one choice to serve both.
func (s *search) lowerBound(open []term) int {
	apart := make([]term, 0, 16)
	for _, t := range open {
		if len(apart) == len(s.best) || s.budget < 0 {
			break
		}
		s.budget -= len(apart)
		if !slices.ContainsFunc(apart, func(other term) bool { return (t & other).size() >= s.depth }) {
			apart = append(apart, t)
		}
	}
	return len(apart)
}

// subsets yields the subsets of a term that have the given size.
func subsets(of term, size int) iter.Seq[term] {
	return func(yield func(term) bool) { extend(0, of, size, yield) }
}

func extend(taken, from term, missing int, yield func(term) bool) bool {
	if missing == 0 {
		return yield(taken)
	}
	for ; from.size() >= missing; from &= from - 1 {
		lowest := from & -from
		if !extend(taken|lowest, from^lowest, missing-1, yield) {
			return false
		}
	}
	return true
}
