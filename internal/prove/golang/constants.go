package golang

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// Go has no constant arrays or errors, so the package keeps its constants in variables.
// This file shows that no code changes one. It follows each mention outwards, and each
// pointer or slice that comes of it into the variables and parameters that receive it.
// Whatever it does not know to be a read, it refuses.

// constantVariables returns the names of the package's variables that a proof can read, but
// for the switches.
func (p *Package) constantVariables() (names []string) {
	for _, name := range p.Types.Scope().Names() {
		if v, ok := p.Types.Scope().Lookup(name).(*types.Var); ok && !isSwitch(v) && (isPlainData(v.Type()) || isError(v.Type()) || isComputed(v)) {
			names = append(names, name)
		}
	}
	return names
}

// isSwitch reports whether a package-level variable picks a back end. A proof must hold for
// both of its values, so any code may set it, except while a proved function runs.
func isSwitch(v *types.Var) bool { return types.Identical(v.Type(), types.Typ[types.Bool]) }

// A flow follows one constant.
type flow struct {
	*Package
	proved   map[token.Pos]bool // see Package.provedRoutines
	parents  map[ast.Node]ast.Node
	mentions map[string][]*ast.Ident
	constant *types.Var
	aliases  map[*types.Var]bool // the variables that may point into it
}

// requireConstants follows p's constants through some code, which is p or p and one more file.
func (p *Package) requireConstants(code *Package) error {
	f := flow{Package: code, proved: p.provedRoutines, parents: map[ast.Node]ast.Node{}, mentions: map[string][]*ast.Ident{}}
	for _, file := range code.files {
		ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
			if len(stack) > 0 {
				f.parents[n] = stack[len(stack)-1]
			}
			if id, ok := n.(*ast.Ident); ok {
				f.mentions[id.Name] = append(f.mentions[id.Name], id)
			}
			return true
		})
	}
	for _, name := range p.constantVariables() {
		f.constant, _ = code.Types.Scope().Lookup(name).(*types.Var)
		f.aliases = map[*types.Var]bool{}
		if err := f.eachUse(f.constant, f.part); err != nil {
			return err
		}
		if isComputed(p.Types.Scope().Lookup(name).(*types.Var)) { // what it points at is a constant too
			if err := f.eachUse(f.constant, f.reference); err != nil {
				return err
			}
		}
	}
	return nil
}

// eachUse follows the identifiers that are v. In code with type errors, that is also any
// of its name that the type checker has passed over.
func (f flow) eachUse(v *types.Var, follow func(ast.Expr) error) error {
	for _, id := range f.mentions[v.Name()] {
		_, declared := f.info.Defs[id]
		selector, _ := f.parents[id].(*ast.SelectorExpr)
		passedOver := f.info.Uses[id] == nil && !declared && (selector == nil || selector.Sel != id) &&
			(v.Kind() == types.PackageVar || v.Parent() == nil || v.Parent().Contains(id.Pos()))
		if f.info.Uses[id] == v || passedOver {
			if err := follow(id); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f flow) escapes(e ast.Expr) error {
	return f.refuse(e, "%s may be changed here, and must be a constant", f.constant.Name())
}

// part follows an expression that is the constant, or a part of it. The cases are all the
// ways in which Go lets code write to such a variable, or take its address.
func (f flow) part(e ast.Expr) error {
	switch parent := f.parents[e].(type) {
	case *ast.ParenExpr:
		return f.part(parent)
	case *ast.IndexExpr:
		if parent.X == e {
			return f.part(parent)
		}
	case *ast.SliceExpr:
		if parent.X == e {
			return f.reference(parent)
		}
	case *ast.UnaryExpr:
		if parent.Op == token.AND {
			return f.reference(parent)
		}
	case *ast.SelectorExpr:
		return f.selection(parent)
	case *ast.AssignStmt:
		if slices.Contains(parent.Lhs, e) {
			return f.escapes(e)
		}
	case *ast.RangeStmt:
		if parent.X != e {
			return f.escapes(e)
		}
	case *ast.IncDecStmt:
		return f.escapes(e)
	}
	return nil
}

// reference follows a pointer into the constant, or a slice of it.
func (f flow) reference(e ast.Expr) error {
	switch parent := f.parents[e].(type) {
	case *ast.ParenExpr:
		return f.reference(parent)
	case *ast.SliceExpr:
		return f.reference(parent)
	case *ast.StarExpr:
		return f.part(parent)
	case *ast.IndexExpr:
		if parent.X == e {
			return f.part(parent)
		}
	case *ast.SelectorExpr:
		return f.selection(parent)
	case *ast.RangeStmt:
		if parent.X == e {
			return nil
		}
	case *ast.CallExpr:
		return f.argument(parent, e)
	case *ast.AssignStmt:
		i := slices.Index(parent.Rhs, e)
		if i < 0 {
			return nil // an alias is pointed elsewhere
		}
		if name, ok := parent.Lhs[min(i, len(parent.Lhs)-1)].(*ast.Ident); ok {
			if v, ok := f.info.ObjectOf(name).(*types.Var); ok {
				return f.alias(v, e)
			}
		}
	}
	return f.escapes(e)
}

// selection follows a field or a method of the constant.
func (f flow) selection(e *ast.SelectorExpr) error {
	s := f.info.Selections[e]
	if s == nil {
		return f.escapes(e)
	}
	method, isMethod := s.Obj().(*types.Func)
	if !isMethod {
		return f.part(e)
	}
	if receiver := method.Signature().Recv().Type(); isError(s.Recv()) || isPlainData(receiver) {
		return nil // the method gets a copy
	}
	if call, ok := f.parents[e].(*ast.CallExpr); !ok || call.Fun != e {
		return f.escapes(e)
	}
	return f.parameter(method, 0, e)
}

// argument follows a reference that a call takes.
func (f flow) argument(call *ast.CallExpr, e ast.Expr) error {
	i := slices.Index(call.Args, e)
	switch callee := f.callee(call).(type) {
	case *types.Builtin:
		if callee.Name() == "len" || callee.Name() == "copy" && i == 1 {
			return nil
		}
	case *types.Func:
		if callee.Signature().Recv() != nil {
			i++
		}
		return f.parameter(callee, i, e)
	}
	return f.escapes(e)
}

// parameter follows a reference into a function, whose receiver counts as its first parameter.
func (f flow) parameter(fn *types.Func, i int, e ast.Expr) error {
	params := Parameters(fn)
	switch {
	case f.syntax[fn] == nil || fn.Signature().Variadic() || i < 0 || i >= len(params):
		return f.escapes(e)
	case !f.InAssembly(fn):
		return f.alias(params[i], e)
	case f.proved[fn.Pos()] && i > 0:
		return nil
	}
	return f.escapes(e)
}

// alias follows a reference into a variable. A result or a package-level variable would
// take it out of sight.
func (f flow) alias(v *types.Var, e ast.Expr) error {
	switch {
	case f.aliases[v]:
		return nil
	case v.Kind() == types.PackageVar || v.Kind() == types.ResultVar || !isReference(v.Type()):
		return f.escapes(e)
	}
	f.aliases[v] = true
	return f.eachUse(v, f.reference)
}
