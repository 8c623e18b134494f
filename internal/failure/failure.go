// Package failure makes errors of the kinds in package fault.
package failure

import (
	"fmt"

	"girg/core/fault"
)

// Newf returns an error of the given kind whose text is the formatted message alone.
func Newf(kind error, format string, args ...any) error {
	return &kindError{kind: kind, message: fmt.Sprintf(format, args...)}
}

// Invalidf returns a fault.ErrInvalid. Its message should name the parameter, its value and what is allowed.
func Invalidf(format string, args ...any) error {
	return Newf(fault.ErrInvalid, format, args...)
}

type kindError struct {
	kind    error
	message string
}

func (e *kindError) Error() string { return e.message }
func (e *kindError) Unwrap() error { return e.kind }
