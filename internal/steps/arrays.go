package steps

import (
	"context"

	"girg/internal/mem"
)

// MakeTouched is mem.Make for an array that will be written at random. The first few such writes would map
// every page between them, for seconds and deaf to cancellation, so it maps the pages in order first.
func MakeTouched[T mem.Element](ctx context.Context, n int) ([]T, error) {
	array, err := mem.Make[T](n)
	if err != nil || n <= 64*Grain {
		return array, err
	}
	const stride = 512 // at most a page
	return OrFree(array, For(Quiet(ctx), n, 16*Grain, func(_, lo, hi int) error {
		var zero T
		for i := lo; i < hi; i += stride {
			array[i] = zero
		}
		return nil
	}))
}

// OrFree returns the array that a loop filled, or frees it if the loop failed.
func OrFree[T mem.Element](array []T, err error) ([]T, error) {
	if err != nil {
		mem.Free(array)
		return nil, err
	}
	return array, nil
}
