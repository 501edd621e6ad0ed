package golang

import (
	"go/token"
	"math/big"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// A public word need not be a constant: a slice's length may be unknown. Code may branch on
// such a number, and the proof then takes each answer that is possible in a case of its own.

// NotNegative is wider than any length, index or count, or any sum of a few.
var NotNegative = kernel.Unsigned(80)

// Below reports whether a < b in this case.
func (m *Machine) Below(a, b kernel.Form) bool {
	difference := m.coarse(a.Minus(b))
	all := m.Interval(difference)
	sides := []kernel.Range{{Lo: all.Lo, Hi: big.NewInt(-1)}, {Lo: new(big.Int), Hi: all.Hi}}
	switch {
	case all.Hi.Sign() < 0 || all.Lo.Sign() >= 0:
		return all.Hi.Sign() < 0
	case m.Within(difference, sides[0]):
		return true
	case m.Within(difference, sides[1]):
		return false
	}
	side := m.Choose(2)
	m.Assume(difference, sides[side])
	return side == 0
}

// coarse returns a number that is negative just when f is. It divides by what the factors
// of f's unknowns share, so that 8·a < 8·b, say, gives a + 1 ≤ b.
func (m *Machine) coarse(f kernel.Form) kernel.Form {
	if r := m.Interval(f); r.Hi.Sign() < 0 || r.Lo.Sign() >= 0 {
		return f
	}
	plain, shared := m.Plain(f), new(big.Int)
	for _, t := range plain {
		if t.Node != kernel.One {
			shared.GCD(nil, nil, shared, t.Factor)
		}
	}
	if shared.BitLen() < 2 {
		return f
	}
	return m.floor(plain, shared)
}

// Equals reports whether a = b in this case.
func (m *Machine) Equals(a, b kernel.Form) bool { return !m.Below(a, b) && !m.Below(b, a) }

// AtMost reports whether a ≤ b is shown for all of this case.
func (m *Machine) AtMost(a, b kernel.Form) bool { return m.Within(m.coarse(b.Minus(a)), NotNegative) }

// Number returns the value of a public word, without a wrap if it can show that there is none.
func (m *Machine) Number(v *Value, signed bool) kernel.Form {
	if v.Word.Constant() == nil && m.Within(m.Form(v.Word), values(v.Word.Bits, signed)) {
		return m.Form(v.Word)
	}
	return m.Value(v.Word, signed)
}

func values(bits int, signed bool) kernel.Range {
	if signed {
		return kernel.Signed(bits)
	}
	return kernel.Unsigned(bits)
}

// concrete returns a number that lies from 0 to most, in a case for each of its values.
func (m *Machine) concrete(f kernel.Form, most int) (least int) {
	if v := f.Constant(); v != nil {
		return int(v.Int64())
	}
	for least < most {
		if middle := (least + most + 1) / 2; m.Below(f, kernel.Int(middle)) {
			most = middle - 1
		} else {
			least = middle
		}
	}
	return least
}

// compare decides a comparison of public numbers.
func (m *Machine) compare(op token.Token, a, b kernel.Form) bool {
	switch op {
	case token.LSS, token.GEQ:
		return m.Below(a, b) == (op == token.LSS)
	case token.GTR, token.LEQ:
		return m.Below(b, a) == (op == token.GTR)
	}
	return m.Equals(a, b) == (op == token.EQL)
}

// quotient returns a/b or a%b, for public numbers.
func (m *Machine) quotient(op token.Token, a, b kernel.Form, bits int) *words.Word {
	var q kernel.Form
	switch x, y := a.Constant(), b.Constant(); {
	case x != nil && y != nil && y.Sign() != 0:
		q = kernel.Const(new(big.Int).Quo(x, y))
	case !m.AtMost(kernel.Int(1), b):
		m.Require(false, "a division may be by 0")
	case m.Below(a, nil): // Go rounds towards 0
		return m.Neg(m.quotient(op, a.Neg(), b, bits))
	case y != nil:
		q = m.floor(a, y)
	case op == token.REM:
		m.Fail("the prover does not understand a remainder by an unknown number")
	case !m.Below(a, b): // all that it knows of this quotient is that it lies from 1 to a
		q = m.Unknown(kernel.Range{Lo: big.NewInt(1), Hi: m.Interval(a).Hi})
		m.Assume(a.Minus(q), NotNegative)
	}
	if op == token.REM {
		return words.Of(a.Minus(q.Times(b.Constant())), bits)
	}
	return words.Of(q, bits)
}

// floor returns ⌊a/k⌋ for k > 0. If k divides the factor of each unknown, it needs no new
// one. Otherwise a must not be negative.
func (m *Machine) floor(a kernel.Form, k *big.Int) (q kernel.Form) {
	for _, t := range a {
		factor, rest := new(big.Int).DivMod(t.Factor, k, new(big.Int))
		if t.Node != kernel.One && rest.Sign() != 0 {
			q = m.Unknown(kernel.Range{Lo: new(big.Int), Hi: new(big.Int).Div(m.Interval(a).Hi, k)})
			m.Assume(a.Minus(q.Times(k)), kernel.Below(k))
			return q
		}
		q = q.Plus(t.Node.Form().Times(factor))
	}
	return q
}
