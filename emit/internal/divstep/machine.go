// Package divstep writes safegcd in assembly. The program is written once,
// against a small [Machine] that each architecture provides.
//
// From the smallest part to the largest: a step halves g once. A run is up to 20
// steps on one word for f and one for g. A round is up to three runs, and its
// matrix is applied to the whole numbers f, g, d and e by a product.
package divstep

import "github.com/invgen/invgen/emit/internal/asm"

// A Wide is a signed number in two registers.
type Wide struct{ Lo, Hi asm.Operand }

// Registers are those that the program uses.
type Registers struct {
	// The state of a run: ζ = −δ − ½, half of packed f, and packed g.
	Zeta, F, G asm.Operand

	// GShort is what G lacks of packed g during the steps: 0 or 1.
	GShort int

	// Entries hold a run's matrix, and serve as temporaries between runs. A
	// divstep may overwrite them.
	Entries [4]asm.Operand

	// Sums are the two rows of a matrix product. They outlive divsteps.
	Sums [2]Wide

	// Temp is overwritten by WideMul.
	Temp asm.Operand

	// Stack is the stack pointer, and Locals the offset of the frame from it.
	Stack  asm.Operand
	Locals int
}

// NameSteps sets Zeta, F, G and the Entries, under the names that RegistersDoc gives them.
func (r *Registers) NameSteps(w *asm.Writer, zeta, f, g asm.Operand, entries ...asm.Operand) {
	r.Zeta, r.F, r.G = w.Name("ZETA", zeta), w.Name("F", f), w.Name("G", g)
	for i, name := range []string{"U", "V", "Q", "R"} {
		r.Entries[i] = w.Name(name, entries[i])
	}
}

// NameSums does the same for the Sums, in a paragraph of their own.
func (r *Registers) NameSums(w *asm.Writer, lo0, hi0, lo1, hi1 asm.Operand) {
	w.Doc("The 128-bit sums of a matrix product, one for each row.")
	r.Sums = [2]Wide{{w.Name("LO_0", lo0), w.Name("HI_0", hi0)}, {w.Name("LO_1", lo1), w.Name("HI_1", hi1)}}
}

// RegistersDoc explains Zeta, F, G and the Entries in emitted code.
const RegistersDoc = `The registers of the steps. ZETA holds ζ = −δ − ½, which is negative if δ > 0.
F and G hold the packed words of f and g. U, V, Q and R take a run's matrix when
the run is over, and are scratch until then.`

// A Machine is an architecture. Sources may be of any kind, and destinations
// are registers, except that Move may store.
type Machine interface {
	InstructionSet() *asm.InstructionSet

	// Open defines the registers' names in f, to which all else is written.
	Open(f *asm.Writer) Registers

	// Enter sets up whatever Divstep needs.
	Enter()

	// Divstep makes one step on Zeta, F and G.
	Divstep()

	Move(src, dst asm.Operand)
	Binary(op Op, src, dst asm.Operand)

	// MulAdd adds the low word of a·b to dst.
	MulAdd(a, b, dst asm.Operand)

	// WideMul sets sum to the signed a·b, or adds that to it.
	WideMul(a, b asm.Operand, sum Wide, add bool)

	JumpUnlessZero(r asm.Operand, to asm.Label)
	JumpIfEqual(a, r asm.Operand, to asm.Label)
	JumpUnlessEqual(a, r asm.Operand, to asm.Label)
	Return()
}

// An Op is an operation dst = dst op src.
type Op int

// The operations. Sar is the arithmetic shift.
const (
	Add Op = iota
	Sub
	Mul
	And
	Or
	Xor
	Shl
	Shr
	Sar
)
