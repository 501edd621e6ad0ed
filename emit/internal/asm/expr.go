package asm

import (
	"fmt"
	"strconv"
)

// A Value is an [Expr] or an [Operand]. Either may be the argument of a macro.
type Value interface {
	// String returns the value as it is printed.
	String() string
}

// An Expr is an integer that the assembler works out.
type Expr interface {
	Value
	// evaluate works it out in 64-bit words, as the assembler does.
	evaluate(scope) (Number, error)
}

// A Number is an integer that is printed in decimal.
type Number int64

// Bits is a 64-bit word that is printed in hexadecimal.
type Bits uint64

// A Constant is an integer that has a name in the file. See [Writer.Constant].
type Constant struct {
	name  string
	value int
}

// A GoConstant is a constant of the Go package, read through go_asm.h. Value is
// what the plan gives it.
type GoConstant struct {
	Name  string
	Value int
}

// A Param is a parameter of a macro. It may stand for an Expr or an Operand.
type Param string

type operator string

const (
	plus      operator = "+"
	minus     operator = "-"
	times     operator = "*"
	shiftLeft operator = "<<"
)

// A formula joins two expressions.
type formula struct {
	left  Expr
	op    operator
	right Expr
}

// Plus returns a + n.
func Plus(a Expr, n int) Expr {
	if n < 0 {
		return formula{a, minus, Number(-n)}
	}
	return formula{a, plus, Number(n)}
}

// Sum returns a + b.
func Sum(a, b Expr) Expr { return formula{a, plus, b} }

// Times returns n·a.
func Times(n int, a Expr) Expr { return formula{Number(n), times, a} }

// TwoTo returns 2^a.
func TwoTo(a Expr) Expr { return formula{Number(1), shiftLeft, a} }

func (n Number) String() string     { return strconv.FormatInt(int64(n), 10) }
func (b Bits) String() string       { return fmt.Sprintf("%#x", uint64(b)) }
func (c *Constant) String() string  { return c.name }
func (c GoConstant) String() string { return "const_" + c.Name }
func (p Param) String() string      { return string(p) }
func (f formula) String() string    { return "(" + f.bare() + ")" }

// bare returns f without its outer brackets. A sum needs none around a product,
// or around another sum on its left.
func (f formula) bare() string {
	left, right := f.left.String(), f.right.String()
	if f.op == plus || f.op == minus {
		if inner, ok := f.left.(formula); ok && inner.op != shiftLeft {
			left = inner.bare()
		}
		if inner, ok := f.right.(formula); ok && inner.op == times {
			right = inner.bare()
		}
	}
	return left + string(f.op) + right
}
