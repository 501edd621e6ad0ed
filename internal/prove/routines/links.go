package routines

import (
	"context"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// A link is one of the equations of [Passes.Prove]: what a circuit must make of its inputs.
// The numbers p and q are in the inner format, and the others are elements.
type link int

const (
	start  link = iota // gives p ≡ 1
	extend             // takes p and x, and gives p∘x, or p∘1 for an x of 0; likewise for q
	store              // takes p, and gives it as an end
	load               // takes an end that is not 0, and gives it as q
	invert             // takes q, p and x, and gives q∘p, or 0 for an x of 0
)

// links collects the circuits that the walks come upon. Lanes that are alike have the same
// circuit, and so share a proof.
type links struct {
	field          claims.Field
	element, inner format
	owed           []debt
	scale          *big.Int
}

// A debt is a link that a circuit is yet to be shown to make.
type debt struct {
	link
	circuit assembly.Circuit
	key     string
	at      kernel.Place
}

// newLinks guesses the inner format. Under IFMA it has room for 4m, and holds numbers below 2m.
func newLinks(r Routine) links {
	l := links{field: r.Field, element: format{lanes: r.Limbs(), laneBits: r.W, digitBits: r.W, limit: r.M, grain: 32}}
	if l.inner = l.element; r.Extension == assembly.IFMA {
		const bits = assembly.DigitBits
		l.element.grain = bits
		l.inner = format{lanes: (r.M.BitLen() + 2 + bits - 1) / bits, laneBits: r.W, digitBits: min(bits, r.W), limit: new(big.Int).Lsh(r.M, 1), transposed: true, grain: bits}
	}
	return l
}

// owe notes that the output must follow from the inputs by a link.
func (l *links) owe(m *assembly.Machine, by link, output number, inputs ...number) {
	circuit := m.Circuit(slices.Concat(inputs...), output)
	d := debt{by, circuit, circuit.Key(), kernel.Place{File: m.Function.File.Name, Line: m.Function.Line}}
	if !slices.ContainsFunc(l.owed, func(e debt) bool { return e.link == d.link && e.key == d.key }) {
		l.owed = append(l.owed, d)
	}
}

// settleAll proves each debt.
func (l *links) settleAll(ctx context.Context) error {
	for _, d := range l.owed {
		if d.link == extend && l.scale == nil {
			if err := claims.Explore(ctx, func(u words.Unit) { l.guessScale(u, d) }); err != nil {
				return err
			}
		}
		if err := claims.Explore(ctx, func(u words.Unit) { l.settle(u, d) }); err != nil {
			return err
		}
	}
	return nil
}

// guessScale finds the scale from 1∘1, and so one that is not a multiple of m.
func (l *links) guessScale(u words.Unit, d debt) {
	u.At = d.at
	z := d.circuit.Run(u, slices.Concat(l.inner.constant(1), l.element.constant(1)))
	if l.scale = l.field.Inverse(l.inner.digits(u, z).Value(u).Constant()); l.scale == nil {
		u.Fail("the product of 1 and 1 is 0")
	}
}

func (l *links) settle(u words.Unit, d debt) {
	u.At, u.Reach = d.at, claims.ProductReach
	run := func(in format, inputs ...[]*words.Word) claims.Number {
		return in.digits(u, d.circuit.Run(u, slices.Concat(inputs...)))
	}
	f, unit := l.field, big.NewInt(1)
	switch {
	case d.link == start:
		f.RequireResidue(u, run(l.inner), l.inner.limit, unit, kernel.Int(1), "1 at the start of a chain")
	case d.link == store:
		p := l.inner.unknown(u, 0)
		f.RequireResidue(u, run(l.element, p.lanes), f.M, unit, p.value, "the end of its chain")
	case d.link == load:
		end := l.element.unknown(u, 1)
		f.RequireResidue(u, run(l.inner, end.lanes), l.inner.limit, unit, end.value, "the inverse of its chain's end")
	case d.link == extend && u.Choose(2) == 0:
		p := l.inner.unknown(u, 0)
		f.RequireResidue(u, run(l.inner, p.lanes, l.element.constant(0)), l.inner.limit, l.scale, p.value, "the product with 1 in place of 0")
	case d.link == extend:
		p, x := l.inner.unknown(u, 0), l.element.unknown(u, 1)
		product := p.times(u, x)
		f.RequireResidue(u, run(l.inner, p.lanes, x.lanes), l.inner.limit, l.scale, product, "the product of its chain")
	case u.Choose(2) == 0:
		q, p := l.inner.unknown(u, 0), l.inner.unknown(u, 0)
		f.RequireValue(u, run(l.element, q.lanes, p.lanes, l.element.constant(0)).Value(u), nil, "the inverse of 0 is not shown to be 0")
	default:
		q, p, x := l.inner.unknown(u, 0), l.inner.unknown(u, 0), l.element.unknown(u, 1)
		product := q.times(u, p)
		f.RequireResidue(u, run(l.element, q.lanes, p.lanes, x.lanes), f.M, l.scale, product, "the inverse")
	}
}
