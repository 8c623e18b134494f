// Package careless has the two faults that TestArithmeticIsTheSameOnEveryCPU looks for.
package careless

import "math"

// Value has other bits on arm64 than on amd64.
func Value(x, y float64) float64 { return x*y + math.Exp(y) }
