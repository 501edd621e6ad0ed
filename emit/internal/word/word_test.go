package word

import (
	"strings"
	"testing"

	"github.com/dave/jennifer/jen"
)

func body(fill func(*Block)) string {
	text := jen.Add(Config{W: 64}.Func("f.", Signature{Name: "f", Params: "x, y, z uint64"}, fill)).GoString()
	_, text, _ = strings.Cut(text, "{")
	return strings.Join(strings.Fields(strings.TrimSuffix(strings.TrimSpace(text), "}")), " ")
}

func TestRendering(t *testing.T) {
	x, y, z := Var("x"), Var("y"), Var("z")
	for want, fill := range map[string]func(*Block){
		"z = (x - (y - z)) * y": func(b *Block) { b.Set(z, x.Sub(y.Sub(z)).Mul(y)) },
		"z = (3 * x) ^ 2":       func(b *Block) { b.Set(z, Int(3).Mul(x).Xor(Int(2))) },
		"z -= x + y":            func(b *Block) { b.Set(z, z.Sub(x.Add(y))) },
		"z = z - x - y":         func(b *Block) { b.Set(z, z.Sub(x).Sub(y)) },

		// Constants fold.
		"z = x": func(b *Block) { b.Set(z, x.Mul(Const(1)).Add(y.And(Zero))) },
		"hi := x >> 32 z = hi": func(b *Block) {
			hi, _ := b.MulWide(Var("hi"), Var("lo"), Const(1<<32), x)
			b.Set(z, hi)
		},

		// Copies share a line, unless one reads what another wrote.
		"x, y = y, z z = x": func(b *Block) { b.Set(x, y); b.Set(y, z); b.Set(z, x) },

		// A copy that arithmetic comes down to goes, unless its source changes too soon.
		"z = x + y": func(b *Block) { b.Set(z, b.Keep(Var("t"), x).Add(y)) },
		"t := x x = y * y z = t + x": func(b *Block) {
			t := b.Keep(Var("t"), x)
			b.Set(x, y.Mul(y))
			b.Set(z, t.Add(x))
		},
		"s0, s1 := bits.Add64(x, y, 0) _, c := bits.Add64(x, z, 0) z = s0 + s1 + c": func(b *Block) {
			sum, _ := b.Add(Vars("s", 2), Num{x}, Num{y})
			_, carry := b.AddCarry(Discard, x, z, Zero)
			b.Set(z, sum[0].Add(sum[1]).Add(carry))
		},

		// go vet refuses a limb that is assigned to itself.
		"z[1] = x": func(b *Block) { b.Store(z.Limbs(2), Num{z.At(Zero), x}) },

		// What nothing reads is dropped.
		"_, c := bits.Add64(x, y, 0) z = c": func(b *Block) {
			b.Let("c", x)
			_, carry := b.AddCarry(Var("sum"), x, y, Zero)
			b.Set(z, carry)
		},

		// A nested block assigns to outer variables, and never shadows them.
		"t := x for i := 0; i < y; i++ { var c uint64 t, c = bits.Add64(t, x, 0) z += c }": func(b *Block) {
			sum := b.Let("t", x)
			b.Count(Zero, y, func(b *Block, _ Expr) {
				_, carry := b.AddCarry(sum, sum, x, Zero)
				b.Set(z, z.Add(carry))
			})
		},
	} {
		if got := body(fill); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
