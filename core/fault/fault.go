// Package fault names the kinds of error that the library returns. Test for one with errors.Is.
// A cancelled call returns its context's error, and a failed file operation that of package os.
package fault

import "errors"

var (
	// ErrInvalid marks an argument that is out of range or contradicts another.
	ErrInvalid = errors.New("invalid argument")
	// ErrMemory marks work that needs more memory than the process may use.
	ErrMemory = errors.New("out of memory")
	// ErrFormat marks a file that is damaged, ambiguous or not in the format expected.
	ErrFormat = errors.New("malformed file")
	// ErrInternal marks a bug in the library, caught before it could end the process.
	ErrInternal = errors.New("internal error")
)
