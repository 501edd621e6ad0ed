// Package preset has the primes that a spec may give by name.
package preset

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/invgen/invgen/internal/suggest"
	"github.com/invgen/invgen/spec/internal/fault"
)

// All yields each preset's names and value, a curve's order after its base field.
func All(yield func(names []string, n *big.Int) bool) {
	for _, f := range families {
		var orders []string
		for _, name := range f.names {
			orders = append(orders, name+orderSuffix)
		}
		if !yield(f.names, f.fieldValue()) || f.hasOrder() && !yield(orders, f.orderValue()) {
			return
		}
	}
}

const orderSuffix = ".order"

// The words that may follow a curve's name, as suggest.Fold leaves them.
var (
	fieldWords = []string{"", "field", "base", "basefield", "prime", "p", "fp"}
	orderWords = []string{"order", "grouporder", "scalar", "scalarfield", "n", "r", "fr", "l"}

	// Fq is the base field in some libraries and the scalar field in others.
	ambiguousWords = []string{"q", "fq"}
)

// NameOf returns the name of a curve's or a field's preset that has this
// value, or "" if there is none.
func NameOf(n *big.Int) string {
	for _, f := range families {
		switch {
		case f.safePrime != nil:
		case f.fieldValue().Cmp(n) == 0:
			return f.names[0]
		case f.hasOrder() && f.orderValue().Cmp(n) == 0:
			return f.names[0] + orderSuffix
		}
	}
	return ""
}

var (
	nameShape = regexp.MustCompile(`^[A-Za-z][\w .:/()-]*$`)
	hexShape  = regexp.MustCompile(`^[0-9A-Fa-f_ :/()-]*$|^[0-9A-Fa-f_ :]{16}`)
)

// LooksLikeName reports whether text is meant as a preset rather than as hex.
// Two curves have names that are hex too, but far too short to be read as such.
func LooksLikeName(text string) bool {
	return nameShape.MatchString(text) && (!hexShape.MatchString(text) || slices.Contains([]string{"ed25519", "ed448"}, suggest.Fold(text)))
}

// LookUp returns the value that text names.
func LookUp(text string) (*big.Int, error) {
	folded := suggest.Fold(text)
	for _, f := range families {
		for _, name := range f.names {
			word, ok := strings.CutPrefix(folded, suggest.Fold(name))
			ambiguous := slices.Contains(ambiguousWords, word) || slices.Contains(f.ambiguous, word)
			switch {
			case !ok:
			case ambiguous && f.hasOrder():
				return nil, fmt.Errorf("%s is ambiguous, as libraries differ on which field that is; write %s for the base field or %[2]s%s for the scalar field", fault.Quote(text), f.names[0], orderSuffix)
			case ambiguous, slices.Contains(fieldWords, word):
				return f.fieldValue(), nil
			case slices.Contains(orderWords, word) && !f.hasOrder():
				return nil, fmt.Errorf("%s is a field and has no group order; write %[1]s alone", f.names[0])
			case slices.Contains(orderWords, word):
				return f.orderValue(), nil
			}
		}
	}
	return nil, fmt.Errorf("unknown preset %s; %s", fault.Quote(text), hint(text))
}

// hint returns the remedy for an unknown preset. The names of different
// curves are often one character apart, so it suggests only a name that cannot be
// another curve's.
func hint(text string) string {
	names := []string{RuntimeWord}
	for _, f := range families {
		for _, name := range f.names {
			if maybeSameCurve(suggest.Fold(text), suggest.Fold(name)) {
				names = append(names, name)
				if f.hasOrder() {
					names = append(names, name+orderSuffix)
				}
			}
		}
	}
	return suggest.Hint(text, names, "give a number, an expression or a name that invgen -list shows")
}

// nameParts splits a name into its first letters, and all from its first digit to
// its last.
var nameParts = regexp.MustCompile(`^(\D*)((?:.*\d)?)`)

func maybeSameCurve(given, name string) bool {
	a, b := nameParts.FindStringSubmatch(given), nameParts.FindStringSubmatch(name)
	sorted := func(text string) []byte { return slices.Sorted(slices.Values([]byte(text))) }
	if !slices.Equal(sorted(a[2]), sorted(b[2])) || a[1] == "" { // they may be out of order
		return false
	}
	// A long word is merely misspelt. In a short one, as in secp, secq and sect, a
	// letter may be out of place, doubled or missing, but not another letter.
	const longWord = 5
	if len(b[1]) >= longWord {
		return a[1][0] == b[1][0]
	}
	foreign := slices.ContainsFunc([]rune(a[1]), func(r rune) bool { return !strings.ContainsRune(b[1], r) })
	return !foreign && (a[1] == b[1] || len(a[1]) >= 3)
}

// RuntimeWord stands in place of a modulus that is given at run time.
const RuntimeWord = "runtime"
