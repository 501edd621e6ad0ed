package arm64

import (
	"testing"

	"github.com/invgen/invgen/emit/internal/asm/asmtest"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
)

func TestWrite(t *testing.T) {
	for _, modulus := range []string{"15", "p256", "2^1279 - 1"} {
		p := asmtest.Plan(t, "modulus: "+modulus)
		asmtest.CheckFiles(t, p, cpu.ARM64, Write(p))
	}
}

func TestProductsAreAssemblyOnlyWhereGoLoops(t *testing.T) {
	for modulus, want := range map[string]bool{"2^768 - 1": false, "2^768 + 1": true} {
		if got := asmtest.Plan(t, "modulus: "+modulus).Has(plan.Mul, cpu.BaseARM64); got != want {
			t.Errorf("modulo %s, a product is assembly: %v", modulus, got)
		}
	}
}
