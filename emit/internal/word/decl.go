package word

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"
)

// A Signature is a function's head. Params and Results are as Go spells them.
type Signature struct {
	Receiver string // a name, for a method
	Of       string // the type that it points to, unless that is Element
	Name     string
	Params   string
	Results  string
}

// namesIn returns the named variables in a list such as "x, y *Element, n int".
func namesIn(list string) (vars []Expr) {
	if !strings.Contains(list, " ") {
		return nil
	}
	for item := range strings.SplitSeq(list, ",") {
		vars = append(vars, Var(strings.Fields(item)[0]))
	}
	return vars
}

// Head returns the signature as a declaration without a body.
func (s Signature) Head() *jen.Statement {
	head := jen.Func()
	if s.Receiver != "" {
		head.Params(jen.Id(s.Receiver).Op("*").Id(cmp.Or(s.Of, "Element")))
	}
	head.Id(s.Name).Params(jen.Op(s.Params))
	if s.Results != "" {
		head.Params(jen.Op(s.Results))
	}
	return head
}

// documented puts a comment before a declaration.
func documented(doc string, decl jen.Code) jen.Code {
	return jen.Comment(Comment(doc)).Line().Add(decl)
}

// Func returns a function whose statements fill writes.
func (c Config) Func(doc string, sig Signature, fill func(b *Block)) jen.Code {
	outer := scope{sig.Receiver: true}
	for _, v := range slices.Concat(namesIn(sig.Params), namesIn(sig.Results)) {
		outer[v.name] = true
	}
	body := &Block{Config: c}
	fill(body)
	return documented(doc, sig.Head().Block(body.render(outer)...))
}

// Array returns a package-level variable of type typ that holds the words.
func (c Config) Array(doc, name, typ string, words []uint64) jen.Code {
	return documented(doc, jen.Var().Id(name).Op("=").Id(typ).Op(c.Hex(words)))
}

// Hex spells words as the braces of a composite literal.
func (c Config) Hex(words []uint64) string {
	var text strings.Builder
	perLine := 256 / c.W
	wraps := len(words) > perLine+1
	for i, w := range words {
		if i%perLine == 0 && wraps {
			text.WriteString("\n")
		}
		fmt.Fprintf(&text, "%#0*x, ", c.W/4, w)
	}
	if wraps {
		text.WriteString("\n")
	}
	return "{" + text.String() + "}"
}
