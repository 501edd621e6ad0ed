// Package batch writes the two passes of batch inversion for amd64, on vectors
// that hold one element in each lane. The forward pass multiplies up chains of
// elements, and the backward pass turns the inverses of the chains' ends into
// those of the elements.
package batch

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
)

// passes is what every form of the two passes shares: their heads, their ends, and
// the registers that walk a block.
type passes struct {
	*asm.Writer
	gate       *cpu.Gate
	frameBytes int

	work, ends, src, dst, left asm.Operand
}

func (p *passes) namePointers() {
	p.Doc("Pointers that walk through the arguments, and the number of elements left.")
	p.work, p.ends, p.src = p.Name("WORK", x86.BX), p.Name("ENDS", x86.R8), p.Name("SRC", x86.SI)
	p.dst, p.left = p.Name("DST", x86.DI), p.Name("LEFT", x86.CX)
}

// The backward pass takes one parameter more.
var forwardParams = plan.Params{}.And("*vectorScratch", "work").And(plan.ElementPointer, "ends", "src").And(plan.Int, "n")

func (p *passes) openForward() {
	p.open("forward", forwardParams, `multiplies up the chains of the n elements at src, with 1 in place
of 0. It keeps in work the product before each element, and leaves the product of
each whole chain at ends.`)
}

func (p *passes) openBackward() {
	p.open("backward", forwardParams.And(plan.ElementPointer, "dst"), `takes the inverses of those products from ends, and goes back along
the chains. It writes the inverse of each element to dst, or 0 for 0.`)
}

// open starts a pass, and loads its arguments.
func (p *passes) open(name string, params plan.Params, doc string) {
	backend := plan.Backend{Routine: plan.BatchPasses, Gate: p.gate}
	p.Func(asm.Func{Name: name + p.gate.Name, Signature: plan.Signature{Params: params}, Backend: backend}, p.frameBytes, doc)
	registers := []asm.Operand{p.work, p.ends, p.src, p.left, p.dst}
	for i, param := range params {
		p.Op(x86.MOVQ, asm.Arg(param.Name, i), registers[i])
	}
}

// repeat goes back to the label "next", unless so many elements were the last.
func (p *passes) repeat(elements int) {
	p.Op(x86.SUBQ, asm.Int(elements), p.left)
	p.Op(x86.JGT, asm.Label("next"))
}

func (p *passes) leave() {
	p.Op(x86.VZEROUPPER)
	p.Op(x86.RET)
}
