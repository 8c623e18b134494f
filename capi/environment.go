package main

// #include <stdlib.h>
import "C"

import (
	"context"
	"os"
	"runtime"
	"sync"

	"girg/core/job"
	"girg/internal/kernel"
)

// defaultThreads is set by adoptEnvironment.
var defaultThreads int

// adoptEnvironment takes over the variables that the host has changed since it started, which Go does not
// see. The first call runs it: package initialisation has a thread of its own, and would race with the host.
var adoptEnvironment = sync.OnceFunc(func() {
	for _, name := range []string{"GIRG_NUM_THREADS", "OMP_NUM_THREADS"} {
		if value := hostVariable(name); value == "" && os.Getenv(name) != "" {
			_ = os.Unsetenv(name) // never fails on Unix
		} else if value != os.Getenv(name) {
			_ = os.Setenv(name, value) // fails only for a malformed name, or a NUL
		}
	}
	kernel.Use(hostVariable("GIRG_SIMD"))
	defaultThreads = job.Threads(context.Background())
	// A host thread that polls progress or pulls a stream would otherwise displace a worker at every call,
	// which costs a quarter of the speed on two cores.
	runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 1)
})

func hostVariable(name string) string {
	terminated, _ := borrowString(name + "\x00")
	return C.GoString(C.getenv(terminated))
}
