package kernel

// The multipliers of a Feistel round.
const (
	FirstRoundMix  = 0x85ebca6b
	SecondRoundMix = 0xc2b2ae35
)

// Feistel is a keyed bijection of the numbers high << LowBits | low with high < HighRange <= 2^16, for
// LowBits from 1 to 31.
type Feistel struct {
	Keys               [6]uint32
	LowBits, HighRange uint32
}

// Apply replaces each value by its image. It needs no slack.
func (f *Feistel) Apply(values []uint64) {
	whole := len(values) &^ (Slack - 1)
	active.feistel(f, values[:whole])
	feistelGo(f, values[whole:])
}

func feistelGo(f *Feistel, values []uint64) {
	lowBits := f.LowBits & 31
	for i, value := range values {
		high, low := uint32(value>>lowBits), uint32(value&(1<<lowBits-1))
		for round := 0; round < len(f.Keys); round += 2 {
			high += scramble(low^f.Keys[round]) >> 16 * f.HighRange >> 16
			high = min(high, high-f.HighRange)
			low ^= scramble(high^f.Keys[round+1]) >> ((32 - lowBits) & 31)
		}
		values[i] = uint64(high)<<lowBits | uint64(low)
	}
}

// scramble is a hash whose high bits depend on all of x.
func scramble(x uint32) uint32 {
	x *= FirstRoundMix
	return (x ^ x>>15) * SecondRoundMix
}
