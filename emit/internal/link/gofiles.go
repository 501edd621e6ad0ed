package link

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/token"
	"slices"
	"strings"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

// A goFile gathers the kept declarations of one file.
type goFile struct {
	topic               source.Topic
	constraint, comment string
	imports, decls      []string
}

// readingPlace orders the topics that share a file: the type first, then
// Inverse, and the arithmetic that all build on last.
func readingPlace(topic source.Topic) int {
	return map[source.Topic]int{"element": -2, source.Inverse: -1, source.Arith: 1}[topic]
}

// fileOf returns the topic that names a part's file. The smallest API has one
// file that every build has, and one of tests.
func fileOf(p *plan.Plan, part source.Part) source.Topic {
	switch {
	case p.Spec.API != spec.InverseAPI || p.Spec.Functions != nil || part.Constraint != "":
		return part.Topic
	case part.Topic.IsTest():
		return source.Inverse.Test()
	}
	return source.Inverse
}

// goFiles returns each file that keeps anything, or has the package comment.
func (prog *program) goFiles(p *plan.Plan, comment string) (files []File, err error) {
	list := []*goFile{{topic: fileOf(p, source.Part{Topic: "doc"}), comment: comment}}
	for _, part := range prog.parts {
		topic := fileOf(p, part.Part)
		i := slices.IndexFunc(list, func(f *goFile) bool { return f.topic == topic })
		if i < 0 {
			i, list = len(list), append(list, &goFile{topic: topic, constraint: part.Constraint})
		}
		list[i].add(part, p.API)
	}
	for _, f := range list {
		if f.decls == nil && f.comment == "" {
			continue
		}
		text, err := format.Source([]byte(f.text(p.Spec.Package)))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", f.topic, err)
		}
		files = append(files, File{string(f.topic) + ".go", text})
	}
	return files, nil
}

// add takes a part's kept declarations. Each comes with all the comments since
// the declaration before it.
func (f *goFile) add(part *parsedPart, api surface.Names) {
	start := part.lineEnd(part.tree.Decls[0].End())
	for _, outer := range part.tree.Decls[1:] {
		end := part.lineEnd(outer.End())
		var text strings.Builder
		kept, from := false, start
		for _, d := range part.decls {
			switch {
			case d.outer != outer:
			case d.kept:
				kept, f.imports = true, append(f.imports, d.imports...)
				if timing := timingComment(d, api); timing != "" {
					text.WriteString(part.text[from:part.lineStart(d.node)] + timing)
					from = part.lineStart(d.node)
				}
			case inGroup(outer):
				text.WriteString(part.text[from:part.lineStart(d.node)])
				from = part.lineEnd(d.node.End()) + 1
			}
		}
		if kept {
			f.decls = append(f.decls, text.String()+part.text[from:end])
		}
		start = end
	}
}

func inGroup(outer ast.Decl) bool {
	group, ok := outer.(*ast.GenDecl)
	return ok && group.Lparen.IsValid()
}

func (p *parsedPart) offset(pos token.Pos) int { return int(pos - p.tree.FileStart) }

// lineEnd returns the offset of the first newline from pos on.
func (p *parsedPart) lineEnd(pos token.Pos) int {
	return p.offset(pos) + strings.IndexByte(p.text[p.offset(pos):], '\n')
}

// lineStart returns the offset of the line where a function begins, or a member
// of a group with its comment.
func (p *parsedPart) lineStart(node ast.Node) int {
	pos := node.Pos()
	if spec, ok := node.(*ast.ValueSpec); ok && spec.Doc != nil {
		pos = spec.Doc.Pos()
	}
	return strings.LastIndexByte(p.text[:p.offset(pos)], '\n') + 1
}

func (f *goFile) text(pkg string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s%spackage %s\n\n", constraintLine(f.constraint), f.comment, pkg)
	switch paths := slices.Compact(slices.Sorted(slices.Values(f.imports))); len(paths) {
	case 0:
	case 1:
		fmt.Fprintf(&text, "import %q\n", paths[0])
	default:
		fmt.Fprintf(&text, "import (\n\"%s\"\n)\n", strings.Join(paths, "\"\n\""))
	}
	for _, decl := range f.decls {
		fmt.Fprintf(&text, "\n%s\n", decl)
	}
	return text.String()
}
