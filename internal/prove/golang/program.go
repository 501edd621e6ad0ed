package golang

import (
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/types"
	"hash"
	"io"
)

// A Program is a function and all that it refers to, shown to lie within the subset. A
// [Machine] can run nothing else.
type Program struct {
	*Package

	// Opaque lists the functions that it calls and whose code is left out. A proof must
	// stand in for them.
	Opaque []*types.Func

	// Meaning is the same for two builds of one folder only if the program is. It covers
	// where each declaration stands in the text, each type and constant that the type
	// checker found in it, and the signatures of the opaque functions.
	Meaning [sha256.Size]byte

	code     map[types.Object]ast.Node
	computed map[ast.Expr]*Value // see Machine.compute
}

// A survey builds a program. It ends by a panic with a refusal.
type survey struct {
	*Program
	seen      map[types.Object]bool
	queue     []types.Object
	spellings map[types.Type]string
	meaning   hash.Hash
}

type refusal struct{ error }

// Program returns the program of a function, without the code of the others that are opaque.
func (p *Package) Program(root *types.Func, opaque func(*types.Func) bool) (program *Program, err error) {
	defer func() {
		switch end := recover().(type) {
		case nil:
		case refusal:
			err = end.error
		default:
			panic(end)
		}
	}()
	s := &survey{
		Program: &Program{Package: p, code: map[types.Object]ast.Node{}, computed: map[ast.Expr]*Value{}},
		seen:    map[types.Object]bool{}, spellings: map[types.Type]string{}, meaning: sha256.New(),
	}
	s.note(fmt.Sprint(p.IntBits))
	for s.reach(root); len(s.queue) > 0; s.queue = s.queue[1:] {
		if fn, ok := s.queue[0].(*types.Func); ok && fn != root && opaque(fn) {
			s.Opaque = append(s.Opaque, fn)
			s.note(fn.String())
		} else {
			s.include(s.queue[0])
		}
	}
	s.meaning.Sum(s.Meaning[:0])
	return s.Program, nil
}

// reach adds an object to the program, if the package declares it at its top level.
func (s *survey) reach(object types.Object) {
	if s.syntax[object] != nil && !s.seen[object] {
		s.seen[object], s.queue = true, append(s.queue, object)
	}
}

func (s *survey) include(object types.Object) {
	syntax := s.syntax[object]
	for _, fault := range s.faults {
		if fault.Pos >= syntax.Pos() && fault.Pos < syntax.End() {
			s.fail(&ast.Ident{NamePos: fault.Pos}, "the prover does not understand this: %s", fault.Msg)
		}
	}
	s.code[object] = syntax
	s.note(s.fset.PositionFor(object.Pos(), false).String())
	switch object := object.(type) {
	case *types.Func:
		s.function(object, syntax.(*ast.FuncDecl))
	case *types.Var:
		s.variable(object, syntax.(*ast.ValueSpec))
	}
}

// note adds a fact to the program's meaning.
func (s *survey) note(fact string) {
	_, _ = io.WriteString(s.meaning, fact+"\n") // a hash does not fail
}

// typ requires the type of some code to lie within the subset.
func (s *survey) typ(t types.Type, n ast.Expr) {
	text, ok := s.spellings[t]
	if !ok {
		if text, ok = spell(t); !ok {
			s.fail(n, "the prover does not understand %s, whose type is %v", types.ExprString(n), t)
		}
		s.spellings[t] = text
	}
	s.note(text)
}

func (s *survey) require(inSubset bool, n ast.Node) {
	if e, ok := n.(ast.Expr); ok && !inSubset {
		s.fail(n, "the prover does not understand %s", types.ExprString(e))
	} else if !inSubset {
		s.fail(n, "the prover does not understand this statement")
	}
}

func (s *survey) fail(n ast.Node, format string, args ...any) {
	panic(refusal{s.refuse(n, format, args...)})
}
