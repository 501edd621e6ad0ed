package kernel

import (
	"context"
	"math/big"
	"slices"
)

// A proof may split into cases, one for each value of a node. The node is then a
// constant from its birth, so each case runs the whole proof again. That gives the same
// nodes up to the split, since nothing here depends on chance or on a map's order.

// A split is a node, and its value in the present case.
type split struct {
	node         Node
	effort       Effort   // spent on its range, before the values are counted
	born, values Range    // before that and after it; unset until the node is reached
	value        *big.Int // nil if the values are too many, and the node is only narrowed
}

type explorer struct {
	ctx    context.Context
	search Search
	found  map[string]Rewriting
	splits []split // in the order of their nodes
}

// These end a case early, by a panic.
type (
	impossible struct{} // the case has no inputs, or nothing more to show
	again      struct{} // it has a new split
)

const (
	maxCases  = 3000
	maxValues = 8 // of a node that is split
)

// Explore runs a proof in every case that it asks for. It returns a [*Failure], the
// context's error, or nil. A proof whose cases are all impossible fails.
func Explore(ctx context.Context, search Search, proof func(*Context)) error {
	e := &explorer{ctx: ctx, search: search, found: map[string]Rewriting{}}
	possible := false
	for cases := 1; ; cases++ {
		c := &Context{cases: e, products: map[string]Node{}, divisions: map[string]division{}, residues: map[residue]Form{}}
		c.nodes = []node{{Facts: Facts{Range: Between(1, 1)}}}
		switch end := run(c, proof).(type) {
		case nil:
			possible = true
		case error:
			return end
		case again:
			if cases < maxCases {
				continue
			}
		}
		switch more := e.next(); {
		case cases >= maxCases:
			return &Failure{c.At, "the proof splits into too many cases"}
		case !more && !possible:
			return &Failure{c.At, "the assumptions contradict each other"}
		case !more:
			return nil
		}
	}
}

// run returns what ended the case, or nil if it went through.
func run(c *Context, proof func(*Context)) (end any) {
	defer func() {
		switch end = recover(); end.(type) {
		case nil, impossible, again, *Failure, stopped:
		default:
			panic(end)
		}
	}()
	proof(c)
	return nil
}

type stopped struct{ error }

func (s stopped) Unwrap() error { return s.error }

// Poll ends the proof if its context is done.
func (c *Context) Poll() { c.Pass(c.cases.ctx.Err()) }

// Pass ends the proof with the error of another, if that has one.
func (c *Context) Pass(err error) {
	if err != nil {
		panic(stopped{err})
	}
}

// next moves on to the next case, and reports whether there is one.
func (e *explorer) next() bool {
	for ; len(e.splits) > 0; e.splits = e.splits[:len(e.splits)-1] {
		if s := &e.splits[len(e.splits)-1]; s.value != nil && s.value.Cmp(s.values.Hi) < 0 {
			s.value = new(big.Int).Add(s.value, one)
			return true
		}
	}
	return false
}

func (e *explorer) find(id Node) (int, bool) {
	return slices.BinarySearchFunc(e.splits, id, func(s split, id Node) int { return int(s.node - id) })
}

// settle narrows the range of a new node, and gives it its value if it is split.
func (e *explorer) settle(c *Context, id Node, effort Effort) {
	c.Poll()
	n := &c.nodes[id]
	c.requirePossible(n.Range)
	if effort > ByRanges && n.Defined {
		n.Range = c.Bounds(id.Form(), effort, Range.point)
	}
	i, isSplit := e.find(id)
	if !isSplit {
		return
	}
	s := &e.splits[i]
	if s.values.Lo == nil {
		s.born, s.values = n.Range, c.Bounds(id.Form(), s.effort, Range.point)
		if s.values.AtMost(maxValues) {
			s.value = s.values.Lo
		}
	}
	if !n.In(s.born) || !s.born.In(n.Range) {
		c.Fail("the prover did not repeat itself")
	}
	n.Range = s.values
	if s.value != nil {
		n.Range, n.Assumed = Range{s.value, s.value}, true
	}
}

func (c *Context) requirePossible(r Range) {
	if r.Lo.Cmp(r.Hi) > 0 {
		panic(impossible{})
	}
}

// Done ends the present case. All that it had to show is shown, or another case covers it.
func (c *Context) Done() { panic(impossible{}) }

// Split starts again with a case for each value of n, after spending this effort on its
// range. It returns only if that was tried before. Later splits are forgotten, so the
// new cases cover at least what the present one and its successors there did.
func (c *Context) Split(n Node, effort Effort) {
	e := c.cases
	if i, tried := e.find(n); !tried {
		e.splits = append(e.splits[:i], split{node: n, effort: effort})
		panic(again{})
	}
}

// Choose returns each number from 0 to n − 1, in a case of its own.
func (c *Context) Choose(n int) int {
	e, id := c.cases, Node(len(c.nodes))
	if i, tried := e.find(id); !tried {
		e.splits = append(e.splits[:i], split{node: id})
	}
	return int(c.Decide(c.Unknown(Between(0, n-1))).Int64())
}

// Decide returns the value of a form whose nodes have few values each.
func (c *Context) Decide(f Form) *big.Int {
	for _, t := range f {
		if n := c.nodes[t.Node]; !n.point() {
			if n.AtMost(maxValues) {
				c.Split(t.Node, BySubstitution)
			}
			c.Require(false, "a choice depends on a number that has too many values")
		}
	}
	return c.Interval(f).Lo
}

// Sources returns the nodes that f is computed from, oldest first, and the quotients
// that were dropped on the way: those of the remainders among them.
func (c *Context) Sources(f Form) (sources []Node, dropped map[Node]Node) {
	reached, dropped := make([]bool, len(c.nodes)), map[Node]Node{}
	for id, next := Node(len(c.nodes)), f; id > One; id-- {
		for _, t := range next {
			reached[t.Node] = true
		}
		if n := c.nodes[id-1]; reached[id-1] {
			sources, next = append(sources, id-1), slices.Concat(n.Definition, n.dividend)
			if n.dividend != nil && !reached[n.quotient] && !c.nodes[n.quotient].point() {
				dropped[id-1] = n.quotient
			}
		}
	}
	slices.Reverse(sources)
	return sources, dropped
}
