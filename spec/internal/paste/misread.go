package paste

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/limit"
	"github.com/invgen/invgen/spec/internal/number"
	"github.com/invgen/invgen/spec/internal/preset"
)

// A modulus can be damaged on its way into a spec and still be a valid number.
// These checks refuse such a text if undoing the damage gives a far likelier one.

// CheckMisread looks at one form of the modulus, whose value is n.
func CheckMisread(form string, n *big.Int) error {
	if name := unmarkedHex(form); name != "" {
		return fmt.Errorf("these are the hex digits of %s, but without 0x they would be read as decimal; put 0x before them or write %[1]s, or group the digits with _ if you mean decimal", name)
	}
	if restored := withLostPowers(form, n); restored != "" {
		return fmt.Errorf("a power seems to have lost its ^; write %s, or the single number %s if you mean the sum as it stands", restored, fault.Brief(n))
	}
	return nil
}

// unmarkedHex returns the preset, if any, that decimal digits are when read as hex.
func unmarkedHex(form string) string {
	if !number.IsBareDigits(form) {
		return ""
	}
	asHex, _ := new(big.Int).SetString(strings.ReplaceAll(form, " ", ""), 16)
	return preset.NameOf(asHex)
}

// flattenedPower matches 2^k or 10^k that has lost its superscript.
var flattenedPower = regexp.MustCompile(`^(2|10) ?([1-9][0-9]{0,4})$`)

const (
	maxLostPowers  = 6  // more than any preset's formula has
	minLikelyPrime = 16 // bits; ordinary sums often restore to smaller primes
)

// withLostPowers mends a sum such as 2255 − 19, or returns "". It tries each way to
// restore the powers. That must give a preset or, if the text has no power left, a prime.
func withLostPowers(form string, n *big.Int) string {
	lexemes, err := number.Lex(form)
	if err != nil || !strings.ContainsAny(form, "+-") || preset.NameOf(n) != "" {
		return ""
	}
	var flattened []int
	for i, l := range lexemes {
		inPower := i > 0 && lexemes[i-1].Text == "^" || i+1 < len(lexemes) && lexemes[i+1].Text == "^"
		if flattenedPower.MatchString(l.Text) && !inPower && len(flattened) < maxLostPowers {
			flattened = append(flattened, i)
		}
	}
	all, likely := 1<<len(flattened)-1, ""
	for chosen := all; chosen > 0; chosen-- {
		text := restorePowers(lexemes, flattened, chosen)
		x, err := new(number.Evaluator).Evaluate(text)
		switch {
		case err != nil || x.N.BitLen() > limit.MaxBits:
		case preset.NameOf(x.N) != "":
			return text
		case likely != "" || strings.Contains(form, "^") || strings.Contains(form, "<<"):
		// The last number may be no power, as the 25 in 2^116 + 25 is not.
		case (chosen == all || chosen == all>>1) && x.N.BitLen() >= minLikelyPrime && x.N.ProbablyPrime(0):
			likely = text
		}
	}
	return likely
}

// restorePowers writes an expression out, with a ^ in each chosen number.
func restorePowers(lexemes []number.Lexeme, flattened []int, chosen int) string {
	var text strings.Builder
	for i, l := range lexemes {
		if k := slices.Index(flattened, i); k >= 0 && chosen>>k&1 == 1 {
			l.Text = flattenedPower.ReplaceAllString(l.Text, "$1^$2")
		}
		if l.Spaced {
			text.WriteString(" ")
		}
		text.WriteString(l.Text)
	}
	return text.String()
}
