// Command capi is libgirg: the functions of include/girg.h, which documents them. Each checks and
// converts its arguments, and calls the Go API. Build it with ./build.sh.
package main

// #cgo CFLAGS: -I${SRCDIR}/../include -Wall -Wextra -Wno-unused-parameter
// #cgo LDFLAGS: -Wl,--wrap=pthread_create
// #cgo !amd64 LDFLAGS: -lm
import "C"

func main() {}
