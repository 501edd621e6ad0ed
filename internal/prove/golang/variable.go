package golang

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// variable returns the variable that an expression stands for. For one that has no
// address, that is a new one.
func (m *Machine) variable(e ast.Expr) *Value {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v := m.frame.variables[m.info.Uses[e]]; v != nil {
			return v
		}
		if v, ok := m.info.Uses[e].(*types.Var); ok && m.code[v] != nil {
			return m.global(v)
		}
		m.outsideSubset(e)
	case *ast.StarExpr:
		return m.through(e.X)
	case *ast.IndexExpr:
		return m.indexed(e).Target
	case *ast.SelectorExpr:
		return m.through(e.X).Items[m.info.Selections[e].Index()[0]]
	}
	return m.value(e)
}

// through returns the variable that an expression is, or that it points at.
func (m *Machine) through(e ast.Expr) *Value {
	if _, isPointer := m.info.TypeOf(e).Underlying().(*types.Pointer); !isPointer {
		return m.variable(e)
	}
	target := m.value(e).Target
	if target == nil {
		m.Fail("a nil pointer is followed")
	}
	return target
}

// load returns the value of a variable.
func (m *Machine) load(variable *Value) *Value {
	leaves := variable.Leaves()
	m.spend(len(leaves))
	m.requireUnwritten(leaves)
	if variable.array || slices.ContainsFunc(leaves, func(leaf *Value) bool { return leaf.retired }) {
		m.Fail("the prover does not understand this use of an array, or of a pointer into a slice")
	}
	m.frame.reads = append(m.frame.reads, leaves...)
	return variable.Copy()
}

// global returns a package-level variable, which keeps its first value. A switch has either
// value, in a case for each.
func (m *Machine) global(object *types.Var) *Value {
	switch spec := m.code[object].(*ast.ValueSpec); {
	case m.globals[object] != nil:
	case isSwitch(object):
		m.globals[object] = (&Value{Word: words.Int(m.Choose(2), boolBits)}).Freeze()
	case isError(object.Type()):
		m.globals[object] = (&Value{Error: true}).Freeze()
	case isComputed(object):
		pointer := m.compute(spec.Values[0]) // it replaces m.globals for a while
		m.globals[object] = pointer
	default:
		m.globals[object] = m.value(spec.Values[0]).Copy().Freeze()
	}
	return m.globals[object]
}

// IsOn reports whether the code has read the switch of this name, and found it on.
func (m *Machine) IsOn(name string) bool {
	object, _ := m.Types.Scope().Lookup(name).(*types.Var)
	v := m.globals[object]
	return v != nil && isSwitch(object) && m.Is(v.Word, kernel.Int(1))
}
