package link

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/invgen/invgen/emit/internal/source"
	"github.com/invgen/invgen/internal/surface"
)

// A graph is the declarations of one build, and what each refers to.
type graph struct {
	decls []*decl
	refs  map[*decl][]*decl
	byID  map[string]*decl
	uses  map[*ast.Ident]*decl
}

// noImports lets the type checker run without a Go installation. An imported
// package is then known by its name only, which is enough to tell what each of
// the package's own identifiers refers to.
type noImports struct{}

func (noImports) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	return nil, errors.ErrUnsupported
}

// resolve type-checks one build. It also notes each declaration's imports.
func (prog *program) resolve(tags []string) graph {
	g := graph{refs: map[*decl][]*decl{}, byID: map[string]*decl{}, uses: map[*ast.Ident]*decl{}}
	declaredAt := map[token.Pos]*decl{}
	var trees []*ast.File
	for _, p := range prog.parts {
		if p.inBuild(tags) {
			trees, g.decls = append(trees, p.tree), append(g.decls, p.decls...)
		}
	}
	for _, d := range g.decls {
		for i, name := range d.names {
			declaredAt[name.Pos()], g.byID[d.ids[i]] = d, d
		}
	}

	// Errors come from the missing imports, and from helpers that are offered
	// without what they need. Neither hides a reference.
	info := &types.Info{Uses: map[*ast.Ident]types.Object{}}
	config := types.Config{Importer: noImports{}, Error: func(error) {}}
	_, _ = config.Check("p", prog.fset, trees, info)

	for _, d := range g.decls {
		ast.Inspect(d.node, func(n ast.Node) bool {
			id, _ := n.(*ast.Ident)
			switch object := info.Uses[id].(type) {
			case nil:
			case *types.PkgName:
				d.imports = appendNew(d.imports, object.Imported().Path())
			default:
				if target := declaredAt[object.Pos()]; target != nil {
					g.refs[d], g.uses[id] = appendNew(g.refs[d], target), target
				}
			}
			return true
		})
	}
	return g
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// closure returns the roots and all that they refer to, at any remove.
func (g graph) closure(roots ...*decl) []*decl {
	seen := map[*decl]bool{}
	for queue := slices.Clone(roots); len(queue) > 0; queue = queue[1:] {
		if d := queue[0]; !seen[d] {
			seen[d] = true
			queue = append(queue, g.refs[d]...)
		}
	}
	return slices.DeleteFunc(slices.Clone(g.decls), func(d *decl) bool { return !seen[d] })
}

// keepReached marks what the API reaches in any build. It then marks each test
// that needs nothing more, so that no test keeps code alive.
func (prog *program) keepReached(api surface.Names, back *backends) error {
	var graphs []graph
	for _, build := range builds(back.plan.Gates()) {
		g := prog.resolve(build.tags)
		for _, fn := range back.funcs {
			if !slices.Contains(build.gates, fn.Backend.Gate) {
				continue
			}
			for _, constant := range fn.Constants() {
				if g.byID[constant] == nil {
					return fmt.Errorf("the assembly %s reads the constant %s, which is not declared", fn.Name, constant)
				}
				g.refs[g.byID[fn.Name]] = append(g.refs[g.byID[fn.Name]], g.byID[constant])
			}
		}
		if err := g.keepAPI(api); err != nil {
			return err
		}
		graphs = append(graphs, g)
	}
	for _, g := range graphs {
		g.keepTests()
	}
	return nil
}

func (g graph) keepAPI(api surface.Names) error {
	var roots []*decl
	for _, name := range api {
		if g.byID[name.ID] == nil {
			return fmt.Errorf("nothing declares %s", name.ID)
		}
		roots = append(roots, g.byID[name.ID])
	}
	for _, d := range g.closure(roots...) {
		if d.test || d.exported() && !api.Has(d.ids[0]) {
			return fmt.Errorf("the API needs %s, which may not be part of it", d.ids[0])
		}
		d.kept = true
	}
	return nil
}

func (g graph) keepTests() {
	for _, root := range g.decls {
		if !root.test || !root.exported() && root.ids[0] != "init" {
			continue
		}
		needed := g.closure(root)
		if !slices.ContainsFunc(needed, func(d *decl) bool { return !d.test && !d.kept }) {
			for _, d := range needed {
				d.kept = true
			}
		}
	}
}

// keeps reports whether the file on a topic keeps the declaration with this ID.
func (prog *program) keeps(topic source.Topic, id string) bool {
	for _, p := range prog.parts {
		if p.Topic == topic && slices.ContainsFunc(p.decls, func(d *decl) bool { return d.kept && d.ids[0] == id }) {
			return true
		}
	}
	return false
}

// keptIDs returns those of the declarations that are kept, outside the tests.
func (prog *program) keptIDs() (ids []string) {
	for _, p := range prog.parts {
		for _, d := range p.decls {
			if d.kept && !d.test {
				ids = append(ids, d.ids...)
			}
		}
	}
	return ids
}
