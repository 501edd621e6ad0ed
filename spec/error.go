package spec

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/invgen/invgen/spec/internal/fault"
)

// An Error is a fault in a spec. It is placed in a file, at a flag, or, for a
// Spec that a program filled in, nowhere.
type Error struct {
	File         string
	Line, Column int    // from 1, in characters; 0 outside a file
	Flag         string // such as "-word-size", if an Override is at fault
	Message      string // the cause and then the remedy
}

// Error returns "file:line:column: message" or "-flag: message".
func (e *Error) Error() string {
	switch {
	case e.Flag != "":
		return e.Flag + ": " + e.Message
	case e.Line == 0:
		return e.Message
	case e.File == "":
		return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Message)
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
}

// Errorf returns an [*Error] placed at the value of key, or at the modulus if
// the spec did not set that key. The key "exponents.Name" stands for that
// exponent's name, "extensions.Name" for that extension's, and "extensions.Name.0"
// for its first polynomial.
func (s *Spec) Errorf(key, format string, args ...any) error {
	parent, _, _ := strings.Cut(key, ".")
	return exported(cmp.Or(s.places[key], s.places[parent], s.places["modulus"]).Errorf(format, args...))
}

// exported turns a fault from the internal packages into an *Error.
func exported(err error) error {
	if placed := (*fault.Error)(nil); errors.As(err, &placed) {
		return (*Error)(placed)
	}
	return err
}
