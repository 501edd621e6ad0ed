package routines

import (
	"context"

	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// An inversion is the proof of one safegcd function. It goes from cut to cut, and each
// stretch starts from nothing but the invariant that the one before has shown.
type inversion struct {
	Routine
	layout
	steps *stepper
}

// ProveInverse proves that the function sets z to the inverse of any x < m, or to 0.
func (r Routine) ProveInverse(ctx context.Context) error {
	p := &inversion{Routine: r, steps: &stepper{Routine: r, ctx: ctx}}
	var at *invariant
	for cuts := 0; at == nil || at.state.PC != p.exit; cuts++ {
		var next *invariant
		err := claims.Explore(ctx, func(u words.Unit) {
			s := p.start(u, at)
			if s.run(); s.Done || next != nil || cuts > r.NeededSteps() {
				u.Fail("the code is not shown to go from one round to the next")
			}
			next = s.cut()
		})
		if err != nil {
			return err
		}
		at = next
	}
	return claims.Explore(ctx, func(u words.Unit) {
		m := p.resume(u, at.state.Forgetful())
		m.Next()
		end := r.End(u, at.steps, false)
		s := at.assume(p, m, end.Divsteps)
		// By cofactors_times_matrix, what the pending matrix makes of d is a cofactor too.
		end.RequireInverse(r.finish(m), s.owed.d, r.Mod(at.c, kernel.Pow2(at.pending)))
	})
}

// A stretch is the code from one cut to the next, beside the true divsteps.
type stretch struct {
	*assembly.Machine
	proof *inversion
	truth *claims.Divsteps
	from  *invariant // nil at the function's start
	owed  owed
}

func (p *inversion) start(u words.Unit, at *invariant) *stretch {
	if at != nil {
		return at.assume(p, p.resume(u, at.state.Forgetful()), p.Resume(u, at.steps))
	}
	x := p.Any(u, p.M)
	s := &stretch{Machine: p.call(u, x), proof: p, truth: p.Start(u, x)}
	p.layout = p.Routine.layout(s.Machine)
	s.owed.f, s.owed.g = s.truth.F(), s.truth.G
	return s
}

// run runs up to the next cut.
func (s *stretch) run() {
	for moved := false; !s.Done && (!moved || s.PC != s.proof.head && s.PC != s.proof.exit); moved = true {
		if s.Next().Step == 0 {
			s.Step()
		} else {
			s.proof.steps.pass(s.Machine, s.truth.Step)
		}
	}
}

func (s *stretch) packed() claims.Packed { return s.proof.packedIn(s.Machine) }
