package outdir

import (
	"fmt"
	"go/ast"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"
)

// PackageName returns the name of the Go package that the user keeps in dir,
// or "" if the folder is absent or has no Go files but invgen's.
func PackageName(dir string) (string, error) {
	present, err := scan(dir)
	if err != nil {
		return "", err
	}
	sources, err := readSources(present.sources)
	if err != nil || len(sources) == 0 {
		return "", err
	}
	return sources[0].packageName(), nil
}

// checkNeighbours refuses generated files that would not compile beside the
// user's.
func checkNeighbours(paths []string, files Files) error {
	theirs, err := readSources(paths)
	if err != nil || len(theirs) == 0 {
		return err
	}
	for _, name := range files.names() {
		if path.Ext(name) == ".s" {
			if err := checkNoCgo(theirs); err != nil {
				return err
			}
			continue
		}
		ours := parseSource(name, files[name])
		for _, their := range theirs {
			if err := their.checkBeside(ours); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkNoCgo(sources []source) error {
	for _, s := range sources {
		for _, c := range s.imported {
			if c.name == "C" {
				return fmt.Errorf("%s: a package that uses cgo cannot have Go assembly; set assembly to false, or generate into a folder of its own", c.at)
			}
		}
	}
	return nil
}

// A source is what one Go file claims in its package.
type source struct {
	path     string
	clause   string // the name in the package clause, or "" if there is none
	clauseAt token.Position
	apart    bool // a build constraint keeps it out of the package

	declared []claim // at the top level, with methods as "Type.Method"
	imported []claim
	builtins []claim // predeclared functions and conversions that it calls
}

type claim struct {
	name string
	at   token.Position
}

// packageName is the package that the file belongs to or tests.
func (s source) packageName() string {
	if strings.HasSuffix(s.path, "_test.go") {
		return strings.TrimSuffix(s.clause, "_test")
	}
	return s.clause
}

func (s source) checkBeside(generated source) error {
	if s.packageName() != generated.packageName() {
		return fmt.Errorf("%s: the folder holds package %s, but the generated package is %s; set package to %[2]s, or choose another folder with -out",
			s.clauseAt, s.packageName(), generated.packageName())
	}
	if s.clause != generated.clause {
		return nil
	}
	for _, rule := range []struct {
		theirs, ours []claim
		verb         string
	}{
		{s.declared, generated.declared, "declares"},
		{s.imported, generated.declared, "declares"},
		{s.declared, generated.imported, "imports"},
		{s.declared, generated.builtins, "calls the built-in"},
	} {
		for _, c := range rule.theirs {
			if slices.ContainsFunc(rule.ours, func(o claim) bool { return o.name == c.name }) {
				return fmt.Errorf("%s: %s clashes with the generated %s, which %s %[2]s; rename it, or generate into a folder of its own",
					c.at, c.name, generated.path, rule.verb)
			}
		}
	}
	return nil
}

func readSources(paths []string) ([]source, error) {
	var sources []source
	for _, path := range paths {
		data, err := readStart(path, maxSourceSize)
		if err != nil {
			return nil, err
		}
		if s := parseSource(path, data); s.clause != "" && !s.apart {
			sources = append(sources, s)
		}
	}
	return sources, nil
}

// parseSource takes what it can from a file with syntax errors, so that work
// in progress does not stop generation.
func parseSource(filename string, data []byte) source {
	positions := token.NewFileSet()
	file, _ := parser.ParseFile(positions, filename, data, parser.ParseComments|parser.SkipObjectResolution)
	s := source{path: filename, clause: file.Name.Name, clauseAt: positions.Position(file.Name.Pos()), apart: isApart(file)}
	add := func(claims *[]claim, name string, node ast.Node) {
		if name != "_" && name != "init" && name != "." {
			*claims = append(*claims, claim{name, positions.Position(node.Pos())})
		}
	}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			add(&s.declared, receiverPrefix(decl)+decl.Name.Name, decl.Name)
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.ImportSpec:
					add(&s.imported, importName(spec), spec)
				case *ast.TypeSpec:
					add(&s.declared, spec.Name.Name, spec.Name)
				case *ast.ValueSpec:
					for _, name := range spec.Names {
						add(&s.declared, name.Name, name)
					}
				}
			}
		}
	}
	for node := range ast.Preorder(file) {
		if call, ok := node.(*ast.CallExpr); ok {
			if name, ok := call.Fun.(*ast.Ident); ok && types.Universe.Lookup(name.Name) != nil {
				add(&s.builtins, name.Name, name)
			}
		}
	}
	return s
}

func receiverPrefix(f *ast.FuncDecl) string {
	if f.Recv == nil || len(f.Recv.List) == 0 {
		return ""
	}
	return strings.Trim(types.ExprString(f.Recv.List[0].Type), "*()") + "."
}

// importName guesses an unnamed import's name from its path, which is right
// for the standard library and for most other packages.
func importName(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	dir, name := path.Split(strings.Trim(spec.Path.Value, "\"`"))
	if version, ok := strings.CutPrefix(name, "v"); ok && dir != "" && strings.Trim(version, "0123456789") == "" {
		return path.Base(dir)
	}
	return name
}

// apartTags are the build tags that by custom no build sets.
var apartTags = []string{"ignore", "generate", "tools", "mage", "none", "never"}

// isApart reports whether a file needs one of apartTags, as a generator's
// program beside a package does.
func isApart(file *ast.File) bool {
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if comment.Pos() > file.Package {
				return false
			}
			if expr, err := constraint.Parse(comment.Text); err == nil {
				return needsApartTag(expr)
			}
		}
	}
	return false
}

func needsApartTag(expr constraint.Expr) bool {
	switch expr := expr.(type) {
	case *constraint.TagExpr:
		return slices.Contains(apartTags, expr.Tag)
	case *constraint.AndExpr:
		return needsApartTag(expr.X) || needsApartTag(expr.Y)
	case *constraint.OrExpr:
		return needsApartTag(expr.X) && needsApartTag(expr.Y)
	}
	return false
}
