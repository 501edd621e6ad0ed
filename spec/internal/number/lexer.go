package number

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/invgen/invgen/spec/internal/charset"
	"github.com/invgen/invgen/spec/internal/limit"
)

// A Lexeme is an operator, a bracket or a word: a number or a name.
type Lexeme struct {
	Text   string
	Word   bool
	Spaced bool // a space stands before it
}

var (
	tex = strings.NewReplacer(
		`\cdot`, "*", `\times`, "*", `\ll`, "<<", `\left`, "", `\right`, "",
		`\(`, "", `\)`, "", `\[`, "", `\]`, "", "$", "", "`", "",
		`{,}`, ",", `\,`, " ", `\;`, " ", `\!`, "", `\ `, " ", "\\\n", " ",
		"**", "^", "≪", "<<", "[", "(", "]", ")", "{", "(", "}", ")",
	)
	superscripts     = regexp.MustCompile(`[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾]+`)
	superscriptPlain = strings.NewReplacer(
		"⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9",
		"⁺", "+", "⁻", "-", "⁽", "(", "⁾", ")",
	)

	// A Word takes in the separators and spaces that group digits, and the
	// sign in 1e+9, however many digits stand before the e.
	wordPattern = regexp.MustCompile(`^([0-9][0-9.,_' ]*[eE][+-][0-9]+|[\w.]+([,:']? ?\w[\w.]*)*:?)`)
)

// PlainExpression rewrites typeset mathematics as one would type it.
func PlainExpression(text string) string {
	text = superscripts.ReplaceAllStringFunc(charset.Plain(text), func(run string) string {
		return "^(" + superscriptPlain.Replace(run) + ")"
	})
	return strings.Join(strings.Fields(tex.Replace(text)), " ")
}

// Lex splits the result of PlainExpression.
func Lex(text string) ([]Lexeme, error) {
	var lexemes []Lexeme
	for text != "" {
		var l Lexeme
		text, l.Spaced = strings.CutPrefix(text, " ")
		switch r, _ := utf8.DecodeRuneInString(text); {
		case strings.HasPrefix(text, "<<"):
			l.Text = "<<"
		case strings.ContainsRune("+-*/^()", r):
			l.Text = string(r)
		default:
			l.Text, l.Word = wordPattern.FindString(text), true
			if l.Text == "" {
				return nil, fmt.Errorf("unexpected %q; use integers, parentheses and + - * / ^ <<", r)
			}
		}
		if len(lexemes) == 4*limit.MaxOperations {
			return nil, errTooManyOperations
		}
		lexemes = append(lexemes, l)
		text = text[len(l.Text):]
	}
	if len(lexemes) == 0 {
		return nil, errors.New("the expression is empty; give an integer")
	}
	return lexemes, nil
}
