package tower

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// Parse returns the ring that some polynomials make over the integers modulo a prime m. Each
// is monic in a new variable, and may use the earlier ones. Its error is a [*StepError].
func Parse(m *big.Int, polynomials []string) (*Ring, error) {
	r := integers(m)
	for i, text := range polynomials {
		var err error
		if r, err = r.parseStep(text); err != nil {
			return nil, &StepError{i, err.Error()}
		}
	}
	return r, nil
}

func (below *Ring) parseStep(text string) (*Ring, error) {
	tokens, variable, err := lex(text, below)
	if err != nil {
		return nil, err
	}
	p := &parser{Ring: below, variable: variable, rest: tokens}
	f := p.equation()
	d := len(f) - 1
	switch {
	case p.err != nil:
		return nil, p.err
	case d < MinStep:
		return nil, fmt.Errorf("its degree in %s is %d; use a degree from %d to %d, and write powers with ^, as in x^4 - 11", variable, max(d, 0), MinStep, MaxStep)
	case !f[d].Equal(below.Basis(0)):
		return nil, fmt.Errorf("it is not monic, as the coefficient of %s^%d is not 1; divide it by that coefficient", variable, d)
	case below.Degree*d > MaxDegree:
		return nil, fmt.Errorf("it brings the tower's degree to %d; keep that to %d", below.Degree*d, MaxDegree)
	}
	return below.extend(string(variable), f[:d]), nil
}

// A parser computes a polynomial in its variable, over its ring. After a fault it reads no more.
//
//	equation = sum ["=" sum]
//	sum      = ["+" | "-"] product {("+" | "-") product}
//	product  = power {["*"] power | "/" power}
//	power    = (number | variable | "(" sum ")") ["^" (number | "(" number ")")]
type parser struct {
	*Ring
	variable token
	rest     []token
	err      error
}

// coefficients are a polynomial's, from the constant up. The last is not 0.
type coefficients []Element

func (p *parser) fail(format string, args ...any) coefficients {
	if p.rest = nil; p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
	return nil
}

func (p *parser) peek() token {
	if len(p.rest) == 0 {
		return ""
	}
	return p.rest[0]
}

func (p *parser) next() token {
	t := p.peek()
	p.rest = p.rest[min(1, len(p.rest)):]
	return t
}

func (p *parser) take(t token) bool { return p.peek() == t && p.next() == t }

// end requires what closes a sum.
func (p *parser) end(closer token) {
	switch t := p.next(); {
	case t == closer:
	case t == "":
		p.fail("a parenthesis is never closed; add the missing )")
	case t.isNumber():
		p.fail("a sign is missing before %.20s; add one, such as * or ^", t)
	default:
		p.fail("%s is out of place; remove it, or add parentheses", t)
	}
}

func (p *parser) equation() coefficients {
	f := p.sum()
	if p.take("=") {
		right := p.sum()
		if len(right) > len(f) {
			f, right = right, f
		}
		f = p.join(p.Sub, f, right)
	}
	p.end("")
	return f
}

func (p *parser) sum() (f coefficients) {
	if t := p.peek(); t != "+" && t != "-" {
		f = p.product()
	}
	for {
		switch {
		case p.take("+"):
			f = p.join(p.Add, f, p.product())
		case p.take("-"):
			f = p.join(p.Sub, f, p.product())
		default:
			return f
		}
	}
}

func (p *parser) product() coefficients {
	for f, divided := p.power(), false; ; {
		switch t := p.peek(); {
		case p.take("/"):
			f, divided = p.times(f, p.reciprocal(p.power())), true
		case divided && (t == "(" || t.isVariable()):
			return p.fail("a/b c is ambiguous; write a/b*c or (a/b)c")
		case t == "(" || t.isVariable() || p.take("*"):
			f, divided = p.times(f, p.power()), false
		default:
			return f
		}
	}
}

func (p *parser) reciprocal(f coefficients) coefficients {
	if len(f) != 1 || !f[0][1:].IsZero() {
		return p.fail("only an integer that is no multiple of m may divide; multiply the fraction out")
	}
	return coefficients{p.Int(new(big.Int).ModInverse(f[0][0], p.M))}
}

// maxPower bounds the work on a power of a constant.
const maxPower = 1 << 14

func (p *parser) power() coefficients {
	base := p.operand()
	if !p.take("^") {
		return base
	}
	enclosed, e := p.take("("), p.number(p.next())
	if e == nil || enclosed && !p.take(")") || e.Cmp(big.NewInt(maxPower)) > 0 {
		return p.fail("an exponent is not a whole number from 0 to %d; write it as in x^4", maxPower)
	}
	f := coefficients{p.Basis(0)}
	for i := e.BitLen() - 1; i >= 0; i-- {
		if f = p.times(f, f); e.Bit(i) == 1 {
			f = p.times(f, base)
		}
	}
	return f
}

func (p *parser) operand() coefficients {
	switch t := p.next(); {
	case t == p.variable:
		return coefficients{p.Int(zero), p.Basis(0)}
	case t.isVariable():
		steps := p.Steps()
		return coefficients{p.Basis(steps[slices.IndexFunc(steps, func(r *Ring) bool { return token(r.Variable) == t })].Below.Degree)}
	case p.number(t) != nil:
		return trim(coefficients{p.Int(p.number(t))})
	case t == "(":
		defer p.end(")")
		return p.sum()
	case t == "":
		return p.fail("it ends too early; add the missing term")
	default:
		return p.fail("a number or a variable is missing before %.20s; add it, or put a negative term in parentheses", t)
	}
}

// number returns the value of a token, or nil if it is no number.
func (*parser) number(t token) *big.Int {
	digits, base := strings.ToLower(strings.ReplaceAll(string(t), "_", "")), 10
	if hex, ok := strings.CutPrefix(digits, "0x"); ok {
		digits, base = hex, 16
	}
	n, _ := new(big.Int).SetString(digits, base)
	return n
}

func trim(f coefficients) coefficients {
	for len(f) > 0 && f[len(f)-1].IsZero() {
		f = f[:len(f)-1]
	}
	return f
}

// join adds or subtracts.
func (p *parser) join(op func(x, y Element) Element, f, g coefficients) coefficients {
	joined := slices.Repeat(coefficients{p.Int(zero)}, max(len(f), len(g)))
	copy(joined, f)
	for i, c := range g {
		joined[i] = op(joined[i], c)
	}
	return trim(joined)
}

func (p *parser) times(f, g coefficients) coefficients {
	if len(f)+len(g)-2 > MaxStep {
		return p.fail("its degree in %s is over %d; split it into a tower, as x^12 - 2 into [u^2 - 2, x^6 - u]", p.variable, MaxStep)
	}
	product := slices.Repeat(coefficients{p.Int(zero)}, len(f)+len(g))
	for i, a := range f {
		for j, b := range g {
			product[i+j] = p.Add(product[i+j], p.Mul(a, b))
		}
	}
	return trim(product)
}
