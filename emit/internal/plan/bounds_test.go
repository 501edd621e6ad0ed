package plan

import (
	"math/big"
	"math/rand"
	"testing"

	"github.com/invgen/invgen/spec"
)

// TestBoundsHoldAtEveryWidth plans the least, the greatest and a random odd
// modulus of each length, and the even ones beside them.
func TestBoundsHoldAtEveryWidth(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	for bits := 3; bits <= 16384; bits += 1 + bits/700*bits/16 {
		least := add(Pow2(bits-1), num(1))
		some := new(big.Int).Or(least, new(big.Int).Rand(random, Pow2(bits-1)))
		for _, m := range []*big.Int{least, some, ones(bits), sub(least, num(1)), sub(some, num(1)), sub(ones(bits), num(1))} {
			for _, w := range []int{32, 64} {
				r := newRing(Modulus{M: m}, w, m.Bit(0) == 1 && bits%2 == 0)
				needs := Needs{Divsteps: !r.PowerOfTwo(), Lifting: !r.Odd()}
				_, err := New(t.Context(), &spec.Spec{Modulus: m}, r, Method{Needs: needs})
				if err == nil {
					err = r.MultiplierBounds(r.ChainMul).Err()
				}
				if err != nil {
					t.Fatalf("%#x on %d-bit words: %v", m, w, err)
				}
			}
		}
	}
}

// TestEveryBoundCanFail spoils one decision at a time. Each must make a bound
// false, and each bound of these plans must be made false by one.
func TestEveryBoundCanFail(t *testing.T) {
	const p256, folded = "modulus: p256", "representation: canonical, modulus: "
	fold := func(p *Plan) { p.Mul.Reduction = Fold }
	claims := map[string]bool{} // whether each was false once
	for i, c := range []struct {
		spec  string
		spoil func(*Plan)
	}{
		{p256, func(p *Plan) { p.Divsteps.Rounds-- }},
		{p256, func(p *Plan) { p.Divsteps.Runs = []int{21, 19, 19} }},
		{p256, func(p *Plan) { p.Divsteps.Runs = []int{20, 20, 20} }},
		{p256, func(p *Plan) { p.Divsteps.Radix = 63 }},
		{p256, func(p *Plan) { p.Divsteps.Field++ }},
		{p256, func(p *Plan) { p.Divsteps.StateLimbs-- }},
		{p256, func(p *Plan) { p.DigitSteps.Digits-- }},
		{p256, func(p *Plan) { p.VectorSteps.Runs-- }},
		{p256, func(p *Plan) { p.BinaryGCD.Radix++ }},
		{p256, func(p *Plan) { p.VectorSteps.Runs = 1 << 20 }},
		{p256, func(p *Plan) { p.Batch.Kernels.Digits-- }},
		{p256, func(p *Plan) { p.Batch.Kernels.Digits = 512 }},
		{p256, func(p *Plan) { p.Mul.CarryWord = false }},
		{p256 + ".order", func(p *Plan) { p.Mul.DirectProduct++ }},
		{"modulus: bn254.order", func(p *Plan) { p.Mul.DirectProduct++ }},
		{"modulus: bn254.order", func(p *Plan) { p.Mul.DirectSquare++ }},
		{"modulus: 2^255 - 19", func(p *Plan) { p.Mul.Lazy = true }},
		{folded + "2^255 - 2^200 - 1", fold},
		{folded + "2^255 - 2^250 - 1", fold},
		{folded + "2^255 + 1", fold},
		{folded + "2^255 + 1", func(p *Plan) { fold(p); p.M = sub(Pow2(255), num(1)) }},
		{folded + "2^255 - 2^60 - 1", func(p *Plan) { p.Mul.NarrowFold = true }},
		{folded + "2^521 - 1", func(p *Plan) { p.Mul.FoldsFromTop = true }},
		{folded + "2^256 - 2^63 + 1", func(p *Plan) { p.Mul.FoldsFromTop = true }},
		{"modulus: 2^127 - 2", func(p *Plan) { p.Lifting.Limbs = 2 }},
		{"modulus: goldilocks, api: field", func(p *Plan) { p.Field.LegendreLimbs-- }},
		{"modulus: goldilocks, api: field", func(p *Plan) { p.Field.LegendreSteps -= 20 }},
		{"modulus: 2^64", func(p *Plan) { p.Mul.Reduction = Barrett }},
		{"modulus: 2^64", func(p *Plan) { p.Lifting.NewtonSteps-- }},
		{"modulus: 2^32 - 5, word_size: 32", func(p *Plan) { p.Mul.Reduction = SignedWord }},
		{"modulus: 2^33 - 9", func(p *Plan) { p.Mul.Reduction = HalfWord }},
		{"modulus: 2^31 + 11, extensions: {E: x^2 + 1}", func(p *Plan) { p.Sums.Together = 4 }},
	} {
		r := newPlan(t, c.spec, Needs{}).Ring
		p := newPlan(t, c.spec, Needs{Divsteps: !r.PowerOfTwo(), BinaryGCD: !r.PowerOfTwo(), Lifting: !r.Odd()})
		c.spoil(p)
		if p.bounds().Err() == nil {
			t.Errorf("no bound notices spoiling %d, of %s", i, c.spec)
		}
		for _, b := range append(p.bounds(), p.Bounds...) {
			claims[b.Claim] = claims[b.Claim] || !b.holds()
		}
	}
	for claim, failed := range claims {
		if !failed {
			t.Errorf("nothing makes this bound false: %s", claim)
		}
	}
}

func TestFalseBoundStopsPlanning(t *testing.T) {
	p := newPlan(t, "modulus: p256", Needs{})
	r := NewRing(p.Spec)
	r.Mul.CarryWord = false
	const want = "invgen cannot emit correct code for this modulus; please report it: " +
		"this bound is false: A number below 2m needs no carry word: 2m ≤ R"
	if got, err := New(t.Context(), p.Spec, r, Method{}); got != nil || err == nil || err.Error() != want {
		t.Errorf("New returns %v, %v", got, err)
	}
}

func TestFormulaSaysWhatIsChecked(t *testing.T) {
	m := named("m", num(11))
	got := m.less1().squared().plus(twoTo(3).times(m.minus(integer(2).plus(integer(3))))).over(integer(2).times(integer(3)))
	if want := "⌊((m − 1)² + 2^3·(m − (2 + 3)))/(2·3)⌋"; got.text != want || got.value.Int64() != 24 {
		t.Errorf("got %s = %v, want %s = 24", got.text, got.value, want)
	}
}
