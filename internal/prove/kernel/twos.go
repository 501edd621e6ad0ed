package kernel

import "math/big"

// lowBits writes forms modulo powers of two. An expansion cannot, since it forgets that a
// quotient is whole. So this goes the other way: it keeps the quotient of each division,
// and writes out the remainder.
type lowBits struct {
	*Context
	kept  Node // nodes up to this one are not written out
	known map[lowBitsOf]Form
}

type lowBitsOf struct {
	node Node
	bits int
}

// multipleOfPow2 reports whether f is shown to be a multiple of 2^k.
func (c *Context) multipleOfPow2(f Form, k int) bool {
	l := lowBits{c, One, map[lowBitsOf]Form{}}
	return c.cancels(l.form(f, k), Pow2(k), func(f Form) Form { return l.form(f, k) }, func(id Node) Form {
		if n := c.nodes[id]; !n.Defined && n.dividend != nil {
			id = n.quotient
		}
		if n := c.nodes[id]; n.Defined {
			return l.form(id.Form().Shl(n.Shift).Minus(n.Definition), k)
		}
		return nil
	})
}

// LowBits returns a form that is f modulo 2^k, with factors as near to 0 as they can be. It
// writes out the nodes that are newer than all of another form's.
func (c *Context) LowBits(f Form, k int, after Form) Form {
	l := lowBits{c, One, map[lowBitsOf]Form{}}
	if len(after) > 0 {
		l.kept = after[len(after)-1].Node
	}
	return l.form(f, k).each(func(v *big.Int) *big.Int {
		if v.BitLen() == k {
			return new(big.Int).Sub(v, Pow2(k))
		}
		return v
	})
}

// form returns a form that is f modulo 2^k.
func (l lowBits) form(f Form, k int) Form {
	var terms []Form
	for _, t := range f {
		if bits := k - int(t.Factor.TrailingZeroBits()); bits > 0 {
			key := lowBitsOf{t.Node, bits}
			if _, ok := l.known[key]; !ok {
				l.known[key] = l.node(t.Node, bits)
			}
			terms = append(terms, l.known[key].Times(t.Factor))
		}
	}
	return Sum(terms...).modulo(k)
}

// node does the same for one node.
func (l lowBits) node(id Node, k int) Form {
	l.Poll()
	switch n := l.nodes[id]; {
	case id <= l.kept || n.point() || l.nodes[id-1].quotient == id:
	case n.Defined:
		return l.solve(id, n.Definition, n.Shift, k)
	case n.dividend != nil:
		// The quotient's definition is the dividend, less a constant and 2^j times the remainder.
		q := l.nodes[n.quotient]
		last := q.Definition[len(q.Definition)-1]
		if j := int(last.Factor.TrailingZeroBits()); last.Node == id && new(big.Int).Neg(last.Factor).Cmp(Pow2(j)) == 0 {
			return l.solve(id, q.Definition.Plus(id.Form().Shl(j)).Minus(n.quotient.Form().Shl(q.Shift)), j, k)
		}
	case n.factors != nil:
		product := One.Form()
		for _, factor := range n.factors {
			product = l.Mul(product, l.form(factor.Form(), k)).modulo(k)
		}
		return product
	}
	return l.value(id)
}

// solve returns a node modulo 2^k, given that 2^shift times it equals f.
func (l lowBits) solve(id Node, f Form, shift, k int) Form {
	if f = l.form(f, k+shift); f.Twos(shift) == shift {
		return f.shr(shift)
	}
	return id.Form()
}
