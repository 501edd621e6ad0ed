// Package amd64 writes amd64 assembly. Each kernel has a package below this one.
package amd64

import (
	"github.com/invgen/invgen/emit/internal/amd64/batch"
	"github.com/invgen/invgen/emit/internal/amd64/binarygcd"
	"github.com/invgen/invgen/emit/internal/amd64/divsteps"
	"github.com/invgen/invgen/emit/internal/amd64/multiply"
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/divstep"
	"github.com/invgen/invgen/emit/internal/plan"
)

// Write returns the plan's back ends for amd64.
func Write(p *plan.Plan) (files []asm.File) {
	for _, m := range p.Multiplications() {
		if p.Has(m.Mul, cpu.MultiplyADX) {
			files = append(files, multiply.Write(p, m))
		}
	}
	if p.Has(plan.GCDAttempt, cpu.MultiplyADX) {
		files = append(files, binarygcd.Write(p))
	}
	if p.Has(plan.Safegcd, cpu.BaseAMD64) {
		files = append(files, divstep.Write(&divsteps.Machine{Lean: p.DigitSteps.Crowded}, cpu.BaseAMD64, p.DigitSteps, p.Limbs))
	}
	if p.Has(plan.Safegcd, cpu.DivstepsAVX512) {
		files = append(files, divsteps.AVX512(p.VectorSteps, p.Limbs))
	}
	if p.Has(plan.LegendreRun, cpu.BaseAMD64) {
		files = append(files, divsteps.Legendre(p.Field.Legendre))
	}
	for _, gate := range []*cpu.Gate{cpu.BatchAVX2, cpu.BatchAVX512} {
		if p.Has(plan.BatchPasses, gate) {
			files = append(files, batch.OneLimb(p.Ring, p.Batch.Kernels, gate))
		}
		if p.Has(plan.ExtensionHalves, gate) {
			files = append(files, batch.Extensions(p, gate))
		}
	}
	if p.Has(plan.BatchPasses, cpu.BatchIFMA) {
		files = append(files, batch.IFMA(p.Ring, p.Batch.Kernels))
	}
	return files
}
