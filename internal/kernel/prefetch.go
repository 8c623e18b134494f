package kernel

// Prefetch asks the CPU to load the rows of an array with these ids, and does not wait for them.
func Prefetch(array []float64, width int, ids []uint64) {
	if len(ids) > 0 {
		active.prefetch(array, width, ids)
	}
}

func prefetchGo([]float64, int, []uint64) {}
