package golang

import (
	"go/ast"
	"go/parser"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// The generated files are checked without the user's, so they use nothing that the user
// declares, and to declare one of their names again is an error. That leaves a file these
// ways to change what generated code does, and each is refused here:
//
//   - a directive such as go:linkname, or C, which reach a symbol past Go's rules;
//   - a declaration that hides a name of the language, such as uint64 or len;
//   - a write to a variable.

// harmlessDirectives change how their own declaration is compiled, or nothing.
var harmlessDirectives = strings.Fields("build generate debug embed fix noescape noinline nosplit norace nocheckptr uintptrescapes wasmimport wasmexport")

// admit checks a file of the package.
func (p *Package) admit(file *ast.File) error {
	// The go command leaves out the files of a package that has this name.
	if name := file.Name.Name; name != p.Types.Name() || name == "documentation" {
		return p.refuse(file.Name, "the go command does not compile this file with the others, since its package is %s", name)
	}
	for _, spec := range file.Imports {
		if path, _ := strconv.Unquote(spec.Path.Value); path == "C" {
			return p.refuse(spec, "C could change the package's code or constants; move this file to another package")
		}
	}
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if words, ok := strings.CutPrefix(comment.Text, "//go:"); ok {
				if name := strings.Fields(words + " ?")[0]; !slices.Contains(harmlessDirectives, name) {
					return p.refuse(comment, "the directive go:%s could change which code runs", name)
				}
			}
		}
	}
	for name, syntax := range declarations(file) {
		if fn, ok := syntax.(*ast.FuncDecl); (!ok || fn.Recv == nil) && types.Universe.Lookup(name.Name) != nil && p.reliesOn(name.Name) {
			return p.refuse(name, "this hides Go's own %s from the generated code", name.Name)
		}
	}
	return nil
}

// reliesOn reports whether the generated files use a name, or the rules for constants do.
func (p *Package) reliesOn(name string) bool {
	return name == "len" || name == "copy" || slices.ContainsFunc(p.files, func(file *ast.File) bool { return mentions(file, name) })
}

func mentions(file *ast.File, names ...string) bool {
	for n := range ast.Preorder(file) {
		if id, ok := n.(*ast.Ident); ok && slices.Contains(names, id.Name) {
			return true
		}
	}
	return false
}

// admitOwn checks a file of the user's, whatever its tags say. The user's files need not
// fit together, so it is checked beside the generated ones alone.
func (p *Package) admitOwn(name, text string) error {
	file, err := parse(p.fset, name, text, parser.PackageClauseOnly)
	if err != nil || file.Name.Name != p.Types.Name() {
		return err // nothing compiles two packages as one
	}
	if file, err = parse(p.fset, name, text, parser.ParseComments); err != nil {
		return err
	}
	if err := p.admit(file); err != nil {
		return err
	}
	if mentions(file, p.constantVariables()...) {
		return p.requireConstants(check(p.fset, append(slices.Clip(p.files), file), p.IntBits))
	}
	return nil
}
