package link

import (
	"go/ast"
	"go/token"
	"maps"
	"slices"
	"strings"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
	"github.com/invgen/invgen/internal/surface"
)

// hideUnasked gives each exported function that the API lacks its inner name, wherever it
// is declared or used. So one function may call another that a list leaves out, and an
// exponent may take that one's name.
func hideUnasked(p *plan.Plan, parts []source.Part) ([]source.Part, error) {
	prog, err := parse(slices.DeleteFunc(slices.Clone(parts), func(part source.Part) bool { return part.Verbatim }))
	if err != nil {
		return nil, err
	}
	hidden := func(d *decl) bool {
		_, isFunc := d.node.(*ast.FuncDecl)
		return isFunc && !d.test && d.exported() && !p.API.Declares(d.ids[0])
	}
	names := map[token.Pos]string{}
	for _, build := range builds(p.Gates()) {
		g := prog.resolve(build.tags)
		for id, d := range g.uses {
			if hidden(d) {
				names[id.Pos()] = id.Name
			}
		}
		for _, d := range slices.DeleteFunc(g.decls, func(d *decl) bool { return !hidden(d) }) {
			fn := d.node.(*ast.FuncDecl)
			names[fn.Name.Pos()] = fn.Name.Name
			if strings.HasPrefix(fn.Doc.Text(), fn.Name.Name+" ") {
				names[fn.Doc.Pos()+token.Pos(len("// "))] = fn.Name.Name
			}
		}
	}
	places, rest := slices.Sorted(maps.Keys(names)), prog.parts
	parts = slices.Clone(parts)
	for i := range parts {
		if parts[i].Verbatim {
			continue
		}
		part := rest[0]
		var text strings.Builder
		from := len(opening)
		for ; len(places) > 0 && places[0] < part.tree.FileEnd; places = places[1:] {
			name, at := names[places[0]], part.offset(places[0])
			text.WriteString(part.text[from:at] + surface.Inner(name))
			from = at + len(name)
		}
		parts[i].Go, rest = text.String()+part.text[from:], rest[1:]
	}
	return parts, nil
}
