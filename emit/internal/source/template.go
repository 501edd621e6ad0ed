package source

import (
	"fmt"
	"io/fs"
	"math/big"
	"path"
	"strings"
	"sync"
	"text/template"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/word"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/templates"
)

var funcs = template.FuncMap{
	"bounds":  func(bs plan.Bounds) string { return comment(bs.Paragraphs()) },
	"comment": comment,
	"join":    strings.Join,
	"double":  func(n int) int { return 2 * n },
	"power":   plan.SpellPower,
	"hex":     func(x *big.Int) string { return x.Text(16) },
}

// parsed has the templates of each kind of modulus.
var parsed = map[surface.Kind]func() (*template.Template, error){
	surface.Fixed:   sync.OnceValues(func() (*template.Template, error) { return parse(templates.Files, surface.Fixed) }),
	surface.Runtime: sync.OnceValues(func() (*template.Template, error) { return parse(templates.Files, surface.Runtime) }),
}

// parse reads the shared templates and those of one kind. None may replace another.
func parse(files fs.FS, kind surface.Kind) (*template.Template, error) {
	set := template.New("").Funcs(funcs)
	for _, folder := range []string{"shared", "tests/shared", string(kind), "tests/" + string(kind)} {
		names, _ := fs.Glob(files, folder+"/*.tmpl") // the pattern is well formed
		for _, name := range names {
			file, err := template.New(path.Base(name)).Funcs(funcs).ParseFS(files, name)
			if err != nil {
				return nil, err
			}
			for _, t := range file.Templates() {
				if set.Lookup(t.Name()) != nil {
					return nil, fmt.Errorf("%s defines the template %s a second time", name, t.Name())
				}
				if _, err := set.AddParseTree(t.Name(), t.Tree); err != nil {
					return nil, err
				}
			}
		}
	}
	return set, nil
}

// Template expands the Go template with this name for a plan.
func Template(name string, p *plan.Plan) Text { return Expand(name+".go", View{p}) }

// HasTemplate reports whether the plan's kind of modulus has a Go template with this name.
func HasTemplate(name string, p *plan.Plan) bool {
	set, err := View{p}.templates()
	return err == nil && set.Lookup(name+".go.tmpl") != nil
}

func (v View) templates() (*template.Template, error) { return parsed[surface.KindOf(v.Spec)]() }

// A Viewer is a View, or a struct that embeds one to say more than a plan does.
type Viewer interface {
	templates() (*template.Template, error)
}

// Expand expands the template that gives a file of this name.
func Expand(file string, view Viewer) Text {
	set, err := view.templates()
	if err != nil {
		return Text{Err: err}
	}
	var text strings.Builder
	err = set.ExecuteTemplate(&text, file+".tmpl", view)
	return Text{text.String(), err}
}

// comment puts slashes after each newline of a text that continues a comment.
func comment(text string) string {
	first, rest, more := strings.Cut(text, "\n")
	if !more {
		return first
	}
	return first + "\n" + word.Comment(rest)
}
