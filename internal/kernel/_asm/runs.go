package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"girg/internal/kernel"
)

// walk takes a routine through its runs, a vector at a time. Most runs are short, so no branch depends on
// their lengths.
type walk struct {
	*machine
	run, done reg.Register // the run in hand, and how many of its pairs came before this vector
	end, stop memory       // of all runs, and of those that this call will do
	// shortcut, if not nil, may do some of a long run's first vectors, and moves done and source past them.
	shortcut func(count reg.Register)
	// Of the vector in hand:
	source, target, inUse reg.Register
}

// longRun is the number of pairs left in a run from which a branch on its length pays.
const longRun = 48

func (m *machine) newWalk() *walk {
	w := &walk{machine: m, run: m.base("runs"), done: m.zero()}
	end := m.addressOf(memory{Base: w.run, Index: m.Load(m.Param("runs").Len(), m.GP64()), Scale: 8})
	w.end, w.stop = m.spill(end), m.spill(end)
	return w
}

// each runs the body for every vector. The body moves a cursor, at whose limit the run in hand becomes the last.
func (w *walk) each(cursor reg.Register, limit memory, body func()) {
	next, full, resume, finished := w.newLabel("vector"), w.newLabel("full"), w.newLabel("resume"), w.newLabel("finished")
	w.place(next)
	w.source, w.target = w.GP64(), w.GP64()
	w.MOVWQZX(memory{Base: w.run}, w.source)
	w.MOVWQZX(memory{Base: w.run, Disp: 2}, w.target)
	w.ADDQ(w.done, w.source)
	count := w.GP64()
	w.MOVL(memory{Base: w.run, Disp: 4}, count.As32())
	long, short := w.newLabel("long"), w.newLabel("short")
	if w.shortcut != nil {
		w.CMPQ(count, w.addressOf(memory{Base: w.done, Disp: longRun}))
		w.JGT(long)
		w.place(short)
	}
	after := w.addressOf(memory{Base: w.done, Disp: w.lanes})
	inUse := w.copyOf(after)
	w.CMPQ(count, after)
	w.CMOVQLE(count, inUse)
	w.SUBQ(w.done, inUse)
	w.inUse = inUse

	body()

	w.CMPQ(cursor, limit)
	w.JCC(full)
	w.place(resume)
	following, zero := w.addressOf(memory{Base: w.run, Disp: 8}), w.zero()
	w.ADDQ(operand.U8(w.lanes), w.done)
	w.CMPQ(count, w.done)
	w.CMOVQLE(following, w.run)
	w.CMOVQLE(zero, w.done)
	w.CMPQ(w.run, w.stop)
	w.JNE(next)
	w.JMP(finished)

	if w.shortcut != nil {
		w.place(long)
		w.shortcut(count)
		w.JMP(short)
	}

	w.place(full)
	w.stopAfterThisRun()
	w.JMP(resume)

	w.place(finished)
	left := w.copyOf(w.end)
	w.SUBQ(w.run, left)
	w.SHRQ(operand.U8(3), left)
	w.Store(left, w.ReturnIndex(0))
}

func (w *walk) stopAfterThisRun() { w.MOVQ(w.addressOf(memory{Base: w.run, Disp: 8}), w.stop) }

// pairs returns the pairs of the vector in hand.
func (w *walk) pairs(table reg.Register) vector {
	return w.addWords(w.broadcast(memory{Base: w.run}), column(table, kernel.Row, w.done))
}

// cursorInto returns a pointer that lies as many words after that of a parameter as its field Len says. A
// field of that pointer is thus the next element of an array.
func cursorInto[T any](m *machine, name string) reg.Register {
	start := m.integer(name)
	return m.addressOf(memory{Base: start, Index: m.copyOf(field[T](start, "Len")), Scale: 4})
}

// storeLength sets a field of a parameter to the number of words that a cursor lies after it.
func storeLength[T any](m *machine, name, length string, cursor reg.Register) {
	start := m.integer(name)
	m.SUBQ(start, cursor)
	m.SHRQ(operand.U8(2), cursor)
	m.MOVQ(cursor, field[T](start, length))
}
