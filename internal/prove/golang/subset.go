package golang

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
)

// The subset is all the Go that the prover understands. It means the same in every version
// of the language. All of a declaration must lie within it, even code that never runs.
//
//	Word        an integer or a bool, of a type that Go declares
//	Data        a word, or an array or struct of data, without embedded fields
//	Type        data, a pointer to an array or a struct, a slice of data, error or io.Reader;
//	            no alias, no type parameter, and no other type that is an error or a Reader
//	Expression  a constant word, nil, a variable, (x), *p, &x, x[i], x[i:j], x.field, a literal
//	            of data with keys only in a struct's, an operator on words, a conversion
//	            between words, a comparison of two pointers or of an error with nil, len,
//	            copy, or a call of a function or method by its name
//	Statement   a block, a call, panic, an assignment, ++, --, var, const, return, if, switch
//	            on conditions, for with a condition, or range with :=; a loop declares only words
//	Variable    at the top level: data set to constants, errors.New("…"), a switch, or a
//	            pointer to data that a call computes, as computed.go says
//
// library.go has the functions of other packages, and shares.go the one use of goroutines.

func isWord(t types.Type) bool {
	basic, ok := t.(*types.Basic)
	return ok && basic.Info()&(types.IsInteger|types.IsBoolean) != 0
}

var errorType = types.Universe.Lookup("error").Type()

func isError(t types.Type) bool { return t == errorType }

func isPlainData(t types.Type) bool {
	_, ok := spellData(t, 0)
	return ok
}

func isReference(t types.Type) bool {
	switch t := t.(type) {
	case *types.Pointer:
		return isPlainData(t.Elem())
	case *types.Slice:
		return isPlainData(t.Elem())
	}
	return false
}

// maxSpelling bounds the work on types that are nested to no purpose.
const maxSpelling = 1000

// spellData writes out a type of data in full, within so many others.
func spellData(t types.Type, depth int) (text string, ok bool) {
	if depth > maxDepth {
		return "", false
	}
	switch t := t.(type) {
	case *types.Basic:
		return t.Name(), isWord(t)
	case *types.Named:
		text, ok = spellData(t.Underlying(), depth+1)
		methods := types.NewMethodSet(types.NewPointer(t))
		converts := methods.Lookup(nil, "Error") != nil || methods.Lookup(nil, "Read") != nil
		return t.Obj().Name() + "=" + text, ok && !isWord(t.Underlying()) && t.TypeParams() == nil && !converts
	case *types.Array:
		text, ok = spellData(t.Elem(), depth+1)
		return fmt.Sprintf("[%d]%s", t.Len(), text), ok && t.Len() > 0
	case *types.Struct:
		for field := range t.Fields() {
			inner, ok := spellData(field.Type(), depth+1)
			if text += field.Name() + " " + inner + ";"; !ok || field.Embedded() || len(text) > maxSpelling {
				return "", false
			}
		}
		return "{" + text + "}", t.NumFields() > 0
	}
	return "", false
}

// spell writes out a type of the subset in full.
func spell(t types.Type) (text string, ok bool) {
	switch t := t.(type) {
	case *types.Pointer:
		text, ok = spellData(t.Elem(), 0)
		return "*" + text, ok && !isWord(t.Elem())
	case *types.Slice:
		text, ok = spellData(t.Elem(), 0)
		return "[]" + text, ok
	}
	if named, ok := t.(*types.Named); isError(t) || ok && named.Obj().Pkg().Path() == "io" {
		return t.String(), true
	}
	return spellData(t, 0)
}

// callee returns the function or builtin that a call names, or else nil.
func (p *Package) callee(call *ast.CallExpr) types.Object {
	switch fun := call.Fun.(type) {
	case *ast.Ident:
		return p.info.Uses[fun]
	case *ast.SelectorExpr:
		if s := p.info.Selections[fun]; s == nil || s.Kind() == types.MethodVal && len(s.Index()) == 1 && !types.IsInterface(s.Recv()) {
			return p.info.Uses[fun.Sel]
		}
	}
	return nil
}

func isComparison(op token.Token) bool { return op.Precedence() == token.EQL.Precedence() }

