package faults

import (
	"fmt"
	"go/ast"
	"go/token"
	"strings"
)

// A spoiler says how to make one kind of fault in Go.
type spoiler struct {
	function string // of testdata/planted.go.txt, which makes it when it is chosen
	format   string // of the site's text and type, which makes it for good
}

var (
	zeroed   = spoiler{"plantedZero", "(%[2]s(%[1]s) & 0)"}
	spoilers = map[kind]spoiler{
		droppedCarry: zeroed, droppedTerm: zeroed, maskNeverSet: zeroed,

		maskAlwaysSet:     {"plantedOnes", "(%[2]s(%[1]s)&0 | ^%[2]s(0))"},
		swappedMask:       {"plantedComplement", "(^%[2]s(%[1]s))"},
		wrongConstant:     {"plantedNeighbour", "((%[1]s) ^ 1)"},
		conditionAlways:   {"plantedTrue", "(true || %[1]s)"},
		conditionNever:    {"plantedFalse", "(false && (%[1]s))"},
		reversedCondition: {"plantedNot", "!(%[1]s)"},
		droppedStep:       {format: "if false { %[1]s }"},
	}
)

// written returns a file's text with one fault written into it.
func (p *goPackage) written(file *goFile, s *goSite) string {
	from, to := p.offset(s.node.Pos()), p.offset(s.node.End())
	return file.text[:from] + fmt.Sprintf(spoilers[s.kind].format, file.text[from:to], s.typ) + file.text[to:]
}

// A goEdit is a fault that is written out, as the whole body of its function.
type goEdit struct {
	fault
	function *ast.FuncDecl
	body     string
}

// addEdit makes a fault of the first function that has the old text, if there is one.
func (p *goPackage) addEdit(old, instead string) *fault {
	for _, file := range p.files {
		for _, decl := range file.tree.Decls {
			fn, ok := decl.(*ast.FuncDecl)
			if !ok || fn.Body == nil {
				continue
			}
			if before, after, ok := strings.Cut(file.text[p.offset(fn.Body.Pos()):p.offset(fn.Body.End())], old); ok {
				line := p.fset.Position(fn.Body.Pos() + token.Pos(len(before))).Line
				e := &goEdit{fault{kind: edited, file: file.name, line: line, owner: fn.Name.Name, text: instead}, fn, before + instead + after}
				file.edits = append(file.edits, e)
				return &e.fault
			}
		}
	}
	return nil
}

// wrapping returns the text to put around the site.
func (s *goSite) wrapping() (before, after string) {
	switch {
	case s.kind == droppedStep: // a call, since the step may stand in the header of an if or a for
		return fmt.Sprintf("func() { if plantedFault != %d { ", s.id), " } }()"
	case s.typ != "":
		return fmt.Sprintf("%s[%s](%d, ", spoilers[s.kind].function, s.typ, s.id), ")"
	default:
		return fmt.Sprintf("%s(%d, ", spoilers[s.kind].function, s.id), ")"
	}
}

// plant returns the file with its numbered faults. A function keeps its sound
// body too, so that only the one with the chosen fault slows down.
func (p *goPackage) plant(file *goFile, copies []asmCopy) string {
	var out strings.Builder
	done := 0
	for _, decl := range file.tree.Decls {
		from, to := p.offset(decl.Pos()), p.offset(decl.End())
		out.WriteString(file.text[done:from])
		done = to

		fn, ok := decl.(*ast.FuncDecl)
		switch {
		case !ok:
			text, _, _ := p.spoil(file, decl)
			out.WriteString(text)
		case fn.Body == nil:
			out.WriteString(dispatch(fn, file.text[from:to], copies))
		default:
			body := p.offset(fn.Body.Lbrace) + 1
			out.WriteString(file.text[from:body])
			if text, first, last := p.spoil(file, fn.Body); first != 0 {
				out.WriteString(diversion(fn, text, first, last))
			}
			for _, e := range file.edits {
				if e.function == fn {
					out.WriteString(diversion(fn, e.body, e.id, e.id))
				}
			}
			out.WriteString(file.text[body:to])
		}
	}
	return out.String() + file.text[done:]
}

// diversion returns a statement that runs another body of fn under the faults in a range.
func diversion(fn *ast.FuncDecl, body string, first, last int) string {
	if fn.Type.Results == nil {
		body = "{" + body + "; return }"
	}
	return fmt.Sprintf("\nif plantedAmong(%d, %d) %s\n", first, last, body)
}

// spoil returns a node's text with its faults, and the range of their numbers.
func (p *goPackage) spoil(file *goFile, node ast.Node) (text string, first, last int) {
	var inside []*goSite
	for _, s := range file.sites {
		if s.id != 0 && node.Pos() <= s.node.Pos() && s.node.End() <= node.End() {
			inside = append(inside, s)
		}
	}
	if inside != nil {
		first, last = inside[0].id, inside[len(inside)-1].id
	}
	opening, closing := map[int]string{}, map[int]string{}
	for _, s := range inside {
		before, after := s.wrapping()
		from, to := p.offset(s.node.Pos()), p.offset(s.node.End())
		opening[from] += before
		closing[to] = after + closing[to]
	}
	var out strings.Builder
	for i := p.offset(node.Pos()); i < p.offset(node.End()); i++ {
		out.WriteString(opening[i] + file.text[i:i+1] + closing[i+1])
	}
	return out.String(), first, last
}

// dispatch replaces the declaration of an assembly function by those of its
// copies, and by a function that calls the one with the chosen fault.
func dispatch(fn *ast.FuncDecl, declaration string, copies []asmCopy) string {
	name := fn.Name.Name
	var args []string
	for _, field := range fn.Type.Params.List {
		for _, arg := range field.Names {
			args = append(args, arg.Name)
		}
	}
	var declarations, cases, verb, otherwise string
	if fn.Type.Results != nil {
		verb, otherwise = "return ", "default:\npanic(\"no copy has the fault\")\n"
	}
	for _, c := range copies {
		if c.has(name) {
			declarations += strings.Replace(declaration, name, name+c.suffix, 1) + "\n\n//go:noescape\n"
			cases += fmt.Sprintf("case %s:\n%s%s%s(%s)\n", c.condition, verb, name, c.suffix, strings.Join(args, ", "))
		}
	}
	if cases == "" {
		return declaration
	}
	return strings.TrimSuffix(declarations, "//go:noescape\n") + declaration + " {\nswitch {\n" + cases + otherwise + "}\n}"
}
