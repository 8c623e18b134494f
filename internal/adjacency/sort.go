package adjacency

import (
	"context"

	"girg/internal/steps"
)

// Up to this length, insertion beats the fixed cost of a radix sort.
const shortList = 40

// sort orders non-negative values in linear time. spare must be at least as long.
func sort[T ID](ctx context.Context, list, spare []T) error {
	if len(list) > shortList {
		return radixSort(ctx, list, spare[:len(list)])
	}
	// Each value sinks through the whole prefix: more steps than stopping early, but none mispredicted.
	for i := 1; i < len(list); i++ {
		sinking := list[i]
		for j := i; j > 0; j-- {
			list[j], sinking = max(list[j-1], sinking), min(list[j-1], sinking)
		}
		list[0] = sinking
	}
	return nil
}

func radixSort[T ID](ctx context.Context, list, spare []T) error {
	var varying T
	for _, value := range list {
		varying |= value ^ list[0]
	}
	from, to := list, spare
	for shift := uint(0); varying>>shift != 0; shift += 8 {
		if uint8(varying>>shift) == 0 {
			continue
		}
		if err := sortByByte(ctx, from, to, shift); err != nil {
			return err
		}
		from, to = to, from
	}
	copy(list, from)
	return nil
}

func sortByByte[T ID](ctx context.Context, from, to []T, shift uint) error {
	var cursors [256]int
	err := steps.InOrder(ctx, len(from), func(lo, hi int) {
		for _, value := range from[lo:hi] {
			cursors[uint8(value>>(shift&63))]++
		}
	})
	if err != nil {
		return err
	}
	total := 0
	for digit := range cursors {
		cursors[digit], total = total, total+cursors[digit]
	}
	return steps.InOrder(ctx, len(from), func(lo, hi int) {
		for _, value := range from[lo:hi] {
			cursor := &cursors[uint8(value>>(shift&63))]
			to[*cursor] = value
			*cursor++
		}
	})
}
