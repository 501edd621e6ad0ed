// Package x86 decodes amd64 instructions as far as a tracer needs: which
// addresses they touch, which registers they may change, and where control
// goes next. It refuses any instruction for which it cannot say all three.
package x86

import (
	"errors"
	"fmt"
	"strings"

	"golang.org/x/arch/x86/x86asm"
)

// A Reg is a general register, numbered as instructions encode it.
type Reg uint8

// The registers that instructions use without naming them.
const (
	RAX Reg = 0
	RCX Reg = 1
	RDX Reg = 2
	RSP Reg = 4
	RBP Reg = 5
	RSI Reg = 6
	RDI Reg = 7
	R11 Reg = 11
)

// Regs holds the values of the general registers.
type Regs [16]uint64

// A RegSet is a set of general registers.
type RegSet uint16

func setOf(regs ...Reg) RegSet {
	var s RegSet
	for _, r := range regs {
		s |= 1 << r
	}
	return s
}

// Has reports whether r is in s.
func (s RegSet) Has(r Reg) bool { return s&setOf(r) != 0 }

// A Flow says how an instruction chooses the next one.
type Flow uint8

// The kinds of Flow.
const (
	Next     Flow = iota // falls through
	Jump                 // goes to Target
	Branch               // goes to Target if Taken says so
	Call                 // pushes End and goes to Target
	Return               // pops its target
	Indirect             // jumps to or calls an address in a register or in memory
)

// An Inst is a decoded instruction.
type Inst struct {
	PC, End uint64 // its first byte and the one after its last
	Text    string // in Go's assembly syntax
	Flow    Flow
	Target  uint64

	Accesses []Address // at most two, the stack's included
	Repeats  bool      // whether it makes its accesses RCX times, moving along
	Mask     int       // the opmask register that selects the lanes accessed, or 0

	Writes    RegSet // every general register that it may change
	StackMove int64  // what it adds to RSP, or 0 if that is nothing or no constant
	Divides   bool

	condition uint8 // the low four bits of a Branch's opcode
}

// Needs returns the registers that decide which bytes the instruction touches.
func (in *Inst) Needs() RegSet {
	var s RegSet
	for _, a := range in.Accesses {
		s |= a.needs()
	}
	if in.Repeats {
		s |= setOf(RCX)
	}
	return s
}

// Taken reports whether a Branch goes to its Target, given RFLAGS.
func (in *Inst) Taken(flags uint64) bool {
	flag := func(bit int) bool { return flags>>bit&1 == 1 }
	carry, parity, zero, sign, overflow := flag(0), flag(2), flag(6), flag(7), flag(11)
	less := sign != overflow
	holds := [8]bool{overflow, carry, zero, carry || zero, sign, parity, less, less || zero}
	// Conditions come in pairs, of which the odd one is the negation.
	return holds[in.condition>>1] != (in.condition&1 == 1)
}

var (
	errUnknown   = errors.New("its effects are not known to the checker")
	errLaneWise  = errors.New("the bytes it touches depend on a vector register")
	errTruncated = errors.New("it is cut short")
)

// maxLen is the length of the longest instruction.
const maxLen = 15

// Decode decodes the instruction at the start of code, which lies at address pc.
func Decode(code []byte, pc uint64) (Inst, error) {
	code = code[:min(len(code), maxLen)]
	decode := decodeLegacy
	switch {
	case len(code) == 0:
		return Inst{}, errTruncated
	case code[0] == vex2 || code[0] == vex3 || code[0] == evex:
		decode = decodeVector
	case isADX(code):
		decode = decodeADX
	}
	in := Inst{PC: pc}
	if err := decode(&in, code); err != nil {
		if in.Text == "" {
			in.Text = fmt.Sprintf("the bytes % x", code)
		}
		return in, err
	}
	return in, nil
}

// name takes the instruction's text from x86asm, and tells divisions by it.
func (in *Inst) name(decoded x86asm.Inst) {
	in.Text = x86asm.GoSyntax(decoded, in.PC, nil)
	in.Divides = strings.Contains(decoded.Op.String(), "DIV")
}

// general returns the general register of which arg is the whole or a part.
func general(arg x86asm.Arg) (Reg, bool) {
	switch r, _ := arg.(x86asm.Reg); {
	case x86asm.AL <= r && r <= x86asm.BL:
		return Reg(r - x86asm.AL), true
	case x86asm.AH <= r && r <= x86asm.R15B:
		return Reg(r - x86asm.AH), true // AH to BH, then SPB onwards
	case x86asm.AX <= r && r <= x86asm.R15:
		return Reg((r - x86asm.AX) % 16), true
	}
	return 0, false
}

// registersIn returns the general registers among args.
func registersIn(args ...x86asm.Arg) RegSet {
	var s RegSet
	for _, arg := range args {
		if r, ok := general(arg); ok {
			s |= setOf(r)
		}
	}
	return s
}
