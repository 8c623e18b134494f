package main

// #include "bridge.h"
import "C"

import (
	"math"

	"girg/core/model"
	"girg/internal/mem"
)

// Setters replace pointers and slices and never write through them, so copies of a Params may share both.
const parameters kind[*C.girg_params, *model.Params] = "girg_params"

// field returns a pointer to the named parameter.
func field(p *model.Params, name C.girg_param) any {
	switch name {
	case C.GIRG_PARAM_MODEL:
		return (*string)(&p.Kind)
	case C.GIRG_PARAM_N:
		return &p.N
	case C.GIRG_PARAM_AVG_DEGREE:
		return &p.AvgDegree
	case C.GIRG_PARAM_PLE:
		return &p.PLE
	case C.GIRG_PARAM_TEMPERATURE:
		return &p.Temperature
	case C.GIRG_PARAM_CONSTANT:
		return &p.Constant
	case C.GIRG_PARAM_DIM:
		return &p.Dim
	case C.GIRG_PARAM_DISTANCE:
		return &p.Distance
	case C.GIRG_PARAM_SPACE:
		return (*string)(&p.Space)
	case C.GIRG_PARAM_FALLOFF:
		return (*string)(&p.Falloff)
	case C.GIRG_PARAM_DETERMINISTIC_WEIGHTS:
		return &p.DeterministicWeights
	case C.GIRG_PARAM_WEIGHTS:
		return &p.Weights
	case C.GIRG_PARAM_POSITIONS:
		return &p.Positions
	case C.GIRG_PARAM_RADIUS:
		return &p.Radius
	case C.GIRG_PARAM_RADII:
		return &p.Radii
	case C.GIRG_PARAM_ANGLES:
		return &p.Angles
	case C.GIRG_PARAM_ORDER:
		return (*string)(&p.Order)
	}
	refusef("name is %d, but must be a girg_param", name)
	return nil
}

// fieldOf is field for a parameter that must have the type T.
func fieldOf[T any](p *model.Params, name C.girg_param, typeName string) *T {
	pointer, ok := field(p, name).(*T)
	if !ok {
		refusef("the girg_param %d is not of type %s", name, typeName)
	}
	return pointer
}

//export girg_params_new
func girg_params_new(out **C.girg_params) C.girg_status {
	return parameters.create(nil, out, func(*call) (*model.Params, error) { return &model.Params{}, nil })
}

//export girg_params_set_int
func girg_params_set_int(h *C.girg_params, name C.girg_param, value C.int64_t) C.girg_status {
	return run(nil, func(c *call) error {
		p := parameters.edit(c, h)
		if name != C.GIRG_PARAM_DETERMINISTIC_WEIGHTS {
			*fieldOf[*int](p, name, "int") = new(int(value))
			return nil
		}
		if value != 0 && value != 1 {
			refusef("deterministic_weights is %d, but must be 0 or 1", value)
		}
		p.DeterministicWeights = value == 1
		return nil
	})
}

//export girg_params_set_double
func girg_params_set_double(h *C.girg_params, name C.girg_param, value C.double) C.girg_status {
	return run(nil, func(c *call) error {
		p := parameters.edit(c, h)
		if name == C.GIRG_PARAM_TEMPERATURE {
			p.Temperature = float64(value)
		} else {
			*fieldOf[*float64](p, name, "double") = new(float64(value))
		}
		return nil
	})
}

//export girg_params_set_string
func girg_params_set_string(h *C.girg_params, name C.girg_param, value *C.const_char) C.girg_status {
	return run(nil, func(c *call) error {
		*fieldOf[string](parameters.edit(c, h), name, "string") = C.GoString(value)
		return nil
	})
}

//export girg_params_set_array
func girg_params_set_array(h *C.girg_params, name C.girg_param, values *C.const_double, length C.int64_t) C.girg_status {
	return run(nil, func(c *call) error {
		target := fieldOf[[]float64](parameters.edit(c, h), name, "array")
		given := borrowFloats("values", values, length)
		if values == nil {
			*target = nil
			return nil
		}
		// The copy lies on the heap, because origins may share it after the handle is gone.
		check(mem.Check(8*float64(len(given)), "a copy of the array"))
		*target = append([]float64{}, given...)
		return nil
	})
}

//export girg_params_get_int
func girg_params_get_int(h *C.girg_params, name C.girg_param, value *C.int64_t) C.girg_status {
	return returnNumber(nil, "value", value, func(c *call) (int, error) {
		p := parameters.read(c, h)
		switch {
		case name != C.GIRG_PARAM_DETERMINISTIC_WEIGHTS:
			return valueOr(*fieldOf[*int](p, name, "int"), -1), nil
		case p.DeterministicWeights:
			return 1, nil
		}
		return 0, nil
	})
}

//export girg_params_get_double
func girg_params_get_double(h *C.girg_params, name C.girg_param, value *C.double) C.girg_status {
	return returnNumber(nil, "value", value, func(c *call) (float64, error) {
		p := parameters.read(c, h)
		if name == C.GIRG_PARAM_TEMPERATURE {
			return p.Temperature, nil
		}
		return valueOr(*fieldOf[*float64](p, name, "double"), math.NaN()), nil
	})
}

//export girg_params_get_string
func girg_params_get_string(h *C.girg_params, name C.girg_param, value **C.char) C.girg_status {
	reset(value)
	return run(nil, func(c *call) error {
		need("value", value)
		if text := *fieldOf[string](parameters.read(c, h), name, "string"); text != "" {
			storeString(c, value, text)
		}
		return nil
	})
}

//export girg_params_get_array
func girg_params_get_array(h *C.girg_params, name C.girg_param, values **C.const_double, length *C.int64_t) C.girg_status {
	return run(nil, func(c *call) error {
		stored := *fieldOf[[]float64](parameters.read(c, h), name, "array")
		storeView(c, values, stored)
		store(length, C.int64_t(len(stored)))
		return nil
	})
}

//export girg_params_free
func girg_params_free(h *C.girg_params) C.girg_status { return parameters.free(h) }

func valueOr[T any](pointer *T, absent T) T {
	if pointer == nil {
		return absent
	}
	return *pointer
}
