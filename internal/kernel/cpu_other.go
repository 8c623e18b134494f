//go:build !amd64 || purego

package kernel

func vectorRoutines() []*routines { return nil }
