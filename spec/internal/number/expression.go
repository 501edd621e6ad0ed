// Package number reads integers, and computes expressions of them.
package number

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/limit"
)

var (
	errTooManyOperations = fmt.Errorf("there are too many operations; keep to %d in the whole spec", limit.MaxOperations)
	errAmbiguousShift    = errors.New("<< beside another operator is ambiguous, as Go and C group it differently; add parentheses, as in (1<<61) - 1")
)

// An Evaluator computes the expressions of one spec, within one budget.
//
//	sum     = product {("+" | "-") product}
//	product = signed {("*" | "/" | "<<") signed | "(" sum ")"}
//	signed  = ("+" | "-") signed | operand ["^" signed]
//	operand = number | "m" | "(" sum ")"
type Evaluator struct {
	M          *big.Int // the value of the name m, where it has one
	operations int

	rest  []Lexeme
	depth int
}

// Evaluate computes one plain expression.
func (e *Evaluator) Evaluate(text string) (x Value, err error) {
	if e.rest, err = Lex(text); err != nil {
		return x, err
	}
	if x, err = e.sum(); err == nil && len(e.rest) > 0 {
		err = e.unexpected()
	}
	return x, err
}

func (e *Evaluator) peek() Lexeme {
	if len(e.rest) == 0 {
		return Lexeme{}
	}
	return e.rest[0]
}

func (e *Evaluator) next() Lexeme {
	l := e.peek()
	e.rest = e.rest[min(1, len(e.rest)):]
	return l
}

func (e *Evaluator) unexpected() error {
	switch text := e.peek().Text; text {
	case "":
		return errors.New("a parenthesis is never closed; add the missing )")
	case ")":
		return errors.New("a closing parenthesis has no opening one; remove it or add the missing (")
	default:
		return fmt.Errorf("an operator is missing before %s; add one, such as *", fault.Quote(text))
	}
}

// sum lets a shift stand in a sum only as gofmt writes it, 1<<61 - 1, where
// the spaces show the grouping.
func (e *Evaluator) sum() (Value, error) {
	x, left, err := e.product()
	for err == nil && (e.peek().Text == "+" || e.peek().Text == "-") {
		op := e.next()
		var y Value
		var right Lexeme
		if y, right, err = e.product(); err != nil {
			break
		}
		for _, shift := range []Lexeme{left, right} {
			if shift.Text != "" && (shift.Spaced || !op.Spaced) {
				return Value{}, errAmbiguousShift
			}
		}
		x, err = e.apply(op.Text, x, y)
		left = right
	}
	return x, err
}

// product also returns its last shift operator, if it has one.
func (e *Evaluator) product() (x Value, shift Lexeme, err error) {
	x, err = e.signed()
	for previous := ""; err == nil; {
		op := e.peek().Text
		switch {
		case op == "(" && previous == "/":
			return x, shift, errors.New("a/b(c) is ambiguous; write a/b*c or a/(b*c)")
		case op == "(" && e.mayBeRemark():
			return x, shift, errors.New("a parenthesis after a number is ambiguous: it may be a factor or a remark; put * before it, or remove it")
		case op == "(":
			op = "*"
		case op == "<<":
			shift = e.next()
		case op == "*", op == "/":
			e.next()
		default:
			return x, shift, nil
		}
		if previous == "<<" && op != "<<" {
			return x, shift, errAmbiguousShift
		}
		var y Value
		if y, err = e.signed(); err == nil {
			x, err = e.apply(op, x, y)
		}
		previous = op
	}
	return x, shift, err
}

// mayBeRemark tells the parenthesis of 65537 (0x10001), which is no factor,
// from that of 2^224(2^32 - 1).
func (e *Evaluator) mayBeRemark() bool {
	return e.peek().Spaced || len(e.rest) > 2 && e.rest[2].Text == ")"
}

// signed is on every path of the recursion, so it counts the depth.
func (e *Evaluator) signed() (Value, error) {
	if e.depth > limit.MaxExprNesting {
		return Value{}, fmt.Errorf("the expression is nested too deeply; keep to %d levels", limit.MaxExprNesting)
	}
	e.depth++
	defer func() { e.depth-- }()

	x, op := Whole(new(big.Int)), e.peek().Text
	if op != "+" && op != "-" {
		var err error
		if x, err = e.operand(); err != nil || e.peek().Text != "^" {
			return x, err
		}
	}
	op = e.next().Text
	y, err := e.signed()
	if err != nil {
		return Value{}, err
	}
	return e.apply(op, x, y)
}

func (e *Evaluator) operand() (Value, error) {
	switch l := e.next(); {
	case l.Word:
		n, err := e.word(l.Text)
		return Whole(n), err
	case l.Text == "":
		return Value{}, errors.New("the expression ends too early; add the missing number")
	case l.Text != "(":
		return Value{}, fmt.Errorf("a number is missing before %s; add it, or remove the stray sign", fault.Quote(l.Text))
	}
	x, err := e.sum()
	if err == nil && e.peek().Text != ")" {
		err = e.unexpected()
	}
	e.next()
	return x, err
}

func (e *Evaluator) word(text string) (*big.Int, error) {
	if e.M != nil && strings.EqualFold(text, "m") {
		return e.M, nil
	}
	n, err := Parse(text)
	switch {
	case !errors.Is(err, errNotNumber):
		return n, err
	case e.M != nil:
		return nil, fmt.Errorf("%s is not a number; call the modulus m, and write products with *, as in (2*m - 1)/3", fault.Quote(text))
	}
	return nil, fmt.Errorf("%s is not a number; use decimal digits, hex digits after 0x, or a preset's name by itself", fault.Quote(text))
}