// pointersIn returns p and q, if e compares them as pointers or as uintptr(unsafe.Pointer(p)).
// In that form neither may call a function, which could move the stack under the other.
func (p *Package) pointersIn(e *ast.BinaryExpr) (left, right ast.Expr) {
	pointer := func(e ast.Expr) ast.Expr {
		if _, ok := p.info.TypeOf(e).(*types.Pointer); ok {
			return e
		}
		if outer, ok := e.(*ast.CallExpr); ok && p.info.Types[outer.Fun].IsType() && p.info.TypeOf(e) == types.Typ[types.Uintptr] {
			if inner, ok := outer.Args[0].(*ast.CallExpr); ok {
				if fn, ok := p.callee(inner).(*types.Func); ok && fn.FullName() == "unsafe.Pointer" && !p.calls(inner.Args[0]) {
					return inner.Args[0]
				}
			}
		}
		return nil
	}
	if left, right = pointer(e.X), pointer(e.Y); left == nil || right == nil || !isComparison(e.Op) {
		return nil, nil
	}
	return left, right
}

// calls reports whether an expression calls a function, other than a builtin.
func (p *Package) calls(e ast.Expr) bool {
	return slices.ContainsFunc(slices.Collect(ast.Preorder(e)), func(n ast.Node) bool {
		call, ok := n.(*ast.CallExpr)
		if ok {
			_, ok = p.callee(call).(*types.Func)
		}
		return ok
	})
}

func (s *survey) function(fn *types.Func, decl *ast.FuncDecl) {
	sig := fn.Signature()
	s.require(!sig.Variadic() && sig.TypeParams() == nil, decl.Name)
	for _, v := range slices.AppendSeq(Parameters(fn), sig.Results().Variables()) {
		s.typ(v.Type(), decl.Name)
	}
	if part := s.SharedPart(fn); part != nil {
		s.reach(part)
	} else if decl.Body != nil {
		s.statement(decl.Body)
	}
}

func (s *survey) variable(v *types.Var, spec *ast.ValueSpec) {
	if s.typ(v.Type(), spec.Names[0]); isSwitch(v) {
		return
	}
	s.require(len(spec.Names) == 1 && len(spec.Values) == 1, spec.Names[0])
	if call, ok := spec.Values[0].(*ast.CallExpr); ok && isError(v.Type()) {
		fn, _ := s.callee(call).(*types.Func)
		s.require(fn != nil && fn.FullName() == "errors.New" && s.info.Types[call.Args[0]].Value != nil, call)
		return
	}
	if isComputed(v) {
		s.initialiser(spec.Values[0])
		return
	}
	s.require(isPlainData(v.Type()), spec.Names[0])
	s.constants(spec.Values[0])
	s.expression(spec.Values[0])
}

// constants requires a constant, or a literal of them.
func (s *survey) constants(e ast.Expr) {
	if literal, ok := e.(*ast.CompositeLit); ok {
		for _, item := range literal.Elts {
			s.constants(item)
		}
	} else {
		s.require(s.info.Types[e].Value != nil, e)
	}
}

func (s *survey) statement(n ast.Stmt) {
	switch n := n.(type) {
	case nil:
	case *ast.BlockStmt:
		for _, inner := range n.List {
			s.statement(inner)
		}
	case *ast.ExprStmt:
		call, ok := n.X.(*ast.CallExpr)
		s.require(ok, n.X)
		if builtin, ok := s.callee(call).(*types.Builtin); ok && builtin.Name() == "panic" {
			s.require(s.info.Types[call.Args[0]].Value != nil, call)
		} else {
			s.call(call)
		}
	case *ast.AssignStmt:
		s.require(n.Tok == token.ASSIGN || n.Tok == token.DEFINE || isWord(s.info.TypeOf(n.Lhs[0])), n)
		s.expression(slices.DeleteFunc(slices.Concat(n.Lhs, n.Rhs), isBlank)...)
	case *ast.IncDecStmt:
		s.expression(n.X)
	case *ast.DeclStmt:
		s.declaration(n.Decl.(*ast.GenDecl))
	case *ast.ReturnStmt:
		s.expression(n.Results...)
	case *ast.IfStmt:
		s.statement(n.Init)
		s.expression(n.Cond)
		s.statement(n.Body)
		s.statement(n.Else)
	case *ast.SwitchStmt:
		s.require(n.Init == nil && n.Tag == nil, n)
		for i, clause := range n.Body.List {
			clause := clause.(*ast.CaseClause)
			s.require(len(clause.List) == 1 || len(clause.List) == 0 && i == len(n.Body.List)-1, clause)
			s.expression(clause.List...)
			s.statement(&ast.BlockStmt{List: clause.Body})
		}
	case *ast.ForStmt:
		if init, ok := n.Init.(*ast.AssignStmt); ok {
			s.counters(init.Lhs...)
		}
		s.require(n.Cond != nil, n)
		s.statement(n.Init)
		s.expression(n.Cond)
		s.statement(n.Post)
		s.statement(n.Body)
	case *ast.RangeStmt:
		s.require(n.Tok == token.DEFINE && !isWord(s.info.TypeOf(n.X)), n)
		s.counters(n.Key, n.Value)
		s.expression(n.X)
		s.statement(n.Body)
	default:
		s.require(false, n)
	}
}

