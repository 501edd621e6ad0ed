package golang

import (
	"go/ast"
	"go/types"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// A sequence is the variables in a slice or an array. They are either listed, or a span.
type sequence struct {
	items []*Value
	span  *Span
}

// sequence evaluates a slice, an array, or a pointer to an array.
func (m *Machine) sequence(e ast.Expr) sequence {
	if _, isSlice := m.info.TypeOf(e).(*types.Slice); isSlice {
		v := m.value(e)
		return sequence{v.Slice, v.Span}
	}
	v := m.through(e)
	return sequence{slices.Clip(v.Items), v.Span}
}

func (s sequence) length() kernel.Form {
	if s.span != nil {
		return s.span.Len
	}
	return kernel.Int(len(s.items))
}

// MaxLen returns the length of the longest slice whose items have so many bytes. That is an
// int, and the slice may fill all memory, so its size in bytes need not be one.
func (m *Machine) MaxLen(itemBytes int) *big.Int {
	return new(big.Int).Quo(kernel.Unsigned(m.IntBits).Hi, big.NewInt(int64(max(itemBytes, 2))))
}

// lengthValue returns a length as an int.
func (m *Machine) lengthValue(n kernel.Form) *Value {
	if lengths := kernel.Unsigned(m.IntBits - 1); !m.Interval(n).In(lengths) {
		n = m.Assume(n, lengths)
	}
	return &Value{Word: words.Of(n, m.IntBits)}
}

// at returns the variable at an index that is in range.
func (m *Machine) at(s sequence, i kernel.Form) *Value {
	if s.span != nil {
		return m.item(*s.span, i)
	}
	return s.items[m.concrete(i, len(s.items)-1)]
}

// index returns a public number from 0 to most.
func (m *Machine) index(e ast.Expr, most kernel.Form) kernel.Form {
	v := m.value(e)
	if v.Secret {
		m.Fail("an index depends on a secret")
	}
	_, signed := m.shape(m.info.TypeOf(e))
	i := m.Number(v, signed)
	if !m.AtMost(nil, i) || !m.AtMost(i, most) {
		m.Require(false, "the index %s is not shown to be in range", types.ExprString(e))
	}
	return i
}

// indexed returns a pointer to x[i]. In a region, that also knows the items from there on.
func (m *Machine) indexed(e *ast.IndexExpr) *Value {
	s := m.sequence(e.X)
	i := m.index(e.Index, s.length().Minus(kernel.Int(1)))
	pointer := m.at(s, i).Pointer()
	if s.span != nil {
		pointer.Span = &Span{s.span.Region, s.span.From.Plus(i), s.span.Len.Minus(i)}
	}
	return pointer
}

func (m *Machine) slice(e *ast.SliceExpr) *Value {
	s := m.sequence(e.X)
	from, to, capacity := kernel.Form(nil), s.length(), s.length()
	if s.span == nil {
		capacity = kernel.Int(cap(s.items))
	}
	if e.Low != nil { // Go evaluates the bounds in this order
		from = m.index(e.Low, capacity)
	}
	if e.High != nil {
		to = m.index(e.High, capacity)
	}
	m.Require(m.AtMost(from, to), "a slice is not shown to end after it starts")
	if s.span != nil {
		return &Value{Span: &Span{s.span.Region, s.span.From.Plus(from), to.Minus(from)}}
	}
	return &Value{Slice: s.items[m.concrete(from, cap(s.items)):m.concrete(to, cap(s.items))]}
}

// copy is Go's, which reads all before it writes.
func (m *Machine) copy(to, from sequence) *Value {
	n := to.length()
	if m.Below(from.length(), n) {
		n = from.length()
	}
	m.clock++
	if to.span != nil && from.span != nil {
		m.Overwrite(Span{to.span.Region, to.span.From, n}, m.Contents(*from.span))
		return m.lengthValue(n)
	}
	moved := make([]*Value, m.concrete(n, max(len(to.items), len(from.items))))
	for i := range moved {
		moved[i] = m.at(from, kernel.Int(i)).Copy()
	}
	for i, v := range moved {
		m.spend(len(v.Leaves()))
		m.Assign(m.at(to, kernel.Int(i)), v)
	}
	return m.lengthValue(kernel.Int(len(moved)))
}

// comparePointers evaluates a comparison of two pointers, as == and != or as addresses. It takes
// pointers into one region only, and only where a proof has laid out all slices in that.
func (m *Machine) comparePointers(e *ast.BinaryExpr, left, right ast.Expr) bool {
	p, q := m.value(left).Span, m.value(right).Span
	if !m.OneRegion || p == nil || q == nil || p.Region != q.Region || !types.Identical(m.info.TypeOf(left), m.info.TypeOf(right)) {
		m.Fail("the prover does not understand this comparison of pointers")
	}
	return m.compare(e.Op, p.From, q.From)
}
