package link

import (
	"go/ast"
	"strings"

	"github.com/invgen/invgen/emit/internal/word"
	"github.com/invgen/invgen/internal/surface"
)

// timingComment returns the lines that end an exported function's comment, and
// say whether it is constant-time. It is empty for any other declaration.
func timingComment(d *decl, api surface.Names) string {
	name, _ := api.Find(d.ids[0])
	fn, isFunc := d.node.(*ast.FuncDecl)
	if !isFunc || name.Timing.Sentence == "" {
		return ""
	}
	lines := word.Comment(name.Timing.Sentence) + "\n"
	if strings.Contains(fn.Doc.Text(), "\n\n") || strings.Contains(name.Timing.Sentence, "\n") {
		return "//\n" + lines
	}
	return lines
}
