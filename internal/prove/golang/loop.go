package golang

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// A loop on known numbers is run turn by turn. One on an unknown length or count is an
// [induction], and this file guesses its parts.

func (m *Machine) loop(s *ast.ForStmt) (returned bool) {
	m.statement(s.Init)
	test := func() bool { return m.condition(s.Cond) }
	body := func() bool { return m.statement(s.Body) || m.statement(s.Post) }
	if m.onUnknown(s.Cond) {
		l := &induction{Machine: m, test: test, body: body}
		l.findCounter(s.Post)
		if l.findParts(s.Body); l.counter != nil || l.moving != nil {
			l.run()
			return false
		}
	}
	for test() {
		if body() {
			return true
		}
	}
	return false
}

func (m *Machine) rangeLoop(s *ast.RangeStmt) (returned bool) {
	items := m.sequence(s.X)
	if _, isArray := m.info.TypeOf(s.X).Underlying().(*types.Array); isArray && s.Value != nil {
		items = sequence{items: m.load(&Value{Items: items.items, Span: items.span, array: items.span != nil}).Items}
	}
	counter := &Value{Word: words.Int(0, m.IntBits)}
	test := func() bool { return m.Below(m.Number(counter, true), items.length()) }
	body := func() bool {
		m.begin(s)
		i := m.Number(counter, true)
		m.define(s.Key, counter)
		if s.Value != nil {
			m.define(s.Value, m.load(m.at(items, i)))
		}
		counter.Word = words.Of(i.Plus(kernel.Int(1)), m.IntBits)
		return m.statement(s.Body)
	}
	if items.length().Constant() == nil {
		l := &induction{Machine: m, test: test, body: body, counter: counter, signed: true, stride: 1, leaves: []*Value{counter}}
		l.findParts(s.Body, items.span)
		l.run()
		return false
	}
	for test() {
		if body() {
			return true
		}
	}
	return false
}

// local returns the variable that an identifier names in this call, or nil.
func (m *Machine) local(n ast.Node) *Value {
	id, _ := n.(*ast.Ident)
	return m.frame.variables[m.info.Uses[id]]
}

// Local returns the last variable of a name that the present call has declared, or nil.
func (m *Machine) Local(name string) (v *Value) {
	for _, object := range m.declared() {
		if object.Name() == name {
			v = m.frame.variables[object]
		}
	}
	return v
}

// declared returns the present call's variables, in the order of the text.
func (m *Machine) declared() []types.Object {
	return slices.SortedFunc(maps.Keys(m.frame.variables), func(a, b types.Object) int { return int(a.Pos() - b.Pos()) })
}

// onUnknown reports whether a condition is one comparison, which names an unknown public number.
func (m *Machine) onUnknown(condition ast.Expr) bool {
	if e, ok := condition.(*ast.BinaryExpr); !ok || !isComparison(e.Op) {
		return false
	}
	for n := range ast.Preorder(condition) {
		if v := m.local(n); v != nil && (v.Span != nil && v.Span.Len.Constant() == nil || v.Word != nil && !v.Secret && v.Word.Constant() == nil) {
			return true
		}
	}
	return false
}

// findCounter takes the variable of i++, i--, i += k or i -= k, for a constant k.
func (l *induction) findCounter(post ast.Stmt) {
	var name ast.Expr
	stride := 0
	switch post := post.(type) {
	case *ast.IncDecStmt:
		name, stride = post.X, map[token.Token]int{token.INC: 1, token.DEC: -1}[post.Tok]
	case *ast.AssignStmt:
		if k := l.info.Types[post.Rhs[0]].Value; k != nil && k.Kind() == constant.Int && kernel.Unsigned(20).Has(integer(k)) {
			name, stride = post.Lhs[0], map[token.Token]int{token.ADD_ASSIGN: 1, token.SUB_ASSIGN: -1}[post.Tok]*int(integer(k).Int64())
		}
	}
	if v := l.local(name); v != nil && stride != 0 && !v.Secret {
		l.counter, l.stride = v, stride
		_, l.signed = l.shape(l.info.TypeOf(name))
	}
}

// findParts lists all that the loop can reach, which is this call's variables, what they
// point at, and the slice that it ranges over. It gives each of them a part to play.
func (l *induction) findParts(body *ast.BlockStmt, ranged ...*Span) {
	assigned, written := l.writtenIn(body)
	var spans, arrays []*Span
	for _, object := range l.declared() {
		if object.Pos() > body.Pos() {
			continue // it is declared anew before it is used
		}
		v := l.frame.variables[object]
		data := slices.Concat([]*Value{v}, v.Slice[:cap(v.Slice)])
		if v.Target != nil {
			data = append(data, v.Target)
		}
		for _, leaf := range (&Value{Items: data}).Leaves() {
			l.leaves = append(l.leaves, leaf)
			switch {
			case leaf.Word != nil && written[v] && leaf != l.counter && !leaf.readOnly && !slices.Contains(l.carried, leaf):
				l.carried = append(l.carried, leaf)
			case leaf.Span == nil:
			case leaf.array || leaf.Target != nil:
				arrays = append(arrays, leaf.Span)
			case assigned[leaf]:
				l.moving, spans = append(l.moving, leaf), append(spans, leaf.Span)
			case l.counter != nil:
				spans = append(spans, leaf.Span)
			default:
				arrays = append(arrays, leaf.Span)
			}
		}
	}
	spans = append(spans, ranged...)
	for i, s := range slices.Concat(spans, arrays) {
		if slices.Contains(l.regions, s.Region) {
			continue
		}
		if l.regions = append(l.regions, s.Region); s.readOnly {
			continue
		} else if i < len(spans) {
			l.windows = append(l.windows, *s)
		} else {
			l.scratch = append(l.scratch, s.Region)
		}
	}
}

// writtenIn returns the variables that stand alone on the left of an assignment, and those
// that seem to be written in any way: also in part, as a receiver, or as a first argument.
func (l *induction) writtenIn(body *ast.BlockStmt) (assigned, written map[*Value]bool) {
	assigned, written = map[*Value]bool{}, map[*Value]bool{}
	note := func(e ast.Expr) {
		for n := range ast.Preorder(e) {
			if _, ok := n.(*ast.Ident); ok {
				written[l.local(n)] = true
				return
			}
		}
	}
	for n := range ast.Preorder(body) {
		switch n := n.(type) {
		case *ast.AssignStmt:
			for _, target := range n.Lhs {
				note(target)
				assigned[l.local(target)] = true
			}
		case *ast.IncDecStmt:
			note(n.X)
		case *ast.ExprStmt:
			call := n.X.(*ast.CallExpr)
			if selector, ok := call.Fun.(*ast.SelectorExpr); ok && l.info.Selections[selector] != nil {
				note(selector.X)
			} else if len(call.Args) > 0 {
				note(call.Args[0])
			}
		}
	}
	return assigned, written
}
