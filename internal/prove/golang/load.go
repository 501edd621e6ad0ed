// Package golang reads a Go package through go/types, and runs its functions on the words
// of package words. It runs only a [Program], which is code that lies within a small
// subset of Go. subset.go defines that subset.
//
// As it runs, it checks that nothing panics, that no result depends on an order that Go
// leaves open, and that no branch, index, shift or division depends on a secret.
package golang

import (
	"errors"
	"fmt"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"iter"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/invgen/invgen/internal/prove/kernel"
)

// A Package is the generated Go files of one build.
type Package struct {
	Types   *types.Package
	IntBits int

	fset   *token.FileSet
	files  []*ast.File
	texts  map[string]string
	info   *types.Info
	syntax map[types.Object]ast.Node // the declaration of each function, method and package-level variable
	faults []types.Error

	// provedRoutines has the place of each generated function in assembly that is proved
	// to write through its first parameter alone.
	provedRoutines map[token.Pos]bool
}

// Load parses and checks files, given by name, for a CPU whose int has so many bits. It
// needs no Go toolchain. Code that uses an import which the prover does not know has type
// errors, and fails only if a proof reaches it.
//
// It fails unless the package's variables are constants, and unless its code means the
// same beside any of the user's own files. proved says which functions in assembly get a
// proof, which shows that they write through their first parameter alone.
func Load(generated, own map[string]string, intBits int, proved func(*types.Func) bool) (*Package, error) {
	fset := token.NewFileSet()
	var files []*ast.File
	for _, name := range slices.Sorted(maps.Keys(generated)) {
		file, err := parse(fset, name, generated[name], parser.ParseComments)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	p := check(fset, files, intBits)
	p.texts, p.provedRoutines = generated, map[token.Pos]bool{}
	for _, fn := range p.Functions() {
		p.provedRoutines[fn.Pos()] = proved(fn)
	}
	for _, file := range files {
		if err := p.admit(file); err != nil {
			return nil, err
		}
	}
	if err := p.requireConstants(p); err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(own)) {
		if err := p.admitOwn(name, own[name]); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func parse(fset *token.FileSet, name, text string, mode parser.Mode) (*ast.File, error) {
	file, err := parser.ParseFile(fset, name, text, mode|parser.SkipObjectResolution)
	if list := (scanner.ErrorList{}); errors.As(err, &list) {
		line := 1 + strings.Count(text[:min(list[0].Pos.Offset, len(text))], "\n")
		return nil, &kernel.Failure{Place: kernel.Place{File: name, Line: line}, Claim: list[0].Msg}
	}
	return file, err
}

// check runs the type checker, and goes on past its errors.
func check(fset *token.FileSet, files []*ast.File, intBits int) *Package {
	p := &Package{IntBits: intBits, fset: fset, files: files, syntax: map[types.Object]ast.Node{}, info: &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
	}}
	config := types.Config{Importer: library{intBits}, Sizes: &types.StdSizes{WordSize: int64(intBits / 8), MaxAlign: 8}, Error: func(err error) {
		if fault := (types.Error{}); errors.As(err, &fault) {
			p.faults = append(p.faults, fault)
		}
	}}
	p.Types, _ = config.Check("", fset, files, p.info)
	for _, file := range files {
		for name, syntax := range declarations(file) {
			switch object := p.info.Defs[name].(type) {
			case *types.Func, *types.Var:
				p.syntax[object] = syntax
			}
		}
	}
	return p
}

// declarations yields each name that a file declares at its top level, methods too, with
// the syntax that declares it.
func declarations(file *ast.File) iter.Seq2[*ast.Ident, ast.Node] {
	return func(yield func(*ast.Ident, ast.Node) bool) {
		more := true
		ast.Inspect(file, func(n ast.Node) bool {
			var names []*ast.Ident
			switch n := n.(type) {
			case *ast.FuncDecl:
				names = []*ast.Ident{n.Name}
			case *ast.TypeSpec:
				names = []*ast.Ident{n.Name}
			case *ast.ValueSpec:
				names = n.Names
			}
			for _, name := range names {
				more = more && yield(name, n)
			}
			return more && names == nil
		})
	}
}

// Place returns where something stands. It pays no heed to line directives.
func (p *Package) Place(pos token.Pos) kernel.Place {
	position := p.fset.PositionFor(pos, false)
	return kernel.Place{File: position.Filename, Line: position.Line}
}

func (p *Package) refuse(n ast.Node, format string, args ...any) error {
	return &kernel.Failure{Place: p.Place(n.Pos()), Claim: fmt.Sprintf(format, args...)}
}

// Functions returns the functions and methods, in the order of the text.
func (p *Package) Functions() (list []*types.Func) {
	for object := range p.syntax {
		if fn, ok := object.(*types.Func); ok {
			list = append(list, fn)
		}
	}
	slices.SortFunc(list, func(a, b *types.Func) int { return int(a.Pos() - b.Pos()) })
	return list
}

// ID returns a function's name, after that of its receiver's type for a method, as in
// "Element.Mul". No two functions of a package that compiles have the same.
func ID(fn *types.Func) string {
	if receiver := fn.Signature().Recv(); receiver != nil {
		return strings.TrimPrefix(receiver.Type().String(), "*") + "." + fn.Name()
	}
	return fn.Name()
}

// InAssembly reports whether a function has no body.
func (p *Package) InAssembly(fn *types.Func) bool {
	decl, ok := p.syntax[fn].(*ast.FuncDecl)
	return ok && decl.Body == nil
}

// Comment returns the comment on a function, on one line.
func (p *Package) Comment(fn *types.Func) string {
	return strings.Join(strings.Fields(p.syntax[fn].(*ast.FuncDecl).Doc.Text()), " ")
}

// Constants returns the package's integer constants.
func (p *Package) Constants() map[string]*big.Int {
	constants := map[string]*big.Int{}
	for _, name := range p.Types.Scope().Names() {
		if c, ok := p.Types.Scope().Lookup(name).(*types.Const); ok && c.Val().Kind() == constant.Int {
			constants[name] = integer(c.Val())
		}
	}
	return constants
}

// Hint returns a constant that guides a proof, or least if that is missing or out of range.
// A proof must be right whatever it is.
func (p *Package) Hint(name string, least, most int) int {
	if v := p.Constants()[name]; v != nil && kernel.Between(least, most).Has(v) {
		return int(v.Int64())
	}
	return least
}

func integer(v constant.Value) *big.Int {
	n, _ := new(big.Int).SetString(constant.ToInt(v).ExactString(), 10)
	return n
}
