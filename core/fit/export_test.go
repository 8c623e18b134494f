package fit

// SetMaxSearchEdges lowers the size from which a fit is scaled up, until restore is called.
func SetMaxSearchEdges(edges float64) (restore func()) {
	old := maxSearchEdges
	maxSearchEdges = edges
	return func() { maxSearchEdges = old }
}
