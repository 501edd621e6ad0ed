package golang

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// values evaluates a list of expressions, or one call with several results.
func (m *Machine) values(list []ast.Expr, dropsSecond bool) (values []*Value) {
	for _, e := range list {
		if call, ok := ast.Unparen(e).(*ast.CallExpr); ok {
			if _, several := m.info.TypeOf(e).(*types.Tuple); several {
				return m.call(call, dropsSecond)
			}
		}
		values = append(values, m.value(e))
	}
	return values
}

// value evaluates an expression.
func (m *Machine) value(e ast.Expr) *Value {
	typed := m.info.Types[e]
	switch {
	case typed.IsNil():
		return &Value{}
	case typed.Value != nil && typed.Value.Kind() == constant.Bool:
		return decided(constant.BoolVal(typed.Value))
	case typed.Value != nil:
		bits, _ := m.shape(typed.Type)
		return &Value{Word: words.Const(integer(typed.Value), bits)}
	}
	var v *Value
	switch e := e.(type) {
	case *ast.ParenExpr:
		v = m.value(e.X)
	case *ast.Ident, *ast.StarExpr, *ast.IndexExpr, *ast.SelectorExpr:
		v = m.load(m.variable(e))
	case *ast.SliceExpr:
		v = m.slice(e)
	case *ast.CallExpr:
		v = m.call(e, false)[0]
	case *ast.CompositeLit:
		v = m.literal(e)
	case *ast.UnaryExpr:
		v = m.unary(e)
	case *ast.BinaryExpr:
		if p, q := m.pointersIn(e); p != nil {
			v = decided(m.comparePointers(e, p, q))
		} else if isError(m.info.TypeOf(e.X)) {
			v = decided(m.value(e.X).Error == (e.Op == token.NEQ))
		} else if v = m.value(e.X); e.Op != token.LAND && e.Op != token.LOR {
			v = m.binary(e.Op, m.info.TypeOf(e.X), v, m.operand(e.Op, e.Y))
		} else if m.branch(v) == (e.Op == token.LAND) {
			v = m.value(e.Y)
		}
	default:
		m.outsideSubset(e)
	}
	return v
}

func truth(bit kernel.Form, secret bool) *Value {
	return &Value{Word: words.Of(bit, boolBits), Secret: secret}
}

// decided returns a public bool.
func decided(b bool) *Value { return truth(kernel.Int(map[bool]int{true: 1}[b]), false) }

func (m *Machine) literal(e *ast.CompositeLit) *Value {
	v := m.Zero(m.info.TypeOf(e))
	for i, item := range e.Elts {
		if keyed, ok := item.(*ast.KeyValueExpr); ok {
			fields := slices.Collect(m.info.TypeOf(e).Underlying().(*types.Struct).Fields())
			i, item = slices.Index(fields, m.info.Uses[keyed.Key.(*ast.Ident)].(*types.Var)), keyed.Value
		}
		m.Assign(v.Items[i], m.value(item))
	}
	return v
}

func (m *Machine) convert(e ast.Expr, to types.Type) *Value {
	bits, _ := m.shape(to)
	_, signed := m.shape(m.info.TypeOf(e))
	v := m.value(e)
	if !v.Secret && bits > v.Word.Bits {
		return &Value{Word: words.Of(m.Number(v, signed), bits)}
	}
	return &Value{Word: m.Resize(v.Word, bits, signed), Secret: v.Secret}
}

func (m *Machine) unary(e *ast.UnaryExpr) *Value {
	if item, ok := e.X.(*ast.IndexExpr); ok && e.Op == token.AND {
		return m.indexed(item)
	} else if e.Op == token.AND {
		return m.variable(e.X).Pointer()
	}
	v := m.value(e.X)
	switch e.Op {
	case token.SUB:
		v.Word = m.Neg(v.Word)
	case token.XOR:
		v.Word = m.Not(v.Word)
	case token.NOT:
		v.Word = m.Sub(words.Int(1, boolBits), v.Word, nil)
	default:
		m.outsideSubset(e)
	}
	return v
}

// maxShift is more than any word has bits.
const maxShift = 1 << 20

// operand evaluates the right side of an operator. A shift's count must be public, and
// not negative.
func (m *Machine) operand(op token.Token, e ast.Expr) *Value {
	if op != token.SHL && op != token.SHR {
		return m.value(e)
	}
	return &Value{Word: words.Int(m.concrete(m.index(e, kernel.Int(maxShift)), maxShift), 64)}
}

// binary applies an operator to values, of which the left one has type t.
func (m *Machine) binary(op token.Token, t types.Type, left, right *Value) *Value {
	_, signed := m.shape(t)
	a, b, secret := left.Word, right.Word, left.Secret || right.Secret
	if !secret && isComparison(op) {
		return decided(m.compare(op, m.Number(left, signed), m.Number(right, signed)))
	}
	not := func(bit kernel.Form) *Value { return truth(kernel.Int(1).Minus(bit), secret) }
	var w *words.Word
	switch op {
	case token.ADD:
		w = m.Add(a, b, nil)
	case token.SUB:
		w = m.Sub(a, b, nil)
	case token.MUL:
		w = m.Mul(a, b)
	case token.AND:
		w = m.And(a, b)
	case token.AND_NOT:
		w = m.And(a, m.Not(b))
	case token.OR:
		w = m.Or(a, b)
	case token.XOR:
		w = m.Xor(a, b)
	case token.SHL:
		w = m.Shl(a, int(b.Constant().Int64()))
	case token.SHR:
		w = m.Shr(a, int(b.Constant().Int64()), signed)
	case token.QUO, token.REM:
		if secret {
			m.Fail("a division depends on a secret")
		}
		w = m.quotient(op, m.Number(left, signed), m.Number(right, signed), a.Bits)
	case token.EQL:
		return truth(m.IsZero(m.Sub(a, b, nil)), secret)
	case token.NEQ:
		return not(m.IsZero(m.Sub(a, b, nil)))
	case token.LSS:
		return truth(m.Less(a, b, signed), secret)
	case token.GEQ:
		return not(m.Less(a, b, signed))
	case token.GTR:
		return truth(m.Less(b, a, signed), secret)
	case token.LEQ:
		return not(m.Less(b, a, signed))
	default:
		m.Fail("the prover does not understand %v", op)
	}
	return &Value{Word: w, Secret: secret}
}
