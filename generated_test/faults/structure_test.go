package faults

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
)

// A span is where a statement stands in a file's text.
type span struct{ from, to int }

// A restructurer lists the faults in the structure of one file, and gives each its text.
type restructurer struct {
	name, text string
	all        *[]*fault
	texts      map[*fault]func() string
}

// structureFaults is textFaults for faults that drop, repeat or move whole statements.
func structureFaults(t *testing.T, files []emit.File, build string, texts map[*fault]func() string) (all []*fault) {
	if build == "purego" {
		code, _, _ := sortFiles(t, files)
		for _, file := range code.files {
			for _, decl := range file.tree.Decls {
				if fn, ok := decl.(*ast.FuncDecl); ok {
					restructurer{file.name, file.text, &all, texts}.function(code, fn)
				}
			}
		}
		return all
	}
	for _, f := range files {
		if strings.HasSuffix(f.Name, build+".s") && !strings.Contains(f.Name, "_cpu_") {
			restructurer{f.Name, string(f.Data), &all, texts}.assembly()
		}
	}
	return all
}

// add notes a fault that puts other text in the place of a span.
func (r restructurer) add(k kind, owner string, at span, instead string) {
	f := &fault{kind: k, file: r.name, line: 1 + strings.Count(r.text[:at.from], "\n"), owner: owner + ", " + string(k), text: instead}
	*r.all, r.texts[f] = append(*r.all, f), func() string { return r.text[:at.from] + instead + r.text[at.to:] }
}

// sequence adds the faults of statements that follow each other.
func (r restructurer) sequence(owner string, list []span) {
	for i, s := range list {
		text := r.text[s.from:s.to]
		r.add(droppedStatement, owner, s, "")
		r.add(repeatedStatement, owner, s, text+"; "+text)
		for k, distance := range []int{1, 3} {
			if i+distance < len(list) {
				after := span{list[i+1].from, list[i+distance].to}
				r.add([]kind{swappedStatements, movedStatement}[k], owner, span{s.from, after.to}, r.text[after.from:after.to]+"; "+text)
			}
		}
	}
}

// assembly takes each line of instructions or of macros for a statement.
func (r restructurer) assembly() {
	var list []span
	owner, offset := "", 0
	for line := range strings.Lines(r.text) {
		code := strings.TrimRight(line, "; \\\n")
		switch {
		case strings.HasPrefix(line, "TEXT") || strings.HasPrefix(line, "#define"):
			r.sequence(owner, list)
			owner, list = strings.Fields(line)[1], nil
		case strings.HasPrefix(line, "\t") && !strings.Contains(line, "/*") && !strings.Contains(line, "//"):
			list = append(list, span{offset + 1, offset + len(code)})
		}
		offset += len(line)
	}
	r.sequence(owner, list)
}

func (r restructurer) function(p *goPackage, fn *ast.FuncDecl) {
	spans := func(block *ast.BlockStmt) (list []span) {
		for _, s := range block.List {
			list = append(list, span{p.offset(s.Pos()), p.offset(s.End())})
		}
		return list
	}
	for n := range ast.Preorder(fn) {
		switch n := n.(type) {
		case *ast.BlockStmt:
			r.sequence(fn.Name.Name, spans(n))
		case *ast.ForStmt:
			if init, ok := n.Init.(*ast.AssignStmt); ok {
				r.turns(fn.Name.Name, types.ExprString(init.Lhs[0]), spans(n.Body), twins(p, n.Body))
			}
		case *ast.RangeStmt:
			if counter := types.ExprString(n.Key); counter != "_" {
				r.turns(fn.Name.Name, counter, spans(n.Body), twins(p, n.Body))
			}
		}
	}
}

// turns adds the faults that show only in the second turn of a loop.
func (r restructurer) turns(owner, counter string, body []span, pairs [][2]string) {
	for _, s := range body {
		text := r.text[s.from:s.to]
		r.add(skippedTurn, owner, s, fmt.Sprintf("if %s != 1 { %s }", counter, text))
		r.add(doubledTurn, owner, s, fmt.Sprintf("%s; if %s == 1 { %[1]s }", text, counter))
	}
	last := body[len(body)-1]
	for _, pair := range pairs {
		r.add(swappedInTurn, owner, span{last.to, last.to}, fmt.Sprintf("; if %s == 1 { %s, %s = %[3]s, %[2]s }", counter, pair[0], pair[1]))
	}
}

// twins returns pairs of variables or fields that have one type, among those that a loop's
// body uses and that outlive a turn.
func twins(p *goPackage, body *ast.BlockStmt) (pairs [][2]string) {
	var names []string
	last := map[string]string{} // by type
	note := func(name string, t types.Type) {
		if !slices.Contains(names, name) {
			if other := last[t.String()]; other != "" {
				pairs = append(pairs, [2]string{other, name})
			}
			names, last[t.String()] = append(names, name), name
		}
	}
	for n := range ast.Preorder(body) {
		id, _ := n.(*ast.Ident)
		v, ok := p.info.Uses[id].(*types.Var)
		if !ok || v.IsField() || v.Kind() == types.PackageVar || v.Pos() > body.Pos() {
			continue
		}
		note(v.Name(), v.Type())
		if fields, ok := v.Type().Underlying().(*types.Struct); ok {
			for field := range fields.Fields() {
				note(v.Name()+"."+field.Name(), field.Type())
			}
		}
	}
	return pairs
}
