// Package random provides counter-based random numbers: each is a pure function of a key and an index,
// so any part of a graph can be drawn without the rest.
package random

import "math"

// The constants of SplitMix64 (Steele, Lea and Flood 2014, with Stafford's finaliser 13).
const (
	Gamma     = 0x9e3779b97f4a7c15
	FirstMix  = 0xbf58476d1ce4e5b9
	SecondMix = 0x94d049bb133111eb
)

// Key selects a sequence of random numbers. It is SplitMix64 from the state Start, with Tweak mixed in
// between the two rounds, so that different keys are not windows into one cycle.
type Key struct{ Start, Tweak uint64 }

// NewKey returns the key of a seed. Neighbouring seeds give unrelated keys.
func NewKey(seed uint64) Key { return Key{Tweak: Gamma}.Sub(seed) }

// Sub returns an independent key for the part of the work with the given label.
func (k Key) Sub(label uint64) Key {
	start := Key{k.Start, ^k.Tweak}.Bits(label)
	return Key{start, Key{k.Tweak, start}.Bits(label)}
}

// Bits returns the 64 random bits at an index.
func (k Key) Bits(index uint64) uint64 {
	x := k.Start + index*Gamma
	x = (x^x>>30)*FirstMix ^ k.Tweak
	x = (x ^ x>>27) * SecondMix
	return x ^ x>>31
}

// Uniform returns the number at an index: an odd multiple of 2^-53, and so neither 0 nor 1.
func (k Key) Uniform(index uint64) float64 {
	return math.Float64frombits(k.Bits(index)>>12|0x3ff<<52) - (1 - 0x1p-53)
}

// Stream reads the numbers of a key in order.
type Stream struct {
	Key
	next uint64
}

// Uint64 returns the next 64 bits. It makes a Stream a Source of math/rand/v2.
func (s *Stream) Uint64() uint64 {
	s.next++
	return s.Bits(s.next)
}

// Float64 returns the next number in (0, 1).
func (s *Stream) Float64() float64 {
	s.next++
	return s.Uniform(s.next)
}
