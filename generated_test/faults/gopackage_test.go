package faults

import (
	"errors"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"strings"

	"github.com/invgen/invgen/emit"
)

// A goPackage is the Go that this machine builds of a package, without its tests.
type goPackage struct {
	fset  *token.FileSet
	info  *types.Info
	files []*goFile
}

type goFile struct {
	name, text string
	lines      []string
	tree       *ast.File
	sites      []*goSite
	edits      []*goEdit
}

// builtHere reports whether a file is part of this machine's build.
func builtHere(file emit.File) (bool, error) {
	context := build.Default
	context.OpenFile = func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(string(file.Data))), nil }
	return context.MatchFile(".", file.Name)
}

// bitsImporter imports only the packages that the arithmetic's types depend on.
type bitsImporter struct{ source types.Importer }

func (b bitsImporter) Import(path string) (*types.Package, error) {
	if path != "math/bits" && path != "crypto/subtle" {
		return nil, errors.New("not needed")
	}
	return b.source.Import(path)
}

func parseGo(files []emit.File) (*goPackage, error) {
	p := &goPackage{fset: token.NewFileSet(), info: &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{},
		Defs:  map[*ast.Ident]types.Object{},
		Uses:  map[*ast.Ident]types.Object{},
	}}
	var trees []*ast.File
	for _, f := range files {
		tree, err := parser.ParseFile(p.fset, f.Name, f.Data, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		text := string(f.Data)
		p.files = append(p.files, &goFile{name: f.Name, text: text, lines: strings.Split(text, "\n"), tree: tree})
		trees = append(trees, tree)
	}
	// The errors are those of the missing imports. What uses them gets no type, and so no fault.
	config := types.Config{Importer: bitsImporter{importer.ForCompiler(p.fset, "source", nil)}, Error: func(error) {}}
	_, _ = config.Check(packageName, p.fset, trees, p.info)
	for _, file := range p.files {
		p.findSites(file)
	}
	return p, nil
}

func (p *goPackage) offset(pos token.Pos) int { return p.fset.Position(pos).Offset }
