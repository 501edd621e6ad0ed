// Package paste reads a number as people copy it from a standard, a program or
// OpenSSL, and refuses one that was damaged on the way.
package paste

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/limit"
	"github.com/invgen/invgen/spec/internal/number"
	"github.com/invgen/invgen/spec/internal/preset"
)

// A Reader reads the numbers of one spec, within one budget.
type Reader struct {
	number.Evaluator
	size int
}

// A dollar sign opens TeX's mathematics, but Pascal's and many assemblers' hex.
var dollarDigits = regexp.MustCompile(`^[^$]*\$[0-9][0-9_ ]*;?$`)

// Read computes a number as a spec gives it: a PEM block, or one or more
// forms joined by =, which must agree. Unless check is nil, it may refuse each
// form. The result is the form that is written as the most factors.
func (r *Reader) Read(text string, check func(form string, n *big.Int) error) (number.Value, error) {
	if len(text) > limit.MaxExprSize {
		return number.Value{}, fmt.Errorf("the expression is too long, at %d bytes; keep to %d KiB", len(text), limit.MaxExprSize>>10)
	}
	if r.size += len(text); r.size > limit.MaxFileSize { // only aliases get this far
		return number.Value{}, fmt.Errorf("the expressions are too long; keep to %d KiB in the whole spec", limit.MaxFileSize>>10)
	}
	switch {
	case strings.Contains(text, PEMOpening):
		n, err := pemPrime(text)
		return number.Whole(n), err
	case dollarDigits.MatchString(text):
		return number.Value{}, fmt.Errorf("%s is ambiguous: the $ may mark hex or mathematics; write 0x in its place, or remove it", fault.Quote(text))
	}
	var best number.Value
	forms := splitForms(number.PlainExpression(WithoutLabel(text)))
	for i, form := range forms {
		x, err := r.form(form)
		if err == nil && check != nil {
			err = check(form, x.N)
		}
		switch {
		case err != nil:
			return x, err
		case i > 0 && x.N.Cmp(best.N) != 0:
			return x, fmt.Errorf("the two sides of = differ: %s is %s, and %s is %s; correct one, or keep only one",
				fault.Quote(forms[i-1]), fault.Brief(best.N), fault.Quote(form), fault.Brief(x.N))
		case len(x.Parts) >= len(best.Parts):
			best = x
		}
	}
	return best, nil
}

// form computes an expression or, where m is not defined, a preset's name.
func (r *Reader) form(text string) (number.Value, error) {
	if r.M == nil && preset.LooksLikeName(text) {
		n, err := preset.LookUp(text)
		return number.Whole(n), err
	}
	return r.Evaluate(text)
}

// label matches a name that text gives its number, as in "p = …" or "MOD = …".
var label = regexp.MustCompile(`^[A-Za-z][\w ]*$`)

// splitForms returns the forms of a number that = joins, without a name before them.
func splitForms(text string) []string {
	forms := strings.Split(strings.ReplaceAll(strings.TrimSuffix(text, ";"), ":=", "="), "=")
	for i := range forms {
		forms[i] = strings.TrimSpace(forms[i])
	}
	if first := forms[0]; len(forms) > 1 && label.MatchString(first) {
		_, notNumber := number.Parse(first)
		if _, notPreset := preset.LookUp(first); notNumber != nil && notPreset != nil {
			return forms[1:]
		}
	}
	return forms
}

// A number that is pasted from a document or from OpenSSL brings other text with it.
var (
	// The footer and the header of an RFC's page, and a page number in words.
	pageFurniture = regexp.MustCompile(`(?im)^.*\[page \d+\][ \t]*$|^[ \t\f]*(RFC \d+ .*\d{4}|page \d+( of \d+)?)[ \t]*$`)

	// A bare page number cannot be told from a last group of digits.
	barePageNumber = regexp.MustCompile(`(?m)^[ \t-]*\d{1,4}[ \t-]*\n\s*\f|\f\s*[ \t-]*\d{1,4}[ \t-]*\n\s*\w`)

	opensslLabel = regexp.MustCompile(`(?i)^[ \t]*(prime\d?|modulus|order|subgroup order|[pqn])( ?\(\d+ bits?\))?:([ \t]|\n|$)`)

	errPageNumber = errors.New("a short number stands beside a page break, and may be a page number; remove the page break, and the page number if it is one")
)

// WithoutPageBreaks blanks out each page break in text, with its footer and
// header. It keeps the number of lines.
func WithoutPageBreaks(text string) (string, error) {
	text = pageFurniture.ReplaceAllStringFunc(text, func(line string) string { return strings.Repeat("\f", strings.Count(line, "\f")) })
	if barePageNumber.MatchString(text) {
		return "", errPageNumber
	}
	return strings.ReplaceAll(text, "\f", " "), nil
}

// WithoutLabel blanks out the label that OpenSSL prints before a number.
func WithoutLabel(text string) string {
	return opensslLabel.ReplaceAllStringFunc(text, func(label string) string { return strings.Repeat(" ", len(label)) })
}
