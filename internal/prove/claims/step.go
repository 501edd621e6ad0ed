package claims

import (
	"context"
	"math/big"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/simplex"
	"github.com/invgen/invgen/internal/prove/words"
)

// Explore runs a proof in all its cases.
func Explore(ctx context.Context, proof func(words.Unit)) error {
	return kernel.Explore(ctx, simplex.Search, func(c *kernel.Context) { proof(words.Unit{Context: c}) })
}

// Packed is the three words of a step. Zeta holds ζ = −δ − ½, F holds (f − 1)/2 and G
// holds g, as an [Encoding] says.
type Packed struct{ Zeta, F, G *words.Word }

// An Encoding says what G has less than g.
type Encoding struct{ Short int }

// A Stepping gives the words after code that was proved to make one divstep, with this encoding.
type Stepping func(Packed, Encoding) Packed

// ProveStep proves that some code makes one divstep on words of so many bits, and
// returns how it encodes them.
func ProveStep(ctx context.Context, bits int, step func(words.Unit, Packed) Packed) (e Encoding, err error) {
	for _, e = range []Encoding{{1}, {0}} {
		if err = Explore(ctx, func(u words.Unit) { e.requireStep(u, bits, step) }); err == nil {
			break
		}
	}
	return e, err
}

// requireStep takes the cases of the theorem step_on_halves.
func (e Encoding) requireStep(u words.Unit, bits int, step func(words.Unit, Packed) Packed) {
	u.Reach = ProductReach
	positive, odd := u.Choose(2) == 1, u.Choose(2)
	zeta := u.Unknown(kernel.Unsigned(bits - 2))
	if positive {
		zeta = kernel.Int(-1).Minus(zeta)
	}
	halves := kernel.Around(new(big.Int).Mul(big.NewInt(3), kernel.Pow2(bits-4))) // theorem run_stays_provable
	halfF, halfG := u.Unknown(halves), u.Unknown(halves)
	got := step(u, e.encode(bits, zeta, halfF, halfG.Shl(1).Plus(kernel.Int(odd))))

	var want Packed
	switch {
	case odd == 1 && positive:
		want = e.encode(bits, kernel.Int(-2).Minus(zeta), halfG, halfG.Minus(halfF))
	case odd == 1:
		want = e.encode(bits, zeta.Minus(kernel.Int(1)), halfF, kernel.Sum(halfG, halfF, kernel.Int(1)))
	default:
		want = e.encode(bits, zeta.Minus(kernel.Int(1)), halfF, halfG)
	}
	u.Require(got.is(u, want), "this is not shown to make one divstep")
}

func (e Encoding) encode(bits int, zeta, halfF, g kernel.Form) Packed {
	return Packed{words.Of(zeta, bits), words.Of(halfF, bits), words.Of(g.Minus(kernel.Int(e.Short)), bits)}
}

func (p Packed) is(u words.Unit, q Packed) bool {
	return u.Is(p.Zeta, u.Form(q.Zeta)) && u.Is(p.F, u.Form(q.F)) && u.Is(p.G, u.Form(q.G))
}
