package golang

import (
	"fmt"
	"slices"

	"github.com/invgen/invgen/internal/prove/kernel"
)

// A Region is an array whose length and indices need not be constants. It keeps no list of
// its items. It keeps a function that gives the item at any index, and that takes a case
// for each earlier write which that index may or may not meet.
type Region struct {
	content  Content
	anything func() *Value // makes an item of which nothing is known
	readOnly bool

	cells   []cell // the items that code holds as variables just now
	writes  []Span // all that was written, apart from those cells
	written int    // the machine's clock at the last of those writes
}

// A Content gives the value at an index. Nothing may change that value.
type Content func(index kernel.Form) *Value

type cell struct {
	index           kernel.Form
	variable, first *Value
	written         int // the region's, when the variable was made
}

// A Span is a slice of a region. Its capacity is its length, which can only make a proof fail.
type Span struct {
	*Region
	From, Len kernel.Form
}

// NewRegion returns a region of items that are shaped like a sample. A nil content stands
// for any secrets.
func (m *Machine) NewRegion(sample *Value, content Content) *Region {
	r := &Region{anything: func() *Value {
		v := sample.Copy()
		for _, leaf := range v.Leaves() {
			m.Forget(leaf)
		}
		return v
	}}
	r.content = m.remembering(r.or(content))
	return r
}

// NewInput is NewRegion for items that cannot be written, of which code may read many. It
// does not ask whether two indices are equal. If they are written differently they get
// unrelated items, which can only make a proof fail.
func (m *Machine) NewInput(sample *Value, content Content) *Region {
	r, known := m.NewRegion(sample, nil).Freeze(), map[string]*Value{}
	r.content = func(index kernel.Form) *Value {
		key := fmt.Sprint(m.Plain(index))
		if known[key] == nil {
			known[key] = r.or(content)(index)
		}
		return known[key]
	}
	return r
}

func (r *Region) or(content Content) Content {
	if content == nil {
		return func(kernel.Form) *Value { return r.anything() }
	}
	return content
}

// Freeze makes a write to r fail, and returns r.
func (r *Region) Freeze() *Region {
	r.readOnly = true
	return r
}

// remembering makes a content give one value for each index, however that is written.
func (m *Machine) remembering(content Content) Content {
	var known []cell
	return func(index kernel.Form) *Value {
		if i := m.find(known, index); i >= 0 {
			return known[i].first
		}
		v := content(index)
		known = append(known, cell{index: index, first: v})
		return v
	}
}

func (m *Machine) find(cells []cell, index kernel.Form) int {
	return slices.IndexFunc(cells, func(c cell) bool { return m.Equals(c.index, index) })
}

// Has reports whether an index of the region lies in the span, in this case.
func (m *Machine) Has(s Span, index kernel.Form) bool {
	return !m.Below(index, s.From) && m.Below(index, s.From.Plus(s.Len))
}

// Apart reports whether two spans have no item in common, in this case.
func (m *Machine) Apart(s, t Span) bool {
	return s.Region != t.Region || !m.Below(nil, s.Len) || !m.Below(nil, t.Len) ||
		!m.Below(s.From, t.From.Plus(t.Len)) || !m.Below(t.From, s.From.Plus(s.Len))
}

// Inside reports whether all of s lies in t, in this case.
func (m *Machine) Inside(s, t Span) bool {
	return !m.Below(nil, s.Len) || s.Region == t.Region && !m.Below(s.From, t.From) && !m.Below(t.From.Plus(t.Len), s.From.Plus(s.Len))
}

// item returns the variable at an index of a span, which the caller has shown to be in range.
func (m *Machine) item(s Span, i kernel.Form) *Value {
	index := s.From.Plus(i)
	if s.readOnly {
		return s.content(index).Copy().Freeze()
	}
	if k := m.find(s.cells, index); k >= 0 {
		return s.cells[k].variable
	}
	first := s.content(index)
	v := first.Copy()
	for _, leaf := range v.Leaves() {
		leaf.written = s.written
	}
	s.cells = append(s.cells, cell{index, v, first, s.written})
	return v
}

// settle takes what was written to the cells into the content. Their variables can no longer
// be used, so a pointer that code has kept to one cannot miss a later change.
func (m *Machine) settle(r *Region) {
	cells := r.cells
	r.cells = nil
	for _, c := range cells {
		v := c.variable.Copy()
		assigned := false
		for _, leaf := range c.variable.Leaves() {
			r.written, assigned = max(r.written, leaf.written), assigned || leaf.written != c.written
			*leaf = Value{readOnly: true, retired: true, written: m.clock}
		}
		if assigned || !slices.EqualFunc(v.Leaves(), c.first.Leaves(), (*Value).Same) {
			m.cover(Span{r, c.index, kernel.Int(1)}, func(kernel.Form) *Value { return v })
		}
	}
}

func (m *Machine) cover(s Span, content Content) {
	old, fresh := s.content, m.remembering(s.or(content))
	s.writes, s.content = append(slices.Clip(s.writes), s), func(index kernel.Form) *Value {
		if m.Has(s, index) {
			return fresh(index.Minus(s.From))
		}
		return old(index)
	}
}

// Contents returns what a span holds now, by the span's own indices.
func (m *Machine) Contents(s Span) Content {
	m.settle(s.Region)
	content := s.content
	return func(i kernel.Form) *Value { return content(s.From.Plus(i)) }
}

// Overwrite gives a span a new content, by its own indices. A nil one stands for any secrets.
func (m *Machine) Overwrite(s Span, content Content) {
	m.Require(!s.readOnly, "a constant or an argument is written, and must not be")
	m.settle(s.Region)
	m.cover(s, content)
	s.written = m.clock
}

// Writes lists all that has been written to a region, oldest first.
func (m *Machine) Writes(r *Region) []Span {
	m.settle(r)
	return r.writes
}
