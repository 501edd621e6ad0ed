package divsteps

import (
	"slices"
	"testing"

	"github.com/invgen/invgen/emit/internal/asm/asmtest"
)

func TestRunsFollowThePlan(t *testing.T) {
	for _, modulus := range []string{"2^127 - 1", "2^607 - 1", "2^1279 - 1"} {
		p := asmtest.Plan(t, "modulus: "+modulus)
		f := AVX512(p.VectorSteps, p.Limbs)
		text := asmtest.Alone(t, f, f.Funcs[0])
		asmtest.States(t, text, p.VectorSteps.RangeBounds())
		if steps := asmtest.Steps(text); steps != runSteps {
			t.Errorf("modulo %s, a run has %d steps", modulus, steps)
		}
		if got := f.Funcs[0].Constants(); !slices.Equal(got, []string{"avx512Runs"}) {
			t.Errorf("modulo %s, the runs are counted by %q", modulus, got)
		}
	}
}
