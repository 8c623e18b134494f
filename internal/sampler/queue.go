package sampler

import (
	"context"
	"sync"
	"sync/atomic"

	"girg/internal/kernel"
)

// Batch holds edges: two 32-bit ids in each word, or if Wide is set an id in each word. The ids of an
// edge are in no order.
type Batch struct {
	Words []uint64
	Wide  bool
}

// Len returns the number of edges.
func (b Batch) Len() int {
	if b.Wide {
		return len(b.Words) / 2
	}
	return len(b.Words)
}

// Split returns the first edges, and the rest.
func (b Batch) Split(edges int) (first, rest Batch) {
	if b.Wide {
		edges *= 2
	}
	return Batch{b.Words[:edges], b.Wide}, Batch{b.Words[edges:], b.Wide}
}

// Into32 writes the edges, each with the smaller id first.
func (b Batch) Into32(dst []int32) {
	if !b.Wide {
		kernel.OrientPairs(dst, b.Words)
		return
	}
	orientWide(dst, b.Words)
}

// Into64 writes the edges, each with the smaller id first.
func (b Batch) Into64(dst []int64) {
	if b.Wide {
		orientWide(dst, b.Words)
		return
	}
	for i, pair := range b.Words {
		u, v := int64(uint32(pair)), int64(pair>>32)
		dst[2*i], dst[2*i+1] = min(u, v), max(u, v)
	}
}

func orientWide[T int32 | int64](dst []T, ids []uint64) {
	for i := 0; i < len(ids); i += 2 {
		dst[i], dst[i+1] = T(min(ids[i], ids[i+1])), T(max(ids[i], ids[i+1]))
	}
}

// Sink receives the edges of a pass.
type Sink interface {
	// Claim is called for one batch at a time, in order. It returns the batch's place.
	Claim(b Batch) (place int, err error)
	// Fill follows Claim, perhaps on several threads at once, for the work that needs no order.
	Fill(place int, b Batch)
}

const (
	chunkWords = 1 << 14
	// A thread that holds this many chunks waits for its turn, and so does one that is done while
	// this many are parked.
	heldChunks   = 1 << 7
	parkedChunks = 1 << 9
)

var idleChunks = sync.Pool{New: func() any { return new([chunkWords]uint64) }}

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
	wide    []uint64
}

type claim struct {
	place int
	Batch
}

func (w *writer) begin(task int) { w.task = task }

func (w *writer) take(from *worker) error {
	batch := Batch{from.hits.Words(kernel.Pair), from.wide}
	if batch.Wide {
		w.wide = w.wide[:0]
		for _, pair := range batch.Words {
			source, target := from.endpoints(pair)
			w.wide = append(w.wide, source, target)
		}
		batch.Words = w.wide
	}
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
	if len(w.held) == 0 || len(w.held[len(w.held)-1].Words)+len(batch.Words) > chunkWords {
		w.held = append(w.held, Batch{idleChunks.Get().(*[chunkWords]uint64)[:0], batch.Wide})
	}
	last := &w.held[len(w.held)-1]
	last.Words = append(last.Words, batch.Words...)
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
	for _, chunk := range chunks {
		place, err := w.sink.Claim(chunk)
		if err != nil {
			return err
		}
		w.claimed = append(w.claimed, claim{place, chunk})
	}
	return nil
}

func (w *writer) fill() {
	for _, c := range w.claimed {
		w.sink.Fill(c.place, c.Batch)
		idleChunks.Put((*[chunkWords]uint64)(c.Words[:chunkWords]))
	}
	w.claimed = w.claimed[:0]
}
