package tower

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A token is a number, a variable or a sign. The empty one ends a polynomial.
type token string

func (t token) first() rune {
	r, _ := utf8.DecodeRuneInString(string(t))
	return r
}

func (t token) isNumber() bool   { return unicode.IsDigit(t.first()) }
func (t token) isVariable() bool { return unicode.IsLetter(t.first()) }

// A backslash may stand before a variable, as in TeX's \alpha.
var tokenPattern = regexp.MustCompile(`^\s*(?:(0[xX][[:xdigit:]_]+|\d[\d_]*|[-+*/^()=])|\\?(\pL[\pL\d_]*))\s*`)

// These are several times what a polynomial with every coefficient takes.
const maxTokens, maxVariableSize = 1024, 32

// lex returns the tokens of a polynomial over a ring, and the one variable that is new.
func lex(text string, below *Ring) (tokens []token, variable token, err error) {
	var known, names []token
	for _, step := range below.Steps() {
		known = append(known, token(step.Variable))
	}
	for text != "" {
		match := tokenPattern.FindStringSubmatch(text)
		switch {
		case match == nil:
			return nil, "", fmt.Errorf("unexpected %q; use integers, variables, parentheses and + - * / ^ =", token(strings.TrimSpace(text)).first())
		case len(tokens) == maxTokens:
			return nil, "", fmt.Errorf("it is too long; keep to %d numbers, variables and signs", maxTokens)
		case len(match[2]) > maxVariableSize:
			return nil, "", fmt.Errorf("a variable's name is too long; keep to %d bytes", maxVariableSize)
		case match[2] != "" && split(token(match[2]), known) == nil:
			names = append(names, token(match[2]))
		}
		tokens, text = append(tokens, token(match[1]+match[2])), text[len(match[0]):]
	}
	if names == nil {
		return nil, "", errors.New("it has no new variable; give each polynomial its own, as in [u^2 - 3, v^2 - u]")
	}

	// A name may be a product, as uv is. So the shortest new one is the variable.
	variable = slices.MinFunc(names, func(a, b token) int { return len(a) - len(b) })
	known = append(known, variable)
	var spelled []token
	for _, t := range tokens {
		factors := []token{t}
		if t.isVariable() {
			if factors = split(t, known); factors == nil {
				return nil, "", fmt.Errorf("%s and %s are both unknown variables, and a polynomial brings in only one; correct the other, or define it by an earlier polynomial", variable, t)
			}
		}
		spelled = append(spelled, factors...)
	}
	return spelled, variable, nil
}

// split returns the variables that a name is made of, or nil. It takes the longest that fits.
func split(name token, variables []token) (factors []token) {
	for name != "" {
		var longest token
		for _, v := range variables {
			if len(v) > len(longest) && strings.HasPrefix(string(name), string(v)) {
				longest = v
			}
		}
		if longest == "" {
			return nil
		}
		factors, name = append(factors, longest), name[len(longest):]
	}
	return factors
}
