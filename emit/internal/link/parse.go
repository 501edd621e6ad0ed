package link

import (
	"fmt"
	"go/ast"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/invgen/invgen/emit/internal/source"
)

// importable lists the packages that emitted code may use. No two have the
// same name.
var importable = []string{
	"bytes", "crypto/subtle", "encoding/json", "errors", "fmt", "io", "math/big", "math/bits", "math/rand", "runtime",
	"strings", "sync", "sync/atomic", "testing", "unsafe",
}

// opening is put before each part, to make a file of it.
var opening = "package p\nimport (\n\"" + strings.Join(importable, "\"\n\"") + "\"\n)\n"

// A program is all the offered Go, parsed.
type program struct {
	fset  *token.FileSet
	parts []*parsedPart
}

type parsedPart struct {
	source.Part
	text  string // as it was parsed
	tree  *ast.File
	built constraint.Expr // nil for every build
	decls []*decl
}

// A decl is the least that can be kept or left out: a function, a type, or one
// line of a group of constants or variables.
type decl struct {
	node  ast.Node
	outer ast.Decl // the same as node, or its group
	names []*ast.Ident
	ids   []string // the names as package surface spells them
	test  bool

	kept    bool
	imports []string
}

func parse(parts []source.Part) (*program, error) {
	prog := &program{fset: token.NewFileSet()}
	for _, part := range parts {
		p := &parsedPart{Part: part, text: opening + part.Go + "\n"}
		err := part.Err
		if err == nil {
			p.tree, err = parser.ParseFile(prog.fset, string(part.Topic)+".go", p.text, parser.ParseComments|parser.SkipObjectResolution)
		}
		if err == nil && part.Constraint != "" {
			p.built, err = constraint.Parse("//go:build " + part.Constraint)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", part.Topic, err)
		}
		for _, node := range p.tree.Decls[1:] {
			p.decls = append(p.decls, split(node, part.Topic.IsTest())...)
		}
		prog.parts = append(prog.parts, p)
	}
	return prog, nil
}

func split(outer ast.Decl, test bool) (decls []*decl) {
	add := func(node ast.Node, prefix string, names ...*ast.Ident) {
		d := &decl{node: node, outer: outer, names: names, test: test}
		for _, name := range names {
			d.ids = append(d.ids, prefix+name.Name)
		}
		decls = append(decls, d)
	}
	switch outer := outer.(type) {
	case *ast.FuncDecl:
		receiver := ""
		if outer.Recv != nil {
			receiver = strings.TrimPrefix(types.ExprString(outer.Recv.List[0].Type), "*") + "."
		}
		add(outer, receiver, outer.Name)
	case *ast.GenDecl:
		for _, spec := range outer.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				add(spec, "", spec.Name)
			case *ast.ValueSpec:
				add(spec, "", spec.Names...)
			}
		}
	}
	return decls
}

// exported reports whether users can name the declaration.
func (d *decl) exported() bool {
	return token.IsExported(d.ids[0]) && d.names[0].IsExported()
}

// inBuild reports whether a build with these tags has the part.
func (p *parsedPart) inBuild(tags []string) bool {
	return p.built == nil || p.built.Eval(func(tag string) bool { return slices.Contains(tags, tag) })
}
