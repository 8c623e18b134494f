//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func vectorRoutines() []*routines {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasBMI2 || !x.HasPOPCNT:
		return nil
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL:
		return []*routines{&avx2, &avx512}
	default:
		return []*routines{&avx2}
	}
}
