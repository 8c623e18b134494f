package mem

import (
	"sync"
	"time"
)

// A reading answers for this long, and for needs that together stay below this share of it.
const (
	readingLife  = time.Second
	readingShare = 1.0 / 8
)

// reading remembers how much memory was free. Finding that out takes a third of a millisecond, and a sample
// of a few milliseconds asks several times.
type reading struct {
	lock          sync.Mutex
	taken         time.Time
	free, granted float64
}

// leaves returns the free memory. Only a fresh reading can be less than the need.
func (r *reading) leaves(need float64, now time.Time, read func() float64) float64 {
	r.lock.Lock()
	defer r.lock.Unlock()
	r.granted += need
	if recent := now.Sub(r.taken) < readingLife; !recent || !(r.granted < readingShare*r.free) {
		r.taken, r.free, r.granted = now, read(), need
	}
	return r.free
}
