package routines

import (
	"context"

	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/words"
)

// ProveTracked proves that the function makes so many steps on the five words that its
// argument points at, as a [claims.Tracked] does.
func (r Routine) ProveTracked(ctx context.Context, count func(words.Unit, int)) error {
	steps := &stepper{Routine: r, ctx: ctx}
	return claims.Explore(ctx, func(u words.Unit) {
		want, s := r.AnyTracked(u), assembly.Start(r.Function)
		var places []assembly.Place
		for i, w := range want.Words() {
			places = append(places, assembly.Place{Space: assembly.Output, Index: i})
			if i < 3 {
				s.Values[places[i]] = assembly.Value{Word: w, Secret: true}
			}
		}
		s.PassOutput(len(places))
		m := r.resume(u, s)
		if r.Function.ArgBytes != 8 || r.W != 64 {
			m.Fail("the function's argument does not take 8 bytes, or its words 64 bits")
		}
		for !m.Done {
			if m.Next().Step == 0 {
				m.Step()
			} else {
				steps.pass(m, want.Step)
			}
		}
		want.RequireWords(read(m, places))
		count(u, want.Steps)
	})
}
