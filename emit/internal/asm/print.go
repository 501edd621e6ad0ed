package asm

import (
	"fmt"
	"strings"
)

// A printer gathers the lines of a file.
type printer struct{ lines []string }

func printFile(includes []string, paragraphs []paragraph) string {
	p := new(printer)
	for _, name := range includes {
		p.line(`#include "` + name + `"`)
	}
	for _, par := range paragraphs {
		p.gap()
		p.comment("", par.doc)
		for _, d := range par.definitions {
			d.print(p)
		}
	}
	return strings.Join(p.lines, "\n") + "\n"
}

func (p *printer) line(text string) { p.lines = append(p.lines, text) }

// gap leaves one empty line, except after a label or the head of a function.
func (p *printer) gap() {
	if n := len(p.lines); n > 0 {
		if last := p.lines[n-1]; last != "" && !strings.HasSuffix(last, ":") && !strings.HasPrefix(last, "TEXT") {
			p.line("")
		}
	}
}

func (p *printer) comment(indent, text string) {
	for line := range strings.Lines(text) {
		p.line(indent + strings.Replace(strings.TrimSpace("// "+line), "// \t", "//\t", 1))
	}
}

func (a *alias) print(p *printer)    { p.line(fmt.Sprintf("#define %s %v", a.name, a.operand)) }
func (c *Constant) print(p *printer) { p.line(fmt.Sprintf("#define %s %d", c.name, c.value)) }

func (t *Table) print(p *printer) {
	for i, word := range t.Words() {
		p.line(fmt.Sprintf("DATA %v/8, $%#016x", word, t.words[i]))
	}
	p.line(fmt.Sprintf("GLOBL %v(SB), RODATA|NOPTR, $%d", t, 8*len(t.words)))
}

func (m *Macro) print(p *printer) {
	p.line(fmt.Sprintf(`#define %v \`, m))
	for _, s := range shareLines(m.body) {
		switch s := s.(type) {
		case comment:
			for line := range strings.Lines(strings.ReplaceAll(string(s), "\n\n", "\n")) {
				p.line("\t/* " + strings.TrimSpace(line) + ` */ \`)
			}
		case Label:
			p.line(s.String() + `: \`)
		default:
			p.line("\t" + s.String() + `; \`)
		}
	}
	last := &p.lines[len(p.lines)-1]
	*last = strings.TrimRight(*last, `; \`)
}

func (f *Function) print(p *printer) {
	p.line(fmt.Sprintf("TEXT ·%s(SB), 0, $%d-%d", f.Name, f.frameBytes, 8*(len(f.Params)+len(f.Results))))
	for _, s := range shareLines(f.body) {
		switch s := s.(type) {
		case comment:
			p.gap()
			p.comment("\t", string(s))
		case Label:
			p.gap()
			p.line(s.String() + ":")
		default:
			p.line("\t" + s.String())
		}
	}
}

// A line of uses holds this many at most, and this many characters.
const maxUsesOnLine, maxLineOfUses = 5, 80

// A lineOfUses is several uses of one macro.
type lineOfUses []Use

func (l lineOfUses) String() string { return join(l, "; ") }

// shareLines returns statements as they are printed: uses of the same macro that
// follow one another share a line.
func shareLines(body []Statement) (lines []fmt.Stringer) {
	var open lineOfUses // the last line, if it is one of these
	for _, s := range body {
		u, isUse := s.(Use)
		switch {
		case !isUse:
			open, lines = nil, append(lines, s)
		case open.takes(u):
			open = append(open, u)
			lines[len(lines)-1] = open
		default:
			open = lineOfUses{u}
			lines = append(lines, open)
		}
	}
	return lines
}

func (l lineOfUses) takes(u Use) bool {
	return len(l) > 0 && len(l) < maxUsesOnLine && l[0].macro == u.macro && len(l.String()+"; "+u.String()) <= maxLineOfUses
}
