package emit

import (
	"fmt"
	"math/big"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/word"
)

// evenSplit is auto's method for an even modulus that is no power of two.
var evenSplit = &algorithm{
	Algorithm: Algorithm{Name: "safegcd+hensel", Moduli: "even", ConstantTime: true},
	write:     writeEvenSplit,
}

func writeEvenSplit(j *job) error {
	r := j.ring
	k, q := r.Twos()
	j.writeInverse("evenInverse", "evenInverseVarTime")
	j.constant("twosPart", fmt.Sprintf("is 2^%d, the largest power of two in m.", k), plan.Pow2(k))
	j.constant(j.oddPartName(), "is the rest of m.", q)
	j.constant("twosBasis", "is 1 modulo that power of two, and 0 modulo the odd part of m.", basis(r, plan.Pow2(k)))
	j.constant("oddBasis", "is the other way round.", basis(r, q))

	for _, form := range []struct{ name, divsteps, doc string }{
		{"evenInverse", "safegcd", fmt.Sprintf("sets z to the inverse of x, or to 0. With m = 2^%d·q, it inverts\nmodulo each part and joins the results.", k)},
		{"evenInverseVarTime", "safegcdVarTime", "is the same, with divsteps that stop early."},
	} {
		j.addMethod("inverse", form.name, form.doc, func(b *word.Block) {
			odd := word.Var("odd")
			b.Declare("Element", odd)
			b.Do(odd.Method("reduceToOddPart", x))
			b.Do(odd.Method(form.divsteps, odd.Addr()))
			b.Do(z.Method("joinInverse", x, odd.Addr()))
		})
	}

	j.addMethod("inverse", "reduceToOddPart", fmt.Sprintf("sets z = x mod q, from x·2^%d mod m = (x mod q)·2^%[1]d.", k), func(b *word.Block) {
		t := word.Var("t")
		b.Declare("Element", t)
		b.Do(t.Method("mul", x, word.Var("twosPart").Addr()))
		b.Set(z.Deref(), word.Literal("Element"))
		b.Do(word.Call("copy", z.Slice(), t.Range(word.Int(k/r.W), word.Var("Limbs"))))
		b.Do(z.Method("shiftRight", word.Int(k%r.W), word.Zero))
	})

	sig := word.Signature{Receiver: "z", Name: "joinInverse", Params: "x, odd *Element"}
	j.file("inverse").Add(j.arith.Func("joinInverse sets z to the inverse of x, or to 0, given the same modulo q.", sig, func(b *word.Block) {
		odd, twos := word.Var("odd"), word.Var("twos")
		unit := b.Let("unit", oddMask().AndNot(odd.Method("zeroMask")))
		b.Declare("Element", twos)
		b.Do(twos.Method("liftInverse", x))
		b.Do(twos.Method("mul", twos.Addr(), word.Var("twosBasis").Addr()))
		b.Do(z.Method("mul", odd, word.Var("oddBasis").Addr()))
		b.Do(z.Method("addMod", z, twos.Addr()))
		b.Do(z.Method("keepIf", unit))
	}))
	j.writeLifting(k)
	r.CheckOperand((k + r.W - 1) / r.W)
	j.writeDivsteps(q)
	return nil
}

// basis returns the number that is 1 modulo part and 0 modulo the rest of the
// modulus, to which part is coprime.
func basis(r *plan.Ring, part *big.Int) *big.Int {
	rest := new(big.Int).Quo(r.M, part)
	return r.Mod(rest, new(big.Int).ModInverse(rest, part))
}
