package claims

import (
	"crypto/sha256"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/tower"
)

// An Expression is a number modulo m, and the way in which code made it from the coordinates of
// two unknown elements. It belongs to no context, and never changes.
type Expression struct {
	sum      []Summand // nil for a coordinate or a constant
	constant bool
	unknown  tower.Unknown // of a coordinate
	index    int

	atOne  *big.Int          // its value where both unknowns are 1
	digest [sha256.Size]byte // which only expressions for the same polynomial share
}

// Same reports whether x and y were made alike, but for the order within a sum or a product.
func (x *Expression) Same(y *Expression) bool { return x.digest == y.digest }

// A Summand is an integer times the product of some expressions.
type Summand struct {
	Factor *big.Int
	Of     []*Expression
}

// Times returns a summand.
func Times(factor *big.Int, of ...*Expression) Summand { return Summand{factor, of} }

// Coordinates returns those of an unknown.
func (e *Extension) Coordinates(u tower.Unknown) (list []*Expression) {
	for i, c := range e.Basis(0) {
		list = append(list, &Expression{unknown: u, index: i, atOne: c, digest: sha256.Sum256([]byte{'x', byte(u), byte(i)})})
	}
	return list
}

// Sum returns the sum of the summands.
func (e *Extension) Sum(summands ...Summand) *Expression {
	f, x := Field{M: e.M}, &Expression{constant: true, atOne: new(big.Int)}
	var spellings []string
	for _, given := range summands {
		s, atOne, factors := Summand{Factor: f.Mod(given.Factor)}, given.Factor, []string{}
		for _, operand := range given.Of {
			if atOne = f.Mod(atOne, operand.atOne); operand.constant {
				s.Factor = f.Mod(s.Factor, operand.atOne)
			} else {
				s.Of, factors, x.constant = append(s.Of, operand), append(factors, string(operand.digest[:])), false
			}
		}
		x.sum, x.atOne = append(x.sum, s), f.Mod(new(big.Int).Add(x.atOne, atOne))
		spellings = append(spellings, string(digestOf(s.Factor.Text(16), factors)))
	}
	if x.constant {
		x.sum, spellings = nil, []string{string(digestOf(x.atOne.Text(16), nil))}
	}
	copy(x.digest[:], digestOf("sum", spellings))
	return x
}

// digestOf hashes a word and some digests, whose order does not count.
func digestOf(word string, digests []string) []byte {
	text := []byte(word + " ")
	for _, d := range slices.Sorted(slices.Values(digests)) {
		text = append(text, d...)
	}
	digest := sha256.Sum256(text)
	return digest[:]
}

// An evaluation turns expressions into polynomials. It keeps each only until its last use.
type evaluation struct {
	*tower.Algebra
	poll     func()
	unknowns [2][]tower.Polynomial
	uses     map[*Expression]int
	known    map[*Expression]tower.Polynomial
}

func polynomials(a *tower.Algebra, list []*Expression, poll func()) (results []tower.Polynomial) {
	v := evaluation{a, poll, [2][]tower.Polynomial{tower.X: a.Unknown(tower.X), tower.Y: a.Unknown(tower.Y)}, map[*Expression]int{}, map[*Expression]tower.Polynomial{}}
	v.count(list)
	for _, x := range list {
		results = append(results, v.polynomial(x))
	}
	return results
}

func (v evaluation) count(list []*Expression) {
	for _, x := range list {
		if v.uses[x]++; v.uses[x] == 1 {
			for _, s := range x.sum {
				v.count(s.Of)
			}
		}
	}
}

func (v evaluation) polynomial(x *Expression) tower.Polynomial {
	switch {
	case x.constant:
		return v.Constant(x.atOne)
	case x.sum == nil:
		return v.unknowns[x.unknown][x.index]
	}
	p, known := v.known[x]
	if !known {
		for _, s := range x.sum {
			p = v.Plus(p, s.Factor, v.product(s.Of))
		}
		v.known[x] = p
	}
	if v.uses[x]--; v.uses[x] == 0 {
		delete(v.known, x)
	}
	return p
}

func (v evaluation) product(of []*Expression) tower.Polynomial {
	if v.poll(); len(of) == 0 {
		return v.Constant(one)
	}
	p := v.polynomial(of[0])
	for _, x := range of[1:] {
		p = v.Times(p, v.polynomial(x))
	}
	return p
}
