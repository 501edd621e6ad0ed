package number

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/limit"
)

var errTooLarge = fmt.Errorf("the value is too large; keep the result below 2^%d, and each step towards it below 2^%d", limit.MaxBits, limit.MaxWorkingBits)

// A Value is the result of an expression, with the product of powers that it
// was written as. That is how 2^3 * 5 can stand for a list of factors.
type Value struct {
	N     *big.Int
	Parts []Part
}

// A Part is one such power. Nothing has tested its base for primality yet.
type Part struct {
	Prime *big.Int
	Power int
}

// Whole returns n as a value of one part.
func Whole(n *big.Int) Value { return Value{n, []Part{{n, 1}}} }

// apply returns x op y, which must be an integer of at most limit.MaxWorkingBits.
func (e *Evaluator) apply(op string, x, y Value) (z Value, err error) {
	if e.operations++; e.operations > limit.MaxOperations {
		return z, errTooManyOperations
	}
	switch op {
	case "+":
		z = Whole(new(big.Int).Add(x.N, y.N))
	case "-":
		z = Whole(new(big.Int).Sub(x.N, y.N))
	case "*":
		z = times(x, y)
	case "/":
		z, err = divide(x, y)
	case "^":
		z, err = power(x, y)
	case "<<":
		z, err = shift(x, y)
	}
	if err == nil && z.N.BitLen() > limit.MaxWorkingBits {
		err = errTooLarge
	}
	return z, err
}

func times(x, y Value) Value {
	return Value{new(big.Int).Mul(x.N, y.N), slices.Concat(x.Parts, y.Parts)}
}

func divide(x, y Value) (Value, error) {
	if y.N.Sign() == 0 {
		return Value{}, errors.New("division by zero; correct the divisor")
	}
	q, r := new(big.Int).QuoRem(x.N, y.N, new(big.Int))
	if r.Sign() != 0 {
		return Value{}, fmt.Errorf("dividing by %s is not exact and gives a fraction; subtract the remainder, %s, first", fault.Brief(y.N), fault.Brief(r))
	}
	return Whole(q), nil
}

func power(x, y Value) (Value, error) {
	if y.N.Sign() < 0 {
		return Value{}, errors.New("a negative power or shift gives a fraction; use one of 0 or more")
	}
	n, ok := BoundedPower(x.N, y.N)
	if !ok {
		return Value{}, errTooLarge
	}
	if slices.ContainsFunc(x.Parts, func(f Part) bool { return f.Prime.BitLen() <= 1 }) {
		return Whole(n), nil
	}
	parts := slices.Clone(x.Parts)
	for i := range parts {
		parts[i].Power *= int(y.N.Int64()) // no larger than the bit length of n
	}
	return Value{n, parts}, nil
}

func shift(x, y Value) (Value, error) {
	scale, err := power(Whole(big.NewInt(2)), y)
	if err != nil || x.N.Cmp(big.NewInt(1)) == 0 {
		return scale, err
	}
	return times(x, scale), nil
}

// BoundedPower returns x^n for n ≥ 0, or false if that would pass
// limit.MaxWorkingBits. It never computes a value of more than twice that size.
func BoundedPower(x, n *big.Int) (*big.Int, bool) {
	if x.BitLen() <= 1 && n.Sign() > 0 { // 0, 1 or −1: only n's parity matters
		n = big.NewInt(2 - int64(n.Bit(0)))
	}
	if n.Cmp(big.NewInt(limit.MaxWorkingBits)) > 0 || int64(x.BitLen()-1)*n.Int64() > limit.MaxWorkingBits {
		return nil, false
	}
	z := new(big.Int).Exp(x, n, nil)
	return z, z.BitLen() <= limit.MaxWorkingBits
}
