// Package kernel reasons about integers, exactly. It is the part of the prover that
// everything else relies on, and it knows nothing of words, code or inverses.
//
// A value is a linear [Form] over nodes. Each node has a range, and it may have a
// definition: an equation that gives it from older nodes. Those are all the facts
// that there are. Nodes come from unknowns, from products of nodes, and from division
// by a power of two.
//
// Every claim is settled by substituting definitions, and then looking at factors or
// adding up ranges. A [Search] may suggest another way to write a form, and the kernel
// checks that by substitution too.
package kernel

import (
	"fmt"
	"math/big"
	"slices"
)

// Facts is what is known of a node.
type Facts struct {
	Range

	// If Defined is set, then 2^Shift times the node equals Definition.
	Defined    bool
	Definition Form
	Shift      int

	// Assumed says that the range does not follow from the definition.
	Assumed bool
}

type node struct {
	Facts
	factors []Node // of a product, in ascending order
	plain   Form   // see Context.plain
	known   bool   // whether plain is

	quotient Node // for a remainder: the other result of its division
	dividend Form
}

// A Context holds the nodes of one case of a proof. See [Explore].
type Context struct {
	// At is the place in the source that a failure will name.
	At Place

	// Reach is the most terms that a node may expand to when residues are compared.
	// It changes what can be proved and how fast, but not what is true.
	Reach int

	cases     *explorer
	nodes     []node
	products  map[string]Node
	divisions map[string]division
	residues  map[residue]Form
	multiples []multiple
	searches  int
}

// A Place is a line of a file.
type Place struct {
	File string
	Line int
}

// A Failure is a claim that could not be proved.
type Failure struct {
	Place
	Claim string
}

func (f *Failure) Error() string { return fmt.Sprintf("%s:%d: %s", f.File, f.Line, f.Claim) }

// Fail ends the whole proof.
func (c *Context) Fail(format string, args ...any) {
	panic(&Failure{c.At, fmt.Sprintf(format, args...)})
}

// Nodes returns how many nodes there are.
func (c *Context) Nodes() int { return len(c.nodes) }

// Facts returns what is known of n.
func (c *Context) Facts(n Node) Facts { return c.nodes[n].Facts }

// maxNodes keeps code that is not what it should be from using up the memory.
const maxNodes = 400_000

// add makes a node, and returns it as a form. That is a constant if the node can have
// only one value in this case, unless its definition would then be lost.
func (c *Context) add(n node, effort Effort) Form {
	if len(c.nodes) >= maxNodes {
		c.Fail("the proof needs more than %d unknowns", maxNodes)
	}
	id := Node(len(c.nodes))
	c.nodes = append(c.nodes, n)
	c.cases.settle(c, id, effort)
	if n.Defined {
		return id.Form()
	}
	return c.value(id)
}

// Unknown returns any number in r.
func (c *Context) Unknown(r Range) Form { return c.add(node{Facts: Facts{Range: r}}, ByRanges) }

// Assume returns a number that equals f, and assumes that it lies in r.
func (c *Context) Assume(f Form, r Range) Form {
	return c.add(node{Facts: Facts{Range: r.meet(c.Interval(f)), Defined: true, Definition: f, Assumed: true}}, ByRanges)
}

// AssumeProduct assumes that a·b = f. a and b are nodes that have not been multiplied yet.
func (c *Context) AssumeProduct(a, b, f Form) {
	if len(a) != 1 || len(b) != 1 || !a.Same(a[0].Node.Form()) || !b.Same(b[0].Node.Form()) || a[0].Node == One || b[0].Node == One {
		c.Fail("the prover assumed a product of numbers that are not unknowns")
	}
	c.product(a[0].Node, b[0].Node, Facts{Defined: true, Definition: f})
}

// maxTerms does for products what maxNodes does for nodes.
const maxTerms = 20_000

// Mul returns f·g.
func (c *Context) Mul(f, g Form) Form {
	if len(f) > 1 && len(g) > 1 && len(f)*len(g) > maxTerms {
		c.Fail("a product has more than %d terms", maxTerms)
	}
	var terms []Form
	for _, a := range f {
		for _, b := range g {
			terms = append(terms, c.product(a.Node, b.Node, Facts{}).Times(new(big.Int).Mul(a.Factor, b.Factor)))
		}
	}
	return Sum(terms...)
}

func (c *Context) product(a, b Node, facts Facts) Form {
	if a == One || b == One {
		return (a + b).Form()
	}
	factors := slices.Concat(c.factors(a), c.factors(b))
	slices.Sort(factors)
	key := fmt.Sprint(factors)
	if n, made := c.products[key]; made {
		if facts.Defined {
			c.Fail("the prover assumed a product too late")
		}
		return n.Form()
	}
	facts.Range = c.nodes[a].Times(c.nodes[b].Range)
	n := Node(len(c.nodes))
	c.products[key] = n
	c.add(node{Facts: facts, factors: factors}, ByRanges)
	return n.Form()
}

func (c *Context) factors(n Node) []Node {
	if factors := c.nodes[n].factors; factors != nil {
		return factors
	}
	return []Node{n}
}

// Multiplicands returns the nodes whose product is n, of which One has none.
func (c *Context) Multiplicands(n Node) []Node {
	if n == One {
		return nil
	}
	return slices.Clone(c.factors(n))
}

// Interval returns a range that holds f, from the ranges of its nodes alone.
func (c *Context) Interval(f Form) Range {
	var sum total
	for _, t := range f {
		sum.update((*big.Int).Add, t.Factor, c.nodes[t.Node].Range)
	}
	return Range{&sum.lo, &sum.hi}
}
