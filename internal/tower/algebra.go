package tower

import (
	"bytes"
	"maps"
	"math"
	"math/big"
)

// An Algebra checks identities between polynomials in the coordinates of unknown elements.
//
// Written out, the norm in a field of degree 24 has some 10^13 terms. But each coordinate of
// x is Tr(d·x) for a constant d, where Tr(x) is the sum of the conjugates σ^j(x). And
//
//	Tr(a·x)·Tr(b·y) = the sum over j of Tr(a·σ^j(b) · x·σ^j(y)).
//
// So every polynomial in coordinates is a sum of terms Tr(c·w), where w is a product of
// conjugates of the unknowns. In that form the norm has one term. All of this is exact.
//
// An Algebra is for one goroutine.
type Algebra struct {
	*Field
	dual     []Element
	overflow bool // whether a result was too large to hold
}

// An Unknown is one of the elements that polynomials may be in.
type Unknown int

// The unknowns.
const (
	X Unknown = iota
	Y
	unknowns
)

// A Monomial is a product of conjugates: σ^j of the unknown u has the exponent [u][j].
type Monomial [unknowns][MaxDegree]uint8

// A Polynomial is the sum of Tr(c·w) over its monomials w and their constants c. Its values
// are integers modulo M. The zero value is 0, and no function changes a polynomial.
type Polynomial struct{ terms map[Monomial]Element }

// maxPairs bounds the work on a product. Right code has one term in each factor, or a few.
const maxPairs = 256

// Algebra returns the algebra of f.
func (f *Field) Algebra() *Algebra { return &Algebra{Field: f, dual: f.dual()} }

// Coordinates returns those of c·w, for an integer c.
func (a *Algebra) Coordinates(c *big.Int, w Monomial) []Polynomial {
	list := make([]Polynomial, a.Degree)
	for i, d := range a.dual {
		list[i].terms = map[Monomial]Element{}
		a.put(list[i], w, a.Scale(d, c))
	}
	return list
}

// Unknown returns the coordinates of u.
func (a *Algebra) Unknown(u Unknown) []Polynomial {
	var w Monomial
	w[u][0] = 1
	return a.Coordinates(one, w)
}

// Norm returns the product of all conjugates of X, which is 0 only if X is. It also returns the
// coordinates of the adjugate, which is the product of the others than X. So X times its
// adjugate is its norm.
func (a *Algebra) Norm() (norm Polynomial, adjugate []Polynomial) {
	var w Monomial
	for j := 1; j < a.Degree; j++ {
		w[X][j] = 1
	}
	adjugate, w[X][0] = a.Coordinates(one, w), 1
	return a.Coordinates(one, w)[0], adjugate
}

// Constant returns the polynomial that is an integer.
func (a *Algebra) Constant(c *big.Int) Polynomial { return a.Coordinates(c, Monomial{})[0] }

// Plus returns p + c·q, for an integer c.
func (a *Algebra) Plus(p Polynomial, c *big.Int, q Polynomial) Polynomial {
	sum := Polynomial{make(map[Monomial]Element, len(p.terms))}
	maps.Copy(sum.terms, p.terms)
	for w, constant := range q.terms {
		a.put(sum, w, a.Scale(constant, c))
	}
	return sum
}

// Times returns p·q.
func (a *Algebra) Times(p, q Polynomial) Polynomial {
	product := Polynomial{map[Monomial]Element{}}
	if a.overflow = a.overflow || len(p.terms)*len(q.terms) > maxPairs; a.overflow {
		return product
	}
	for v, c := range p.terms {
		for w, d := range q.terms {
			for j := range a.Degree {
				a.put(product, a.product(v, a.conjugate(w, j)), a.Mul(c, a.Frobenius(d, j)))
			}
		}
	}
	return product
}

// Same reports whether p is shown to equal q. Once any result of the algebra was too large to
// hold, nothing is.
func (a *Algebra) Same(p, q Polynomial) bool {
	return len(a.Plus(p, big.NewInt(-1), q).terms) == 0 && !a.overflow
}

// put adds Tr(c·w) to a polynomial that is being built. σ keeps a trace, so the term is filed
// under the greatest conjugate of w.
func (a *Algebra) put(p Polynomial, w Monomial, c Element) {
	key, turns, period := w, 0, a.Degree
	for j := a.Degree - 1; j > 0; j-- {
		other := a.conjugate(w, j)
		if other == w {
			period = j
		} else if greater(other, key) {
			key, turns = other, j
		}
	}
	if turns > 0 {
		c = a.Frobenius(c, turns)
	}
	if old, ok := p.terms[key]; ok {
		c = a.Add(c, old)
	}
	// w lies in the subfield of this degree, so only the trace of c down to that counts.
	if p.terms[key] = c; a.trace(c, period).IsZero() {
		delete(p.terms, key)
	}
}

func greater(v, w Monomial) bool {
	for u := range v {
		if order := bytes.Compare(v[u][:], w[u][:]); order != 0 {
			return order > 0
		}
	}
	return false
}

// conjugate returns σ^j(w).
func (a *Algebra) conjugate(w Monomial, j int) (turned Monomial) {
	for u := range w {
		copy(turned[u][j:a.Degree], w[u][:])
		copy(turned[u][:j], w[u][a.Degree-j:])
	}
	return turned
}

func (a *Algebra) product(v, w Monomial) Monomial {
	for u := range v {
		for j, e := range w[u] {
			a.overflow = a.overflow || v[u][j] > math.MaxUint8-e
			v[u][j] += e
		}
	}
	return v
}
