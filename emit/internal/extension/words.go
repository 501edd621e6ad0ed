package extension

import (
	"slices"

	"github.com/invgen/invgen/emit/internal/formula"
	"github.com/invgen/invgen/emit/internal/word"
)

// onWords writes a method for a small prime. Each value is a uint64.
func (w *writer) onWords(b *word.Block, m method) {
	convert := func(typ string, v word.Expr) word.Expr {
		if w.W == 64 {
			return v
		}
		return word.Call(typ, v)
	}
	assign := func(targets, values []word.Expr) { b.SetAll(targets, values...) }
	load := func(name string, operand []word.Expr) []word.Expr {
		var limbs []word.Expr
		for _, c := range operand {
			limbs = append(limbs, convert("uint64", c.At(word.Zero)))
		}
		vars := word.Vars(name, len(operand))
		inLines(vars, limbs, assign)
		return vars
	}
	operands := [...][]word.Expr{formula.First: load("x", m.first), formula.Second: load("y", m.second)}
	value := func(v formula.Value) word.Expr {
		switch v.Source {
		case formula.Constant:
			return word.Const(w.scaled(m.Constants[v.Index]).Uint64())
		case formula.Result:
			return result(v.Index)
		}
		return operands[v.Source][v.Index]
	}
	reduced := func(part formula.Part) word.Expr {
		if part.Products == nil {
			return value(part.Value)
		}
		sum := word.Zero
		for _, t := range part.Products {
			x := value(t.X)
			if t.Minus {
				x = word.Var("modulusWord").Sub(x)
			}
			sum = sum.Add(x.Mul(value(t.Y)))
		}
		return word.Call("reduceSum", sum)
	}

	each(b, m.Program, func(result word.Expr, s formula.Sum) {
		// A line has one reduction, or else a few values.
		sum, length := word.Zero, 0
		for i, part := range s.Parts(w.plan.Sums.Together) {
			if length+len(part.Products)+1 > perLine+2 && i > 0 {
				sum, length = b.Set(result, sum), 1
			}
			switch length += len(part.Products) + 1; {
			case part.Minus:
				sum = word.Call("subReduced", sum, reduced(part))
			case i > 0:
				sum = word.Call("addReduced", sum, reduced(part))
			default:
				sum = reduced(part)
			}
		}
		b.Set(result, sum)
	})
	var limbs, values []word.Expr
	for i, v := range m.Outputs {
		limbs, values = append(limbs, m.outputs[i].At(word.Zero)), append(values, convert(w.Word(), value(v)))
	}
	b.Gap()
	inLines(slices.Clip(limbs), values, assign)
}
