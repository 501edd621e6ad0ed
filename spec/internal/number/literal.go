package number

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/limit"
)

// minBareHex is how many digits make hex recognisable without 0x.
const minBareHex = 16

var (
	prefixedHex = regexp.MustCompile(`^0x ?[0-9a-f]+([ :'][0-9a-f]+)*$`)
	colonHex    = regexp.MustCompile(`^[0-9a-f]{2}((: ?| )[0-9a-f]{2})+:?$`)
	bareHex     = regexp.MustCompile(`^[0-9a-f ]+$`)
	otherBase   = regexp.MustCompile(`^0(b[01]+|o[0-7]+)$`)
	scientific  = regexp.MustCompile(`^([0-9]+)([.,][0-9]*)?e([+-]?[0-9]+)$`)
	decimal     = regexp.MustCompile(`^[0-9 ]+$`)
	pointed     = regexp.MustCompile(`^([0-9]*)[.,]([0-9]*)$`)

	// grouped matches groups of three, Indian groups, and groups marked by
	// points where there are too many for a decimal point.
	grouped = regexp.MustCompile(`^([0-9]{1,3}((, ?|[ '])[0-9]{3})+|[0-9]{1,2}(,[0-9]{2})+,[0-9]{3}|[0-9]{1,3}(\.[0-9]{3}){2,})$`)

	// The suffixes of literals in C, Java, Python 2, JavaScript and Rust.
	typeSuffix = regexp.MustCompile(`^([0-9](?:[0-9a-fxo']*[0-9a-f])?)(?:ull|llu|ul|lu|ll|l|u|n|(?:u|i|ui)(?:8|16|32|64|128|256|size))$`)

	separators = strings.NewReplacer(" ", "", ":", "", ",", "", "'", "", ".", "")

	errNotNumber = errors.New("not a number")
)

// Parse reads one number in any form that has only one meaning. It
// returns errNotNumber for a word that does not look like a number at all.
func Parse(word string) (*big.Int, error) {
	text := typeSuffix.ReplaceAllString(strings.ToLower(strings.ReplaceAll(word, "_", "")), "$1")
	digits := separators.Replace(text)
	hasLetter := strings.ContainsAny(digits, "abcdef")
	switch {
	case prefixedHex.MatchString(text):
		return parseDigits(digits[2:], 16)
	case strings.Count(text, "0x") > 1:
		return nil, fmt.Errorf("%s is ambiguous, as a list of words may start at either end; write one number, high digits first, with one 0x", fault.Quote(word))
	case otherBase.MatchString(text):
		return parseDigits(text, 0)
	case strings.Contains(text, ":") && colonHex.MatchString(text):
		return parseDigits(digits, 16)
	case bareHex.MatchString(text) && hasLetter && len(digits) >= minBareHex:
		return parseBareHex(word, text, digits)
	case scientific.MatchString(text):
		return parseScientific(word, scientific.FindStringSubmatch(text))
	case grouped.MatchString(text):
		return parseDecimal(word, digits)
	case decimal.MatchString(text):
		if groups := strings.Fields(text); len(groups) > 1 && !isFoldedDecimal(groups, digits) {
			return nil, fmt.Errorf("%s is ambiguous: it may be hex, decimal or several numbers; put 0x before hex, join decimal digits, or add the missing operator", fault.Quote(word))
		}
		return parseDecimal(word, digits)
	case digits != "" && pointed.MatchString(text):
		return parsePointed(word, pointed.FindStringSubmatch(text))
	case bareHex.MatchString(text):
		return nil, fmt.Errorf("%s looks like hex but has fewer than %d digits; put 0x before it", fault.Quote(word), minBareHex)
	}
	return nil, errNotNumber
}

// IsBareDigits reports whether text is decimal digits, without the separators
// that only decimal numbers have.
func IsBareDigits(text string) bool { return decimal.MatchString(text) && !grouped.MatchString(text) }

// parseBareHex refuses hex whose one letter may be the e of 1e9 or the b of 0b1.
// An e is a digit, though, in hex that is set in whole bytes or words.
func parseBareHex(word, text, digits string) (*big.Int, error) {
	groups := strings.Fields(text)
	inWords := len(groups) > 1 && !isFoldedDecimal(groups, digits) && len(groups[len(groups)-1]) >= len(groups[0])
	switch {
	case scientific.MatchString(digits) && !inWords:
		return nil, fmt.Errorf("%s is ambiguous: it may be hex or have a power of ten; put 0x before hex, or write *10^ for the e", fault.Quote(word))
	case otherBase.MatchString(digits):
		return nil, fmt.Errorf("%s is ambiguous: it may be hex or binary; put 0x before hex, or join binary digits with _", fault.Quote(word))
	}
	return parseDigits(digits, 16)
}

// isFoldedDecimal tells a long decimal number, set in groups or over lines,
// from hex that happens to have no letter: hex comes in bytes and words.
func isFoldedDecimal(groups []string, digits string) bool {
	widest := len(slices.MaxFunc(groups, func(a, b string) int { return len(a) - len(b) }))
	return len(digits) >= minBareHex && !slices.Contains([]int{1, 2, 4, 8, 16}, widest)
}

func parseDecimal(word, digits string) (*big.Int, error) {
	if len(digits) > 1 && digits[0] == '0' {
		return nil, fmt.Errorf("%s is ambiguous: with a leading zero it may be decimal, octal or hex; remove the zero, or put 0o or 0x before it", fault.Quote(word))
	}
	return parseDigits(digits, 10)
}

// parsePointed reads a number with a decimal point or comma.
func parsePointed(word string, match []string) (*big.Int, error) {
	integer, fraction := match[1], match[2]
	switch {
	case len(fraction) == 3 && 0 < len(integer) && len(integer) <= 3:
		return nil, fmt.Errorf("%s is ambiguous: it may be a fraction or have a thousands separator; write the integer without the point", fault.Quote(word))
	case integer == "" || strings.Trim(fraction, "0") != "":
		return nil, fmt.Errorf("%s is a fraction; give an integer", fault.Quote(word))
	}
	return parseDecimal(word, integer)
}

func parseScientific(word string, match []string) (*big.Int, error) {
	mantissa, fraction, exponent := match[1], match[2], match[3]
	switch {
	case len(fraction) > 1:
		return nil, fmt.Errorf("%s has a fraction and may have been rounded; write every digit of the integer", fault.Quote(word))
	case exponent[0] == '-':
		return nil, fmt.Errorf("%s has a negative power of ten, which makes a fraction; give an integer", fault.Quote(word))
	}
	x, err := parseDecimal(word, mantissa)
	if err != nil {
		return nil, err
	}
	n, err := parseDigits(exponent, 10)
	if err != nil {
		return nil, err
	}
	scale, ok := BoundedPower(big.NewInt(10), n)
	if !ok || x.Mul(x, scale).BitLen() > limit.MaxWorkingBits {
		return nil, errTooLarge
	}
	return x, nil
}

func parseDigits(digits string, base int) (*big.Int, error) {
	x, ok := new(big.Int).SetString(digits, base)
	switch {
	case !ok:
		return nil, errNotNumber
	case x.BitLen() > limit.MaxWorkingBits:
		return nil, errTooLarge
	}
	return x, nil
}
