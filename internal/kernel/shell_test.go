package kernel

import (
	"math/rand/v2"
	"testing"
)

// oddTargets is oddTable with a radius and its own number in each row.
func oddTargets(f *fence, r *rand.Rand, s *Screen, n int) (_ Table, first int) {
	table, lo, hi := oddTable(f, r, s, n)
	radius := mostly(r, 0, 0.1, 0x1p-50, Tiny, Everywhere, infinity)
	for row := lo; row < hi+Slack; row++ {
		table[Maybe][row], table[Row].Words()[row] = radius(), uint32(row)
	}
	return table, lo + r.IntN(3)
}

func oddMultiple(r *rand.Rand) float32 { return oneOf(r, 1, 0x1p60, float32(logUniform(r, 1, 100))) }

func TestBoundaryRowsAgree(t *testing.T) {
	var someStarts Starts
	for cell := range someStarts {
		// Some lie before and some after the targets' own rows, at either end of the table.
		someStarts[cell] = uint16(cell * 40_503 % [2]int{longestRun, 1 << 16}[cell%2])
	}
	requireSameOnEveryPath(t, func(f *fence, r *rand.Rand, n int) [][]byte {
		table, first := oddTargets(f, r, oddScreen(r, Model{Axes: 1}), n)
		b, starts, rows := &fenced[Boundary](f, 1)[0], &fenced[Starts](f, 1)[0], withSlack(f, n, r.Uint32)
		*b, *starts = Boundary{randomRuler(r), oddMultiple(r), 1}, someStarts
		if r.IntN(2) == 0 {
			b.Multiple, b.Round = -b.Multiple, 0
		}
		b.Rows(rows, starts, table, first)
		return [][]byte{bytesOf(rows)}
	})
}
