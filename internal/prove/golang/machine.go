package golang

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/invgen/invgen/internal/prove/words"
)

// A Machine runs Go, in one case of a proof.
type Machine struct {
	words.Unit
	*Program

	// Calling is told of each call, if it is set.
	Calling func(fn *types.Func)

	// Intercept may stand in for a call, where that is proved to be right. The receiver
	// is the first argument.
	Intercept func(fn *types.Func, args []*Value) (results []*Value, done bool)

	// Invariant may give one for a loop whose number of turns is unknown, from the leaves
	// of the variables that it seems to write.
	Invariant func(carried []*Value) Invariant

	// InRegion may say that arrays of a type are kept as regions, which hold anything at first.
	InRegion func(types.Type) bool

	// OneRegion says that the proof has laid out its slices in one region, in every way
	// that they can lie. Only then may code compare pointers.
	OneRegion bool

	// Read may stand for an io.Reader. It fills a buffer, and reports whether it failed.
	// Neither it nor Reveal is asked in a loop whose number of turns is unknown.
	Read func(buffer []*Value) (failed bool)

	// Declaring is told the first name that a := is about to declare or set.
	Declaring func(name string)

	// Reveal may allow a branch on a secret.
	Reveal func(taken bool) bool

	// MayPanic says that a call of panic is what the proof wants, and ends its case.
	MayPanic bool

	// Cuts counts the times that an induction has put the state at another turn. What a proof
	// has noted of the state, beside the machine's own variables, does not outlast one.
	Cuts int

	globals map[types.Object]*Value
	frame   *frame
	depth   int
	clock   int // counts statements and calls
	cells   int // counts the words that were made or read
}

// A frame is one call of a function.
//
// Go does not say whether a statement reads a variable before or after a call that stands
// beside it. So the machine fails if such a call writes that variable, in either order.
type frame struct {
	variables map[types.Object]*Value
	results   []*Value

	started int      // the clock when the present statement began
	reads   []*Value // what it has read, and no call has yet taken as an argument
}

// These are far more than any stretch between two cuts of a proof needs.
const (
	maxClock = 400_000
	maxCells = 4_000_000
	maxDepth = 50
)

// New returns a machine for a program.
func New(u words.Unit, p *Program) *Machine {
	return &Machine{Unit: u, Program: p, globals: map[types.Object]*Value{}, frame: &frame{}}
}

// Run runs the body of a function, whose receiver is the first argument.
func (m *Machine) Run(fn *types.Func, args ...*Value) (results []*Value) {
	decl, _ := m.code[fn].(*ast.FuncDecl)
	if m.depth++; decl == nil || decl.Body == nil || m.depth > maxDepth {
		m.Fail("the prover does not understand this call of %s", fn.Name())
	}
	caller := m.frame
	m.frame, m.At = &frame{variables: map[types.Object]*Value{}}, m.Place(decl.Pos())
	for i, param := range Parameters(fn) {
		m.frame.variables[param] = args[i].Copy()
	}
	for result := range fn.Signature().Results().Variables() {
		m.frame.variables[result] = m.Zero(result.Type())
		m.frame.results = append(m.frame.results, m.frame.variables[result])
	}
	m.block(decl.Body.List)
	for _, result := range m.frame.results {
		results = append(results, result.Copy())
	}
	m.frame, m.depth = caller, m.depth-1
	return results
}

// begin starts a statement, or the condition of one.
func (m *Machine) begin(n ast.Node) {
	m.Poll()
	m.clock++
	m.At, m.frame.started, m.frame.reads = m.Place(n.Pos()), m.clock, m.frame.reads[:0]
	if m.clock > maxClock {
		m.Fail("the code does not return within %d statements", maxClock)
	}
}

// requireUnwritten fails if a call in the present statement has written one of these.
func (m *Machine) requireUnwritten(leaves []*Value) {
	if slices.ContainsFunc(leaves, func(leaf *Value) bool { return leaf.written > m.frame.started }) {
		m.Fail("a call changes what its statement reads, and Go does not say which comes first")
	}
}

// spend bounds the time and the memory that large variables take.
func (m *Machine) spend(cells int) {
	if m.cells += cells; m.cells > maxCells {
		m.Fail("the code handles more than %d words", maxCells)
	}
}

// Parameters returns a function's receiver, if it has one, and its parameters.
func Parameters(fn *types.Func) []*types.Var {
	params := slices.Collect(fn.Signature().Params().Variables())
	if receiver := fn.Signature().Recv(); receiver != nil {
		return append([]*types.Var{receiver}, params...)
	}
	return params
}

// call evaluates a call of anything, or a conversion.
func (m *Machine) call(e *ast.CallExpr, dropsSecond bool) []*Value {
	if m.info.Types[e.Fun].IsType() {
		return []*Value{m.convert(e.Args[0], m.info.TypeOf(e))}
	}
	fn, ok := m.callee(e).(*types.Func)
	if !ok {
		return m.builtin(m.callee(e).Name(), e.Args)
	}

	earlier := len(m.frame.reads)
	var args []*Value
	if fn.Signature().Recv() != nil {
		args = append(args, m.receiver(e.Fun.(*ast.SelectorExpr).X, fn))
	}
	args = append(args, m.values(e.Args, false)...)
	m.frame.reads = m.frame.reads[:earlier]

	m.clock++
	at := m.At
	if m.Calling != nil {
		m.Calling(fn)
	}
	results, done := []*Value(nil), false
	if fn.Pkg() != m.Types {
		results, done = m.callLibrary(fn, args, dropsSecond), true
	} else if m.Intercept != nil {
		results, done = m.Intercept(fn, args)
	}
	if !done {
		results = m.Run(fn, args...)
	}
	m.At = at
	m.requireUnwritten(m.frame.reads)
	return results
}

func (m *Machine) receiver(e ast.Expr, method *types.Func) *Value {
	if _, wantsPointer := method.Signature().Recv().Type().(*types.Pointer); wantsPointer {
		return m.through(e).Pointer()
	}
	return m.load(m.through(e))
}

func (m *Machine) builtin(name string, args []ast.Expr) []*Value {
	switch name {
	case "len":
		return []*Value{m.lengthValue(m.sequence(args[0]).length())}
	case "copy":
		earlier := len(m.frame.reads)
		to, from := m.sequence(args[0]), m.sequence(args[1])
		m.frame.reads = m.frame.reads[:earlier]
		n := m.copy(to, from)
		m.requireUnwritten(m.frame.reads)
		return []*Value{n}
	}
	m.Require(m.MayPanic, "the code may panic here")
	m.Done()
	return nil
}

// outsideSubset stands where a [Program] cannot lead.
func (m *Machine) outsideSubset(n ast.Node) {
	m.At = m.Place(n.Pos())
	m.Fail("the prover does not understand this")
}
