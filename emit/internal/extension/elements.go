package extension

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/formula"
	"github.com/invgen/invgen/emit/internal/word"
)

// termsPerLine is the most calls in one chain.
const termsPerLine = 3

// onElements writes a method for any prime. Each value is an Element, and each term a call.
func (w *writer) onElements(b *word.Block, m method) {
	value := func(v formula.Value) word.Expr {
		switch v.Source {
		case formula.Constant:
			return word.Var(w.tableName()).At(word.Int(w.place(m.Constants[v.Index])))
		case formula.Result:
			return result(v.Index)
		case formula.Second:
			return m.second[v.Index]
		}
		return m.first[v.Index]
	}
	for line := range slices.Chunk(word.Vars("t", len(m.Sums)), 4*perLine) {
		b.Declare("Element", line...)
	}
	each(b, m.Program, func(result word.Expr, s formula.Sum) {
		verb := "set" // a sum that starts with a negative term starts from 0
		for line := range slices.Chunk(s.Parts(1), termsPerLine) {
			chain := result
			for _, part := range line {
				if part.Minus {
					verb = "sub"
				}
				if t := part.Products; t != nil {
					chain = chain.Method(verb+"Product", value(t[0].X).Addr(), value(t[0].Y).Addr())
				} else {
					chain = chain.Method(verb+"Term", value(part.Value).Addr())
				}
				verb = "add"
			}
			b.Do(chain)
		}
	})
	var values []word.Expr
	for _, v := range m.Outputs {
		values = append(values, value(v))
	}
	b.Gap()
	inLines(m.outputs, values, func(targets, values []word.Expr) { b.SetAll(targets, values...) })
}

func (w *writer) tableName() string { return "constantsOf" + w.Name }

// place returns the index of a constant in the table, and adds it if it is new.
func (w *writer) place(c *big.Int) int {
	i := slices.IndexFunc(w.table, func(known *big.Int) bool { return known.Cmp(c) == 0 })
	if i < 0 {
		i, w.table = len(w.table), append(w.table, c)
	}
	return i
}

func (w *writer) constants() jen.Code {
	rows := jen.Line()
	for i, c := range w.table {
		remark := fmt.Sprint(i)
		if small := w.Centred(c); small.IsInt64() {
			remark += fmt.Sprint(": ", small)
		}
		rows.Op(w.Hex(w.plan.Words(w.scaled(c))) + ",").Comment(remark).Line()
	}
	doc := fmt.Sprintf("%s has the constants of those methods, each times the scale.", w.tableName())
	return jen.Comment(doc).Line().Var().Id(w.tableName()).Op("=").Index(jen.Lit(len(w.table))).Id("Element").Op("{").Add(rows).Op("}")
}
