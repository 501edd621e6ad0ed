package asm

import "fmt"

// A Writer builds a [File], from the top down.
type Writer struct {
	file File
	body *[]Statement // of the function or macro that is being written
}

// NewWriter starts a file.
func NewWriter(set *InstructionSet) *Writer { return &Writer{file: File{set: set}} }

// Finish returns the file.
func (w *Writer) Finish(topic string) File {
	w.file.Topic = topic
	return w.file
}

// Doc starts a paragraph of the file with a comment. If names are then defined,
// the comment is printed only where one of them is.
func (w *Writer) Doc(text string) {
	w.file.paragraphs = append(w.file.paragraphs, paragraph{doc: text})
}

// Docf is Doc with a format.
func (w *Writer) Docf(format string, args ...any) { w.Doc(fmt.Sprintf(format, args...)) }

func (w *Writer) define(d definition) {
	last := &w.file.paragraphs[len(w.file.paragraphs)-1]
	last.definitions = append(last.definitions, d)
}

// Name gives an operand a name, in the paragraph that Doc started.
func (w *Writer) Name(name string, o Operand) Operand {
	a := &alias{name, o}
	w.define(a)
	return a
}

// Constant gives an integer a name, in the paragraph that Doc started.
func (w *Writer) Constant(name string, value int) Expr {
	c := &Constant{name, value}
	w.define(c)
	return c
}

// Table defines read-only data.
func (w *Writer) Table(doc, name string, words []uint64) *Table {
	t := &Table{name, words}
	w.Doc(doc)
	w.define(t)
	return t
}

// Macro defines a macro of the statements that body writes. Its comment is its
// name followed by doc.
func (w *Writer) Macro(doc, name string, params []Param, body func()) *Macro {
	m, outer := &Macro{name: name, params: params}, w.body
	w.body = &m.body
	body()
	w.body = outer
	w.Doc(name + " " + doc)
	w.define(m)
	return m
}

// Func starts a function, to which later statements belong. Its comment is its
// declaration in Go, and then its name followed by doc.
func (w *Writer) Func(fn Func, frameBytes int, doc string) {
	f := &Function{Func: fn, frameBytes: frameBytes}
	w.Docf("%v\n\n%s %s", f, fn.Name, doc)
	w.define(f)
	w.file.Funcs, w.body = append(w.file.Funcs, f), &f.body
}

// Op writes an instruction. Operands are in Go's order, the destination last.
func (w *Writer) Op(op *Opcode, operands ...Operand) { w.write(Instruction{op, operands}) }

// Use writes a use of a macro.
func (w *Writer) Use(m *Macro, args ...Value) { w.write(m.With(args...)) }

// Uses writes uses of macros, one after the other.
func (w *Writer) Uses(uses ...Use) {
	for _, u := range uses {
		w.write(u)
	}
}

// Label marks the next instruction as the target of jumps.
func (w *Writer) Label(l Label) { w.write(l) }

// Comment starts a paragraph of statements with a comment.
func (w *Writer) Comment(text string) { w.write(comment(text)) }

// Commentf is Comment with a format.
func (w *Writer) Commentf(format string, args ...any) { w.Comment(fmt.Sprintf(format, args...)) }

func (w *Writer) write(s Statement) { *w.body = append(*w.body, s) }
