// Package blackbox tests the installed C library from outside: through purego, with bindings read from
// girg.h, and through C and C++ programs. The Go API serves only as the source of expected values.
package blackbox

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"unsafe"

	"github.com/ebitengine/purego"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

const root = "../.."

var (
	prefix   string // where the library is installed
	api      header
	bindings = map[string]reflect.Value{}
)

func libraryPath() string { return prefix + "/lib/libgirg.so" }

func TestMain(m *testing.M) {
	var err error
	if prefix, err = os.MkdirTemp("", "girg-prefix-"); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(prefix)
	if err := installAndBind(); err != nil {
		log.Panic(err)
	}
	m.Run()
}

func installAndBind() (err error) {
	if output, err := exec.Command("bash", root+"/build.sh", "install", prefix).CombinedOutput(); err != nil {
		return fmt.Errorf("build.sh install: %w\n%s", err, output)
	}
	if api, err = parseHeader(prefix + "/include/girg.h"); err != nil {
		return err
	}
	library, err := purego.Dlopen(libraryPath(), purego.RTLD_NOW|purego.RTLD_LOCAL)
	if err != nil {
		return err
	}
	for name, function := range api.functions {
		var in, out []reflect.Type
		for _, p := range function.parameters {
			in = append(in, goType(p))
		}
		if function.result != "void" {
			out = append(out, goType(parameter{cType: function.result}))
		}
		binding := reflect.New(reflect.FuncOf(in, out, false))
		purego.RegisterLibFunc(binding.Interface(), library, name)
		bindings[name] = binding.Elem()
	}
	return nil
}

type handle uintptr

func goType(p parameter) reflect.Type {
	switch {
	case p.isHandle(), p.cType == "girg_progress_fn", p.name == "user_data":
		return reflect.TypeFor[handle]()
	case p.isPointer():
		return reflect.TypeFor[unsafe.Pointer]()
	case p.cType == "double":
		return reflect.TypeFor[float64]()
	case strings.HasSuffix(p.cType, "int64_t"):
		return reflect.TypeFor[int64]()
	}
	return reflect.TypeFor[int32]()
}

// invoke calls a C function. Nil is NULL, a slice is a pointer to its elements, and a string is a C string
// or, in place of an enum, the name of a constant.
func invoke(name string, arguments ...any) []reflect.Value {
	binding := bindings[name]
	values := make([]reflect.Value, len(arguments))
	for i, argument := range arguments {
		want := binding.Type().In(i)
		if text, isString := argument.(string); isString && want.Kind() == reflect.UnsafePointer {
			argument = append([]byte(text), 0)
		} else if isString {
			argument = constant(text)
		}
		switch value := reflect.ValueOf(argument); {
		case argument == nil:
			values[i] = reflect.Zero(want)
		case want.Kind() == reflect.UnsafePointer:
			values[i] = reflect.ValueOf(value.UnsafePointer())
		default:
			values[i] = value.Convert(want)
		}
	}
	return binding.Call(values)
}

func constant(name string) int {
	value, ok := api.constants[name]
	if !ok {
		panic("girg.h has no constant " + name)
	}
	return value
}

var statusNames = sync.OnceValue(func() map[int64]string {
	names := map[int64]string{}
	for name, value := range api.constants {
		if name == "GIRG_OK" || strings.HasPrefix(name, "GIRG_ERROR_") {
			names[int64(value)] = name
		}
	}
	return names
})

// try returns the name of the status that a call gives.
func try(name string, arguments ...any) string {
	return statusNames()[invoke(name, arguments...)[0].Int()]
}

// tryWithMessage also returns the thread's last message.
func tryWithMessage(name string, arguments ...any) (status, message string) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	return try(name, arguments...), staticString("girg_last_error")
}

func staticString(name string, arguments ...any) string {
	return unix.BytePtrToString((*byte)(invoke(name, arguments...)[0].UnsafePointer()))
}

func takeString(text *byte) string {
	defer invoke("girg_string_free", text)
	return unix.BytePtrToString(text)
}

// tester is a testing.T or a rapid.T.
type tester interface {
	require.TestingT
	Helper()
	Cleanup(func())
}

// ok makes a call that must succeed.
func ok(t tester, name string, arguments ...any) {
	t.Helper()
	status, message := tryWithMessage(name, arguments...)
	require.Equal(t, "GIRG_OK", status, "%s: %s", name, message)
}

// get makes a call whose last parameter, left out of the arguments, is its output.
func get[T any](t tester, name string, arguments ...any) T {
	t.Helper()
	var result T
	ok(t, name, append(arguments, &result)...)
	return result
}

// create is get for a handle, which is freed when the test ends.
func create(t tester, name string, arguments ...any) handle {
	t.Helper()
	h := get[handle](t, name, arguments...)
	freeLater(t, api.functions[name].parameters[len(arguments)].cType, h)
	return h
}

func freeLater(t tester, cType string, h handle) {
	t.Cleanup(func() { try(strings.TrimRight(cType, "*")+"_free", h) })
}

// elements copies an array and frees it.
func elements[T any](t tester, array handle, wantType string) []T {
	t.Helper()
	var (
		elementType int32
		data        *T
		length      int64
	)
	ok(t, "girg_array_view", array, &elementType, &data, &length)
	require.EqualValues(t, constant(wantType), elementType)
	defer ok(t, "girg_array_free", array)
	return slices.Clone(unsafe.Slice(data, length))
}

func edges32(t tester, g handle) []int32 {
	t.Helper()
	var data *int32
	m := get[int64](t, "girg_graph_edges32", g, &data)
	return slices.Clone(unsafe.Slice(data, 2*m))
}

func coordinates(t tester, g handle, field string) []float64 {
	t.Helper()
	var (
		data          *float64
		rows, columns int64
	)
	ok(t, "girg_graph_coordinates", g, field, &data, &rows, &columns)
	return slices.Clone(unsafe.Slice(data, rows*columns))
}

// settings maps the names of parameters, without GIRG_PARAM_, to values whose Go type picks the setter.
type settings map[string]any

func newParams(t tester, values settings) handle {
	t.Helper()
	params := create(t, "girg_params_new")
	for name, value := range values {
		name = "GIRG_PARAM_" + name
		switch value := value.(type) {
		case int:
			ok(t, "girg_params_set_int", params, name, value)
		case float64:
			ok(t, "girg_params_set_double", params, name, value)
		case []float64:
			ok(t, "girg_params_set_array", params, name, value, len(value))
		default:
			ok(t, "girg_params_set_string", params, name, value)
		}
	}
	return params
}

func newModel(t tester, values settings) handle {
	t.Helper()
	return create(t, "girg_model_new", nil, newParams(t, values))
}

func sample(t tester, model handle, seed uint64) handle {
	t.Helper()
	return create(t, "girg_model_sample", nil, model, seed, "GIRG_NARROWEST")
}
