// Package word is a thin layer over jennifer for writing arithmetic on machine
// words. It folds constants, drops results that nothing reads, and declares
// variables where they are first assigned, so that a kernel can be written
// once, for any modulus and either word size, and still come out tidy.
package word

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"
)

// Go's operator precedences.
const (
	precCompare = iota + 1
	precSum
	precProduct
	precUnary
	precOperand
)

// An Expr is a Go expression. It is immutable.
type Expr struct {
	code  jen.Code
	prec  int
	reads []string // the variables it mentions

	name    string  // set for a plain variable
	value   *uint64 // set for a constant
	pointer *Expr   // set for what a pointer points at

	op string // set for a binary operation, so that x = x + y can be x += y

	// An operation or a call can be built again from other operands.
	operands []Expr
	rebuild  func(operands []Expr) Expr
}

// Zero is the constant 0.
var Zero = Const(0)

// Discard is the blank identifier.
var Discard = Expr{code: jen.Id("_"), prec: precOperand, name: "_"}

// Var returns the variable, or other identifier, with this name.
func Var(name string) Expr {
	return Expr{code: jen.Id(name), prec: precOperand, reads: []string{name}, name: name}
}

// Vars returns the variables prefix0, prefix1, and so on.
func Vars(prefix string, n int) Num {
	vars := make(Num, n)
	for i := range vars {
		vars[i] = Var(fmt.Sprint(prefix, i))
	}
	return vars
}

// List returns the variables with these names.
func List(names ...string) []Expr {
	vars := make([]Expr, len(names))
	for i, name := range names {
		vars[i] = Var(name)
	}
	return vars
}

// Const returns an untyped constant, in hexadecimal unless it is small.
func Const(v uint64) Expr {
	text := fmt.Sprintf("%#x", v)
	if v < 1000 {
		text = fmt.Sprint(v)
	}
	// jennifer's Lit has no hexadecimal form.
	return Expr{code: jen.Op(text), prec: precOperand, value: &v}
}

// Int returns an untyped constant that counts something; n is not negative.
func Int(n int) Expr {
	v := uint64(n)
	return Expr{code: jen.Lit(n), prec: precOperand, value: &v}
}

// Is reports whether x is the constant v.
func (x Expr) Is(v uint64) bool { return x.value != nil && *x.value == v }

func (x Expr) operand(prec int) *jen.Statement {
	if x.prec < prec {
		return jen.Parens(x.code)
	}
	return jen.Add(x.code)
}

func (x Expr) binary(op string, prec int, y Expr) Expr {
	// Mixed operators of one precedence get parentheses that Go does not need
	// but a reader does.
	left := prec
	switch {
	case op == "^" && x.op == "*": // lest it read as a power
		left = precUnary
	case x.op != op && (prec == precProduct || op == "|" || op == "^"):
		left++
	}
	return Expr{
		code:     x.operand(left).Op(op).Add(y.operand(prec + 1)),
		prec:     prec,
		reads:    slices.Concat(x.reads, y.reads),
		op:       op,
		operands: []Expr{x, y}, rebuild: func(o []Expr) Expr { return o[0].binary(op, prec, o[1]) },
	}
}

// identity is binary for an operator that 0 on the right leaves alone.
func (x Expr) identity(op string, prec int, y Expr) Expr {
	if y.Is(0) {
		return x
	}
	return x.binary(op, prec, y)
}

// commuting is identity for an operator that also commutes.
func (x Expr) commuting(op string, y Expr) Expr {
	if x.Is(0) {
		return y
	}
	return x.identity(op, precSum, y)
}

func (x Expr) unary(op string) Expr {
	return Expr{code: jen.Op(op).Add(x.operand(precOperand)), prec: precUnary, reads: x.reads}
}

// Add returns x + y.
func (x Expr) Add(y Expr) Expr {
	if x.value != nil && y.value != nil {
		return Const(*x.value + *y.value)
	}
	return x.commuting("+", y)
}

// Sub returns x − y.
func (x Expr) Sub(y Expr) Expr {
	if x.value != nil && y.value != nil && *x.value >= *y.value {
		return Const(*x.value - *y.value)
	}
	return x.identity("-", precSum, y)
}

// Or returns x | y.
func (x Expr) Or(y Expr) Expr { return x.commuting("|", y) }

// Xor returns x ^ y.
func (x Expr) Xor(y Expr) Expr { return x.commuting("^", y) }

