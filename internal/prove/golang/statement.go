package golang

import (
	"go/ast"
	"go/token"
	"go/types"
	"math/big"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// block runs statements, and reports whether the function has returned.
func (m *Machine) block(list []ast.Stmt) (returned bool) {
	for _, s := range list {
		if m.statement(s) {
			return true
		}
	}
	return false
}

func (m *Machine) statement(s ast.Stmt) (returned bool) {
	if s == nil {
		return false
	}
	m.begin(s)
	switch s := s.(type) {
	case *ast.BlockStmt:
		return m.block(s.List)
	case *ast.ExprStmt:
		m.call(s.X.(*ast.CallExpr), false)
	case *ast.AssignStmt:
		if name, ok := s.Lhs[0].(*ast.Ident); ok && s.Tok == token.DEFINE && m.Declaring != nil {
			m.Declaring(name.Name)
		}
		m.assignment(s)
	case *ast.IncDecStmt:
		variable, t := m.variable(s.X), m.info.TypeOf(s.X)
		bits, _ := m.shape(t)
		m.Assign(variable, m.binary(map[token.Token]token.Token{token.INC: token.ADD, token.DEC: token.SUB}[s.Tok], t, m.load(variable), &Value{Word: words.Int(1, bits)}))
	case *ast.DeclStmt:
		m.declaration(s.Decl.(*ast.GenDecl))
	case *ast.ReturnStmt:
		for i, v := range m.values(s.Results, false) {
			m.Assign(m.frame.results[i], v)
		}
		return true
	case *ast.IfStmt:
		if m.statement(s.Init); m.condition(s.Cond) {
			return m.statement(s.Body)
		}
		return m.statement(s.Else)
	case *ast.SwitchStmt:
		for _, clause := range s.Body.List {
			if clause := clause.(*ast.CaseClause); clause.List == nil || m.condition(clause.List[0]) {
				return m.block(clause.Body)
			}
		}
	case *ast.ForStmt:
		return m.loop(s)
	case *ast.RangeStmt:
		return m.rangeLoop(s)
	default:
		m.outsideSubset(s)
	}
	return false
}

func (m *Machine) condition(e ast.Expr) bool {
	m.begin(e)
	return m.branch(m.value(e))
}

func (m *Machine) branch(v *Value) bool {
	const claim = "a branch depends on a secret"
	if v.Secret && m.Reveal == nil {
		m.Fail(claim)
	}
	taken := m.Holds(m.Unsigned(v.Word))
	if v.Secret && !m.Reveal(taken) {
		m.Fail(claim)
	}
	return taken
}

func (m *Machine) define(name ast.Expr, v *Value) {
	if object := m.info.Defs[name.(*ast.Ident)]; object != nil {
		m.frame.variables[object] = v.Copy()
	}
}

func (m *Machine) declaration(decl *ast.GenDecl) {
	if decl.Tok != token.VAR {
		return // the type checker has dealt with constants
	}
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ValueSpec)
		values := m.values(spec.Values, false)
		for i, name := range spec.Names {
			switch t := m.info.TypeOf(name); {
			case values != nil:
				m.define(name, values[i])
			case m.InRegion != nil && m.InRegion(t):
				array := t.Underlying().(*types.Array)
				sample := m.Zero(array.Elem())
				m.Require(array.Len() <= maxCells/int64(len(sample.Leaves())), "an array has more than %d words", maxCells)
				m.define(name, &Value{Span: &Span{m.NewRegion(sample, nil), nil, kernel.Const(big.NewInt(array.Len()))}, array: true})
			default:
				m.define(name, m.Zero(t))
			}
		}
	}
}

func isBlank(e ast.Expr) bool {
	name, ok := e.(*ast.Ident)
	return ok && name.Name == "_"
}

func (m *Machine) assignment(s *ast.AssignStmt) {
	if s.Tok != token.ASSIGN && s.Tok != token.DEFINE {
		variable := m.variable(s.Lhs[0])
		op := s.Tok - token.ADD_ASSIGN + token.ADD
		m.Assign(variable, m.binary(op, m.info.TypeOf(s.Lhs[0]), m.load(variable), m.operand(op, s.Rhs[0])))
		return
	}
	variables := make([]*Value, len(s.Lhs))
	for i, target := range s.Lhs {
		if name, ok := target.(*ast.Ident); !isBlank(target) && (!ok || m.info.Defs[name] == nil) {
			variables[i] = m.variable(target)
		}
	}
	for i, v := range m.values(s.Rhs, len(s.Lhs) == 2 && isBlank(s.Lhs[1])) {
		if variables[i] != nil {
			m.Assign(variables[i], v)
		} else {
			m.define(s.Lhs[i], v)
		}
	}
}
