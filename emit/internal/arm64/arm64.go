// Package arm64 writes arm64 assembly, with a file for each kernel.
package arm64

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/divstep"
	"github.com/invgen/invgen/emit/internal/plan"
)

// locals is the offset of a frame's first free byte: the return address lies below.
const locals = 8

// Write returns the plan's back ends for arm64.
func Write(p *plan.Plan) (files []asm.File) {
	if p.Has(plan.Mul, cpu.BaseARM64) {
		files = append(files, multiply(p.Ring))
	}
	if p.Has(plan.Safegcd, cpu.BaseARM64) {
		files = append(files, divstep.Write(new(machine), cpu.BaseARM64, p.DigitSteps, p.Limbs))
	}
	return files
}
