// Package handle stands numbers in for Go objects, so that C can hold them and misuse is an error.
// runtime/cgo.Handle would panic on a freed handle, and cannot tell when an object is still in use.
package handle

import (
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"
)

// Table maps handles to objects. An object with a Close method is closed once it has been removed and
// its last lease has ended.
type Table struct {
	lock    sync.RWMutex
	entries map[uintptr]*entry
	last    uintptr
}

type entry struct {
	object  any
	access  sync.RWMutex
	holders atomic.Int64 // the leases, and the table until removal
	removed atomic.Bool

	pinLock sync.Mutex
	pinner  runtime.Pinner
	pinned  map[unsafe.Pointer]bool
}

// NewTable starts at a random number that is no address, so that it also refuses stray pointers and the
// handles of another copy of the library, such as the one that a forked child inherits.
func NewTable() *Table {
	return &Table{entries: map[uintptr]*entry{}, last: uintptr(1<<62 | rand.Uint64N(1<<57)<<4)}
}

// Add returns a handle that was never used before.
func (t *Table) Add(object any) uintptr {
	e := &entry{object: object}
	e.holders.Store(1)
	t.lock.Lock()
	defer t.lock.Unlock()
	t.last += 16 // some bindings keep tags in the low bits of a pointer
	t.entries[t.last] = e
	return t.last
}

// Peek returns a handle's object, or nil, without protecting it from being closed.
func (t *Table) Peek(handle uintptr) any {
	t.lock.RLock()
	defer t.lock.RUnlock()
	if e := t.entries[handle]; e != nil {
		return e.object
	}
	return nil
}

// Remove ends a handle without waiting for its leases, and reports whether it was live.
func (t *Table) Remove(handle uintptr) bool {
	t.lock.Lock()
	e := t.entries[handle]
	delete(t.entries, handle)
	t.lock.Unlock()
	if e == nil {
		return false
	}
	e.removed.Store(true)
	e.letGo()
	return true
}

// Lease is the right to read an object or, if exclusive, to change it.
type Lease struct {
	entry     *entry
	exclusive bool
}

// Lease waits for access to a handle's object. It fails if the handle is not live by then.
func (t *Table) Lease(handle uintptr, exclusive bool) (Lease, bool) {
	t.lock.RLock()
	e := t.entries[handle]
	if e != nil {
		e.holders.Add(1)
	}
	t.lock.RUnlock()
	if e == nil {
		return Lease{}, false
	}
	if exclusive {
		e.access.Lock()
		e.unpin()
	} else {
		e.access.RLock()
	}
	lease := Lease{e, exclusive}
	if e.removed.Load() {
		lease.End()
		return Lease{}, false
	}
	return lease, true
}

// Pin lets C keep a pointer into the object until it is next leased exclusively, or closed.
func (l Lease) Pin(pointer unsafe.Pointer) {
	e := l.entry
	e.pinLock.Lock()
	defer e.pinLock.Unlock()
	if pointer == nil || e.pinned[pointer] {
		return
	}
	if e.pinned == nil {
		e.pinned = map[unsafe.Pointer]bool{}
	}
	e.pinned[pointer] = true
	e.pinner.Pin(pointer)
}

// End gives the lease up.
func (l Lease) End() {
	if l.exclusive {
		l.entry.access.Unlock()
	} else {
		l.entry.access.RUnlock()
	}
	l.entry.letGo()
}

func (e *entry) letGo() {
	if e.holders.Add(-1) > 0 {
		return
	}
	e.unpin()
	if object, ok := e.object.(interface{ Close() }); ok {
		object.Close()
	}
}

// unpin needs no lock, because its callers are alone with the entry.
func (e *entry) unpin() {
	e.pinner.Unpin()
	clear(e.pinned)
}
