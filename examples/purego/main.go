// Command purego calls libgirg without cgo. A Go program can simply import girg/core; this shows what any
// language with a foreign function interface has to do.
//
//	CGO_ENABLED=0 go run ./examples/purego build/libgirg.so
package main

import (
	"fmt"
	"log"
	"os"

	"github.com/ebitengine/purego"
	"golang.org/x/sys/unix"
)

// The numbers of girg.h never change.
const (
	paramN    = 2
	narrowest = 0
)

var (
	jobNew       func(job *uintptr) int32
	jobError     func(job uintptr, message **byte, errno *int32) int32
	jobFree      func(job uintptr) int32
	stringFree   func(text *byte)
	paramsNew    func(params *uintptr) int32
	paramsSetInt func(params uintptr, name int32, value int64) int32
	paramsFree   func(params uintptr) int32
	modelNew     func(job, params uintptr, model *uintptr) int32
	modelSample  func(job, model uintptr, seed uint64, idType int32, graph *uintptr) int32
	modelFree    func(model uintptr) int32
	graphSize    func(graph uintptr, n, m *int64, idType *int32) int32
	graphFree    func(graph uintptr) int32
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: purego LIBRARY")
	}
	library, err := purego.Dlopen(os.Args[1], purego.RTLD_NOW|purego.RTLD_LOCAL)
	if err != nil {
		log.Fatal(err)
	}
	for name, function := range map[string]any{
		"job_new": &jobNew, "job_error": &jobError, "job_free": &jobFree, "string_free": &stringFree,
		"params_new": &paramsNew, "params_set_int": &paramsSetInt, "params_free": &paramsFree,
		"model_new": &modelNew, "model_sample": &modelSample, "model_free": &modelFree,
		"graph_size": &graphSize, "graph_free": &graphFree,
	} {
		purego.RegisterLibFunc(function, library, "girg_"+name)
	}

	var job, params, model, graph uintptr
	// A goroutine can change threads between two calls, so the message comes from the job.
	check := func(status int32) {
		if status != 0 {
			log.Fatalf("status %d: %s", status, lastMessage(job))
		}
	}
	check(jobNew(&job))
	defer jobFree(job)
	check(paramsNew(&params))
	defer paramsFree(params)
	check(paramsSetInt(params, paramN, 10_000))
	check(modelNew(job, params, &model))
	defer modelFree(model)
	check(modelSample(job, model, 1, narrowest, &graph))
	defer graphFree(graph)

	var n, m int64
	check(graphSize(graph, &n, &m, nil))
	fmt.Printf("%d vertices, %d edges\n", n, m)
}

func lastMessage(job uintptr) string {
	var text *byte
	if jobError(job, &text, nil) != 0 {
		return ""
	}
	defer stringFree(text)
	return unix.BytePtrToString(text)
}
