package sampler

import (
	"context"
	"sync"
	"sync/atomic"
)

// Sink receives the edges of a pass.
type Sink interface {
	// Claim is called for one batch at a time, in order. It returns the batch's place.
	Claim(b Batch) (place int, err error)
	// Fill follows Claim, perhaps on several threads at once, for the work that needs no order.
	Fill(place int, b Batch)
}

const (
	chunkWords = 1 << 14 // in each column
	// A thread that holds this many chunks waits for its turn, and so does one that is done while
	// this many are parked.
	heldChunks   = 1 << 7
	parkedChunks = 1 << 9
)

// chunk holds both columns of a batch.
type chunk [2 * chunkWords]uint32

var idleChunks = sync.Pool{New: func() any { return new(chunk) }}

// queue brings the edges of tasks that run side by side into task order. The earliest unfinished task
// writes straight to the sink. The others hold their edges, and park them if they finish out of turn.
type queue struct {
	sink   Sink
	done   func(task int)
	turn   atomic.Int64
	mutex  sync.Mutex
	moved  chan struct{} // closed when the turn moves, if anyone waits
	parked map[int][]Batch
	load   int // parked tasks and their chunks
}

func newQueue(sink Sink, done func(task int)) *queue {
	return &queue{sink: sink, done: done, parked: map[int][]Batch{}}
}

// writer is one thread's outlet to a queue.
type writer struct {
	*queue
	ctx     context.Context
	task    int
	held    []Batch
	claimed []claim
}

type claim struct {
	place int
	Batch
}

func (w *writer) begin(task int) { w.task = task }

func (w *writer) take(from *worker) error {
	batch := from.batch()
	if len(w.held) >= heldChunks {
		if err := w.await(w.hasTurn); err != nil {
			return err
		}
	}
	if !w.hasTurn() {
		w.hold(batch)
		return nil
	}
	if err := w.claim(w.held); err != nil {
		return err
	}
	w.held = w.held[:0]
	place, err := w.sink.Claim(batch)
	if err == nil {
		w.fill()
		w.sink.Fill(place, batch)
	}
	return err
}

func (w *writer) hasTurn() bool { return w.turn.Load() == int64(w.task) }

func (w *writer) hold(batch Batch) {
	for len(batch.Us) > 0 {
		if len(w.held) == 0 || len(w.held[len(w.held)-1].Us) == chunkWords {
			words := idleChunks.Get().(*chunk)
			w.held = append(w.held, Batch{words[:0], words[chunkWords:chunkWords], batch.Wide})
		}
		last := &w.held[len(w.held)-1]
		count := min(len(batch.Us), chunkWords-len(last.Us))
		last.Us, last.Vs = append(last.Us, batch.Us[:count]...), append(last.Vs, batch.Vs[:count]...)
		batch.Us, batch.Vs = batch.Us[count:], batch.Vs[count:]
	}
}

// end parks the task's edges, or commits them and those of the parked tasks that follow.
func (w *writer) end() error {
	w.mutex.Lock()
	if !w.hasTurn() {
		w.parked[w.task], w.load, w.held = w.held, w.load+1+len(w.held), nil
		w.mutex.Unlock()
		return w.await(func() bool { return w.load < parkedChunks })
	}
	w.mutex.Unlock()
	for task, chunks, more := w.task, w.held, true; more; {
		if err := w.claim(chunks); err != nil {
			return err
		}
		w.done(task)
		task++
		chunks, more = w.advance(task)
	}
	w.held = w.held[:0]
	w.fill()
	return nil
}

// advance gives the turn to a task, and returns its chunks if it is parked.
func (q *queue) advance(task int) (chunks []Batch, parked bool) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if chunks, parked = q.parked[task]; parked {
		delete(q.parked, task)
		q.load -= 1 + len(chunks)
	}
	q.turn.Store(int64(task))
	if q.moved != nil {
		close(q.moved)
		q.moved = nil
	}
	return chunks, parked
}

// await waits until a condition, which is read under the lock, holds.
func (w *writer) await(condition func() bool) error {
	for {
		w.mutex.Lock()
		if condition() {
			w.mutex.Unlock()
			return nil
		}
		if w.moved == nil {
			w.moved = make(chan struct{})
		}
		moved := w.moved
		w.mutex.Unlock()
		select {
		case <-moved:
		case <-w.ctx.Done():
			return w.ctx.Err()
		}
	}
}

func (w *writer) claim(chunks []Batch) error {
	for _, batch := range chunks {
		place, err := w.sink.Claim(batch)
		if err != nil {
			return err
		}
		w.claimed = append(w.claimed, claim{place, batch})
	}
	return nil
}

func (w *writer) fill() {
	for _, c := range w.claimed {
		w.sink.Fill(c.place, c.Batch)
		idleChunks.Put((*chunk)(c.Us[:2*chunkWords]))
	}
	w.claimed = w.claimed[:0]
}
