package golang

import (
	"go/ast"
	"go/types"
)

// A computed constant is a package-level pointer to data, set by a call without arguments.
//
// The function that it calls lies within the subset, so all that it refers to is in plain
// sight, and Go initialises that first. It can write no package-level variable and return
// no pointer into one, so nothing else points at its result. Code that Go runs too early,
// through an interface, finds nil and panics: it never finds other data.

func isComputed(v *types.Var) bool {
	pointer, ok := v.Type().(*types.Pointer)
	return ok && isPlainData(pointer.Elem())
}

func (s *survey) initialiser(e ast.Expr) {
	call, ok := e.(*ast.CallExpr)
	s.require(ok && len(call.Args) == 0, e)
	_, byName := call.Fun.(*ast.Ident)
	s.require(byName, e)
	s.expression(e)
}

// compute runs the call. The switches may have had other values then. If the run makes no
// unknown, then it owes nothing to the present case, and other cases share its result.
func (m *Machine) compute(call ast.Expr) *Value {
	if pointer := m.computed[call]; pointer != nil {
		return pointer
	}
	now, nodes := m.globals, m.Nodes()
	m.globals = map[types.Object]*Value{}
	target := m.value(call).Target
	m.globals = now
	if target == nil {
		m.Fail("a computed constant is nil")
	}
	for _, leaf := range target.Leaves() {
		if leaf.Word == nil || leaf.Word.Constant() == nil {
			m.Fail("a computed constant is not shown to be a constant")
		}
	}
	pointer := target.Copy().Freeze().Pointer().Freeze()
	if m.Nodes() == nodes {
		m.computed[call] = pointer
	}
	return pointer
}

// Global returns the package-level variable of a name, or nil if the program lacks it.
func (m *Machine) Global(name string) *Value {
	if v, ok := m.Types.Scope().Lookup(name).(*types.Var); ok && m.code[v] != nil {
		return m.global(v)
	}
	return nil
}

// Included returns the function with this ID, or nil if the program lacks its code.
func (p *Program) Included(id string) *types.Func {
	for _, fn := range p.Functions() {
		if ID(fn) == id && p.code[fn] != nil {
			return fn
		}
	}
	return nil
}
