//go:build !linux

package atomicfile

import "os"

func createUnnamed(_, _ string) (file *os.File, name func() error, ok bool) { return nil, nil, false }
