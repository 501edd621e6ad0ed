// Package fault places and words the errors in a spec.
package fault

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/invgen/invgen/internal/suggest"
	"github.com/invgen/invgen/spec/internal/limit"
)

// An Error is a fault with its place. Package spec hands it on as its own Error.
type Error struct {
	File          string
	Line, Column  int
	Flag, Message string
}

func (e *Error) Error() string { return e.Message }

// A Place is a position in a file, or a flag.
type Place struct {
	File         string
	Line, Column int
	Flag         string
}

// Errorf returns an *Error at p.
func (p Place) Errorf(format string, args ...any) error {
	return &Error{File: p.File, Line: p.Line, Column: p.Column, Flag: p.Flag, Message: fmt.Sprintf(format, args...)}
}

// Quote makes input safe and short enough to repeat in a message.
func Quote(text string) string { return strconv.Quote(shorten(text)) }

func shorten(text string) string {
	if r := []rune(text); len(r) > limit.MaxQuotedLength {
		return string(r[:limit.MaxQuotedLength]) + "…"
	}
	return text
}

// Brief writes a number for a message.
func Brief(x *big.Int) string {
	if x.BitLen() > 128 {
		return fmt.Sprintf("%s (%d bits)", shorten(fmt.Sprintf("%#x", x)), x.BitLen())
	}
	return x.String()
}

// Unknown returns the message for a word that is none of the known ones.
func Unknown(what, given string, known ...string) string {
	return fmt.Sprintf("unknown %s %s; %s", what, Quote(given), suggest.Hint(given, known, "use "+suggest.Or(known)))
}
