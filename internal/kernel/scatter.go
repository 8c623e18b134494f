package kernel

// Scatter puts the first column of each vertex, and its dim coordinates, at its id.
func Scatter(values, positions []float64, dim int, vertices Table) {
	ids := vertices.Words(ID)
	for i, value := range vertices.Column(Lightness) {
		values[ids[i]] = value
	}
	for axis := range dim {
		for i, x := range vertices.Column(FirstAxis + axis) {
			positions[int(ids[i])*dim+axis] = x
		}
	}
}