// Mul returns the low word of x·y.
func (x Expr) Mul(y Expr) Expr {
	switch {
	case x.Is(0) || y.Is(0):
		return Zero
	case y.Is(1):
		return x
	case x.Is(1):
		return y
	case x.value != nil && y.value != nil && *x.value|*y.value < 1<<16:
		return Const(*x.value * *y.value)
	}
	return x.binary("*", precProduct, y)
}

// And returns x & y.
func (x Expr) And(y Expr) Expr {
	if x.Is(0) || y.Is(0) {
		return Zero
	}
	return x.binary("&", precProduct, y)
}

// Shl returns x << n.
func (x Expr) Shl(n int) Expr { return x.ShlBy(Int(n)) }

// Shr returns x >> n.
func (x Expr) Shr(n int) Expr { return x.ShrBy(Int(n)) }

// ShlBy returns x << n.
func (x Expr) ShlBy(n Expr) Expr { return x.shift("<<", n) }

// ShrBy returns x >> n.
func (x Expr) ShrBy(n Expr) Expr { return x.shift(">>", n) }

func (x Expr) shift(op string, n Expr) Expr {
	if x.Is(0) {
		return x
	}
	return x.identity(op, precProduct, n)
}

// Eq returns x == y.
func (x Expr) Eq(y Expr) Expr { return x.binary("==", precCompare, y) }

// Lt returns x < y.
func (x Expr) Lt(y Expr) Expr { return x.binary("<", precCompare, y) }

// Neg returns −x.
func (x Expr) Neg() Expr {
	if x.Is(0) {
		return x
	}
	return x.unary("-")
}

// Not returns ^x.
func (x Expr) Not() Expr { return x.unary("^") }

// Addr returns &x.
func (x Expr) Addr() Expr {
	if x.pointer != nil {
		return *x.pointer
	}
	return x.unary("&")
}

// Deref returns *x.
func (x Expr) Deref() Expr {
	target := x.unary("*")
	target.pointer = &x
	return target
}

func (x Expr) suffixed(code *jen.Statement, more ...Expr) Expr {
	return Expr{code: code, prec: precOperand, reads: slices.Concat(x.reads, readsOf(more))}
}

// At returns x[i].
func (x Expr) At(i Expr) Expr {
	if x.pointer != nil { // Go indexes an array through its pointer
		x = *x.pointer
	}
	return x.suffixed(x.operand(precOperand).Index(i.code), i)
}

// Slice returns x[:].
func (x Expr) Slice() Expr { return x.suffixed(x.operand(precOperand).Index(jen.Op(":"))) }

// Range returns x[from:to].
func (x Expr) Range(from, to Expr) Expr {
	if from.Is(0) {
		from.code = jen.Empty()
	}
	return x.suffixed(x.operand(precOperand).Index(from.code, to.code), from, to)
}

// From returns x[from:].
func (x Expr) From(from Expr) Expr {
	return x.suffixed(x.operand(precOperand).Index(from.code, jen.Empty()), from)
}

// Limbs returns x[0] to x[n−1].
func (x Expr) Limbs(n int) Num {
	limbs := make(Num, n)
	for i := range limbs {
		limbs[i] = x.At(Int(i))
	}
	return limbs
}

// Dot returns x.name.
func (x Expr) Dot(name string) Expr { return x.suffixed(x.operand(precOperand).Dot(name)) }

// Call returns x(args...).
func (x Expr) Call(args ...Expr) Expr {
	call := x.suffixed(x.operand(precOperand).Call(codesOf(args)...), args...)
	call.operands, call.rebuild = args, func(o []Expr) Expr { return x.Call(o...) }
	return call
}

// Method returns x.name(args...).
func (x Expr) Method(name string, args ...Expr) Expr { return x.Dot(name).Call(args...) }

// Call returns a call of, or a conversion to, name.
func Call(name string, args ...Expr) Expr { return Var(name).Call(args...) }

// Literal returns typ{elements...}.
func Literal(typ string, elements ...Expr) Expr {
	return Expr{code: jen.Id(typ).Values(codesOf(elements)...), prec: precOperand, reads: readsOf(elements)}
}

func readsOf(xs []Expr) (reads []string) {
	for _, x := range xs {
		reads = append(reads, x.reads...)
	}
	return reads
}

func codesOf(xs []Expr) []jen.Code {
	codes := make([]jen.Code, len(xs))
	for i, x := range xs {
		codes[i] = x.code
	}
	return codes
}
