package plan

import (
	"slices"
	"strings"

	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/spec"
)

// A Routine is work that assembly may do in place of portable Go. Except for
// the last three, its value is the name of an emitted method.
type Routine string

// The routines.
const (
	Mul         Routine = "mul"
	SquareN     Routine = "squareN"
	FoldMul     Routine = "foldMul"
	FoldSquareN Routine = "foldSquareN"
	Safegcd     Routine = "safegcd"
	GCDAttempt  Routine = "attemptVarTime"
	GCDMix      Routine = "mixVarTime"
	LegendreRun Routine = "trackedSteps"
	MulEach     Routine = "mulEach"
	BatchPasses Routine = "batches"

	ExtensionHalves Routine = "extensions" // the adjugates before the batch of norms, and the products after it
)

var descriptions = map[Routine]string{
	Mul: "multiplication", SquareN: "multiplication", FoldMul: "multiplication", FoldSquareN: "multiplication",
	Safegcd: "safegcd", GCDAttempt: "binary gcd", GCDMix: "binary gcd", LegendreRun: "Legendre symbol",
	MulEach: "multiplication", BatchPasses: "batches", ExtensionHalves: "batches",
}

// A Backend is the assembly for one routine on one kind of CPU.
type Backend struct {
	Routine Routine
	Gate    *cpu.Gate
}

// A Multiplication is a Multiplier and the pair of routines that use it.
type Multiplication struct {
	Multiplier
	Mul, SquareN Routine
	Limit        Limit
}

// Multiplications returns the one behind the API and then, if it is another,
// the one for chains on several limbs. Long division has no such routines.
func (p *Plan) Multiplications() []Multiplication {
	if p.Mul.Reduction == LongDivision {
		return nil
	}
	list := []Multiplication{{p.Mul, Mul, SquareN, p.MulLimit()}}
	if p.Limbs > 1 && p.chainsReduceApart() {
		list = append(list, Multiplication{p.ChainMul, FoldMul, FoldSquareN, p.Reduced()})
	}
	return list
}

// ChainMultiplication returns the one that chains use.
func (p *Plan) ChainMultiplication() Multiplication {
	list := p.Multiplications()
	return list[len(list)-1]
}

// scalarAssembly reports whether single elements are worked on in assembly.
func (p *Plan) scalarAssembly() bool { return !p.Spec.NoAssembly && p.W == 64 }

// vectorAssembly reports whether the spec allows vector instructions, which only amd64 gets.
func (p *Plan) vectorAssembly() bool { return p.wants(cpu.AMD64) && !p.Spec.ScalarAssembly }

// wants reports whether the spec allows assembly for the architecture.
func (p *Plan) wants(arch cpu.Arch) bool {
	only := p.Spec.Architectures
	return !p.Spec.NoAssembly && (only == nil || slices.Contains(only, spec.Architecture(arch)))
}

func (p *Plan) backends() (list []Backend) {
	add := func(gate *cpu.Gate, routines ...Routine) {
		for _, r := range routines {
			if p.wants(gate.Arch) {
				list = append(list, Backend{r, gate})
			}
		}
	}
	// One limb is faster inlined than through a call to assembly, and a compact
	// package multiplies too seldom to gain.
	if p.scalarAssembly() && p.Limbs > 1 && !p.compact {
		for _, m := range p.Multiplications() {
			if m.Reduction != MontgomeryReduction && m.Reduction != Fold {
				continue
			}
			// From 1024 bits, the loops gain 3 or more on a product and 1.6 to 2.5 on a square.
			add(cpu.MultiplyADX, m.Mul, m.SquareN)
			// By llvm-mca's models of arm64, Go that is written out is about as fast as assembly.
			// Over Go that loops, assembly gains 2.2 on Apple's M1, and next to nothing on Neoverse.
			if !p.UnrolledProduct() {
				add(cpu.BaseARM64, m.Mul)
			}
			if p.Limbs <= MaxRegisterLimbs && m.Mul == Mul && p.batches() {
				add(cpu.MultiplyADX, MulEach) // a batch gains 1.9 on two limbs, 1.2 on four and 1.04 on six
			}
		}
	}
	if p.scalarAssembly() && p.BinaryGCD != nil && !p.compact {
		add(cpu.MultiplyADX, GCDAttempt, GCDMix)
	}
	if p.DigitSteps != nil {
		add(cpu.BaseAMD64, Safegcd)
		add(cpu.BaseARM64, Safegcd)
	}
	if p.scalarAssembly() && p.Field != nil && p.Field.Legendre != nil {
		add(cpu.BaseAMD64, LegendreRun)
	}
	if p.VectorSteps != nil {
		add(cpu.DivstepsAVX512, Safegcd)
	}
	switch k := p.Batch.Kernels; {
	case k == nil:
	case k.Digits > 0:
		add(cpu.BatchIFMA, BatchPasses)
	default:
		add(cpu.BatchAVX2, BatchPasses)   // gains 1.4 over Go for Goldilocks
		add(cpu.BatchAVX512, BatchPasses) // gains 1.5 to 2 over that
		if p.Extensions != nil {
			add(cpu.BatchAVX2, ExtensionHalves)
			add(cpu.BatchAVX512, ExtensionHalves)
		}
	}
	return list
}

// Has reports whether the plan has this back end.
func (p *Plan) Has(r Routine, gate *cpu.Gate) bool {
	return slices.Contains(p.Backends, Backend{r, gate})
}

// HasAssembly reports whether the routine has a back end on any CPU.
func (p *Plan) HasAssembly(r Routine) bool {
	return slices.ContainsFunc(p.Backends, func(b Backend) bool { return b.Routine == r })
}

// Gates returns those of the back ends, each after the ones that it builds on.
func (p *Plan) Gates() []*cpu.Gate {
	return slices.DeleteFunc(slices.Clone(cpu.Gates), func(g *cpu.Gate) bool {
		return !slices.ContainsFunc(p.Backends, func(b Backend) bool { return b.Gate == g })
	})
}

// GatesOf returns the same for one routine.
func (p *Plan) GatesOf(r Routine) []*cpu.Gate {
	return slices.DeleteFunc(p.Gates(), func(g *cpu.Gate) bool { return !p.Has(r, g) })
}

// DescribeBackends describes the code paths, one to a line.
func (p *Plan) DescribeBackends() []string {
	lines := []string{"portable Go, everywhere"}
	for _, gate := range p.Gates() {
		var routines []string
		for _, b := range p.Backends {
			if work := descriptions[b.Routine]; b.Gate == gate && !slices.Contains(routines, work) {
				routines = append(routines, work)
			}
		}
		lines = append(lines, gate.String()+": "+strings.Join(routines, ", "))
	}
	return lines
}