// counters requires a loop's variables to be words. No pointer to a word can be made, so
// nothing can tell whether each turn has new ones, as it does from Go 1.22 on.
func (s *survey) counters(names ...ast.Expr) {
	for _, name := range names {
		if name != nil && !isBlank(name) {
			if !isWord(s.info.TypeOf(name)) {
				s.fail(name, "a loop's variable must be a number, since versions of Go differ on any other")
			}
			s.expression(name)
		}
	}
}

func (s *survey) declaration(decl *ast.GenDecl) {
	if decl.Tok == token.CONST {
		return // each use has its value
	}
	s.require(decl.Tok == token.VAR, decl)
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ValueSpec)
		for _, name := range spec.Names {
			s.expression(name)
		}
		s.expression(spec.Values...)
	}
}

func (s *survey) expression(list ...ast.Expr) {
	for _, e := range list {
		typed := s.info.Types[e]
		if _, several := typed.Type.(*types.Tuple); !several && !typed.IsNil() {
			s.typ(s.info.TypeOf(e), e)
		}
		if typed.Value != nil {
			s.require(typed.Value.Kind() == constant.Bool || constant.ToInt(typed.Value).Kind() == constant.Int, e)
			s.note(typed.Value.ExactString())
		} else {
			s.operation(e)
		}
	}
}

// operation checks an expression that is not a constant.
func (s *survey) operation(e ast.Expr) {
	switch e := e.(type) {
	case *ast.Ident:
		switch object := s.info.ObjectOf(e).(type) {
		case *types.Nil:
		case *types.Var:
			s.reach(object)
		default:
			s.require(false, e)
		}
	case *ast.ParenExpr:
		s.expression(e.X)
	case *ast.StarExpr:
		s.expression(e.X)
	case *ast.IndexExpr:
		s.expression(e.X, e.Index)
	case *ast.SliceExpr:
		s.require(!e.Slice3, e)
		s.expression(slices.DeleteFunc([]ast.Expr{e.X, e.Low, e.High}, func(e ast.Expr) bool { return e == nil })...)
	case *ast.SelectorExpr:
		selection := s.info.Selections[e]
		s.require(selection != nil && selection.Kind() == types.FieldVal, e)
		s.expression(e.X)
	case *ast.CompositeLit:
		s.require(isPlainData(s.info.TypeOf(e)), e)
		_, isStruct := s.info.TypeOf(e).Underlying().(*types.Struct)
		for _, item := range e.Elts {
			if keyed, ok := item.(*ast.KeyValueExpr); ok && isStruct {
				item = keyed.Value
			}
			s.expression(item)
		}
	case *ast.UnaryExpr:
		s.require(slices.Contains([]token.Token{token.AND, token.SUB, token.XOR, token.NOT}, e.Op), e)
		s.expression(e.X)
	case *ast.BinaryExpr:
		if p, q := s.pointersIn(e); p != nil {
			s.expression(p, q)
			return
		}
		s.require(isWord(s.info.TypeOf(e.X)) && isWord(s.info.TypeOf(e.Y)) || isError(s.info.TypeOf(e.X)) && s.info.Types[e.Y].IsNil(), e)
		s.expression(e.X, e.Y)
	case *ast.CallExpr:
		s.call(e)
	default:
		s.require(false, e)
	}
}

func (s *survey) call(e *ast.CallExpr) {
	if s.info.Types[e.Fun].IsType() {
		s.require(isWord(s.info.TypeOf(e)) && isWord(s.info.TypeOf(e.Args[0])), e)
		s.expression(e.Args...)
		return
	}
	switch callee := s.callee(e).(type) {
	case *types.Builtin:
		s.require(callee.Name() == "len" || callee.Name() == "copy", e)
	case *types.Func:
		if selector, ok := e.Fun.(*ast.SelectorExpr); ok && callee.Signature().Recv() != nil {
			s.expression(selector.X)
		}
		s.require(callee.FullName() != "unsafe.Pointer", e)
		s.reach(callee)
	default:
		s.require(false, e)
	}
	s.expression(e.Args...)
}
