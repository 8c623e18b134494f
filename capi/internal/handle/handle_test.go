package handle

import (
	"sync"
	"sync/atomic"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type resource struct {
	edits  int
	data   *[64]byte
	closes atomic.Int32
}

func (r *resource) Close() { r.closes.Add(1) }

func TestAnObjectOutlivesItsHandleUntilTheLastLeaseEnds(t *testing.T) {
	table, object := NewTable(), &resource{}
	handle := table.Add(object)
	lease, ok := table.Lease(handle, false)
	require.True(t, ok)

	assert.True(t, table.Remove(handle))
	assert.False(t, table.Remove(handle))
	assert.Nil(t, table.Peek(handle))
	_, ok = table.Lease(handle, false)
	assert.False(t, ok)
	assert.Zero(t, object.closes.Load())

	lease.End()
	assert.EqualValues(t, 1, object.closes.Load())
	assert.NotEqual(t, handle, table.Add(object), "a handle is never used again")
}

func TestTablesRefuseEachOthersHandles(t *testing.T) {
	parent, child := NewTable(), NewTable()
	child.Add(&resource{})
	assert.Nil(t, child.Peek(parent.Add(&resource{})))
}

func TestConcurrentUseAndRemoval(t *testing.T) {
	table := NewTable()
	for range 200 {
		object := &resource{data: new([64]byte)}
		handle := table.Add(object)
		var (
			group           sync.WaitGroup
			edits, removals atomic.Int32
		)
		for worker := range 8 {
			group.Go(func() {
				for round := range 50 {
					if worker < 2 && round == 25 && table.Remove(handle) {
						removals.Add(1)
					}
					exclusive := (worker+round)%3 == 0
					lease, ok := table.Lease(handle, exclusive)
					if !ok {
						return
					}
					if exclusive {
						object.edits++
						edits.Add(1)
					}
					lease.Pin(unsafe.Pointer(object.data))
					assert.EqualValues(t, edits.Load(), object.edits)
					assert.Zero(t, object.closes.Load())
					lease.End()
				}
			})
		}
		group.Wait()
		require.EqualValues(t, 1, removals.Load())
		require.EqualValues(t, 1, object.closes.Load())
	}
}
