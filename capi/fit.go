package main

// #include "bridge.h"
import "C"

import (
	"girg/core/fit"
	"girg/core/model"
)

//export girg_model_fit
func girg_model_fit(job *C.girg_job, g *C.girg_graph, modelKind *C.const_char, dim C.int64_t, scale C.double,
	seed C.uint64_t, out **C.girg_model, reportJSON, reportText **C.char) C.girg_status {
	reset(out)
	reset(reportJSON, reportText)
	return run(job, func(c *call) error {
		fitted, report, err := fit.Fit(c.ctx, graphs.read(c, g).Graph, fit.Options{
			Kind:  model.Kind(C.GoString(modelKind)),
			Dim:   int(dim),
			Scale: float64(scale),
			Seed:  uint64(seed),
		})
		if err != nil {
			return err
		}
		models.give(c, out, fitted)
		storeJSON(c, reportJSON, report)
		storeString(c, reportText, report.String())
		return nil
	})
}
