// Command capi is libgirg: the functions of include/girg.h, which documents them. Each checks and
// converts its arguments, and calls the Go API. Build it with ./build.sh.
package main

// #cgo CFLAGS: -I${SRCDIR}/../include -Wall -Wextra -Wno-unused-parameter
import "C"

func main() {}
