package plan

import (
	"fmt"
	"math/big"
)

// A term is one side of a bound. Its value and its text are built together, so
// the formula that a reader sees is the one that was checked.
type term struct {
	value *big.Int
	text  string
	binds binding
}

// binding says how tightly a term's text holds together.
type binding int

const (
	sum binding = iota
	product
	atom
)

// named returns a number that the surrounding comment calls by a name.
func named(name string, value *big.Int) term { return term{value, name, atom} }

func literal(value *big.Int) term { return named(value.String(), value) }

func integer(n int) term { return literal(num(n)) }

func twoTo(n int) term { return named(SpellPower(n), Pow2(n)) }

// SpellPower spells 2^n for a comment.
func SpellPower(n int) string {
	if n < 2 {
		return Pow2(n).String()
	}
	return fmt.Sprint("2^", n)
}

func (t term) within(b binding) string {
	if t.binds < b {
		return "(" + t.text + ")"
	}
	return t.text
}

func (t term) plus(u term) term { return term{add(t.value, u.value), t.text + " + " + u.text, sum} }

func (t term) minus(u term) term {
	return term{sub(t.value, u.value), t.text + " − " + u.within(product), sum}
}

func (t term) times(u term) term {
	switch "1" {
	case t.text:
		return u
	case u.text:
		return t
	}
	return term{mul(t.value, u.value), t.within(product) + "·" + u.within(product), product}
}

func (t term) squared() term { return term{mul(t.value, t.value), t.within(atom) + "²", atom} }

// over returns the quotient, rounded down.
func (t term) over(u term) term {
	return term{new(big.Int).Div(t.value, u.value), "⌊" + t.within(product) + "/" + u.within(atom) + "⌋", atom}
}

// less1 returns t − 1, the greatest integer below t.
func (t term) less1() term {
	if t.text == "2" {
		return integer(1)
	}
	return t.minus(integer(1))
}

// The names that bounds give to the modulus, to twice the modulus, and to 2 to
// the number of bits in all limbs.
func (m Modulus) m() term    { return named("m", m.M) }
func (m Modulus) twoM() term { return term{mul(num(2), m.M), "2m", product} }
func (s Shape) r() term      { return named("R", s.R()) }
