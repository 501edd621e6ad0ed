package word

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"
)

// A Block is a list of statements under construction.
type Block struct {
	Config
	stmts []stmt
}

// Config says how a Block spells its arithmetic.
type Config struct {
	W      int  // bits in a word
	Unroll bool // whether Each writes its loop out
}

// Word returns the name of the unsigned word type.
func (c Config) Word() string { return fmt.Sprint("uint", c.W) }

// Signed returns the name of the signed word type.
func (c Config) Signed() string { return fmt.Sprint("int", c.W) }

// A stmt is an assignment if it has targets, and otherwise fixed code, which
// may be the head of a nested block.
type stmt struct {
	targets, values []Expr
	copies          bool // whether it is a copy of one word that Keep made

	code     jen.Code
	body     *Block
	reads    []string
	declares []string
}

func (b *Block) fixed(code jen.Code, reads ...Expr) {
	b.stmts = append(b.stmts, stmt{code: code, reads: readsOf(reads)})
}

// Set assigns value to target, declaring a new variable if need be, and
// returns the target. Values must be free of side effects: an assignment to
// a variable of this block is dropped if nothing reads it.
func (b *Block) Set(target, value Expr) Expr {
	if target.name == "" || target.name != value.name {
		b.SetAll([]Expr{target}, value)
	}
	return target
}

// Let is Set for the variable with this name.
func (b *Block) Let(name string, value Expr) Expr { return b.Set(Var(name), value) }

// SetAll assigns values, or the results of one call, to targets at once.
func (b *Block) SetAll(targets []Expr, values ...Expr) {
	b.stmts = append(b.stmts, stmt{targets: targets, values: values})
}

// Declare declares variables of one type, with its zero value.
func (b *Block) Declare(typ string, vars ...Expr) {
	b.stmts = append(b.stmts, stmt{code: jen.Var().List(codesOf(vars)...).Id(typ), declares: readsOf(vars)})
}

// Do evaluates a call for its effect.
func (b *Block) Do(call Expr) { b.fixed(call.code, call) }

// PanicIfNil reads through a pointer to an array, and says why in a comment.
func (b *Block) PanicIfNil(why string, pointer Expr) {
	b.fixed(jen.Id("_").Op("=").Add(pointer.At(Zero).code).Comment(why), pointer)
}

// Return returns the values.
func (b *Block) Return(values ...Expr) { b.fixed(jen.Return(codesOf(values)...), values...) }

// Gap leaves an empty line, unless the block is empty.
func (b *Block) Gap() {
	if len(b.stmts) > 0 {
		b.fixed(jen.Empty())
	}
}

// Comment starts a paragraph with a comment.
func (b *Block) Comment(format string, args ...any) {
	b.Gap()
	b.fixed(jen.Comment(Comment(fmt.Sprintf(format, args...))))
}

// Comment puts slashes before each line of a text, as gofmt would have them.
func Comment(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.Replace(strings.TrimSpace("// "+line), "// \t", "//\t", 1)
	}
	return strings.Join(lines, "\n")
}

// nest adds a block under a head, which reads these expressions.
func (b *Block) nest(head jen.Code, fill func(*Block), reads ...Expr) {
	body := &Block{Config: b.Config}
	fill(body)
	b.stmts = append(b.stmts, stmt{code: head, body: body, reads: append(readsOf(reads), body.mentions()...)})
}

// If runs then when cond holds.
func (b *Block) If(cond Expr, then func(*Block)) { b.nest(jen.If(cond.code), then, cond) }

// Count runs body in a loop, for i from first up to but not including end.
func (b *Block) Count(first, end Expr, body func(b *Block, i Expr)) {
	i := Var("i")
	head := jen.For(jen.Id("i").Op(":=").Add(first.code), i.Lt(end).code, jen.Id("i").Op("++"))
	b.nest(head, func(b *Block) { body(b, i) }, first, end)
}

// Each is Count, but written out where the configuration says so. Variables
// that pass from one turn to the next must be declared before it.
func (b *Block) Each(first, end int, body func(b *Block, i Expr)) {
	if !b.Unroll {
		b.Count(Int(first), Int(end), body)
		return
	}
	for i := first; i < end; i++ {
		body(b, Int(i))
	}
}
