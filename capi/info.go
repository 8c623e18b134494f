package main

// #include "bridge.h"
import "C"

import (
	"runtime"

	"girg/core"
	"girg/core/job"
)

//export girg_info
func girg_info(h *C.girg_job, out **C.char) C.girg_status {
	return returnJSON(h, out, func(c *call) (any, error) {
		return map[string]any{
			"version":         core.Version,
			"sampler_version": core.SamplerVersion,
			"simd":            core.SIMD(),
			"threads":         job.Threads(c.ctx),
			"go":              runtime.Version(),
		}, nil
	})
}
