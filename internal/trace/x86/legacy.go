package x86

import (
	"slices"
	"strings"

	"golang.org/x/arch/x86/x86asm"
)

// conditions lists the conditional jumps in the order of their opcodes.
var conditions = []x86asm.Op{
	x86asm.JO, x86asm.JNO, x86asm.JB, x86asm.JAE, x86asm.JE, x86asm.JNE, x86asm.JBE, x86asm.JA,
	x86asm.JS, x86asm.JNS, x86asm.JP, x86asm.JNP, x86asm.JL, x86asm.JGE, x86asm.JLE, x86asm.JG,
}

// decodeLegacy decodes an instruction without a VEX or EVEX prefix.
func decodeLegacy(in *Inst, code []byte) error {
	decoded, err := x86asm.Decode(code, 64)
	if err != nil || decoded.Op == 0 {
		return errUnknown
	}
	in.End = in.PC + uint64(decoded.Len)
	in.name(decoded)
	if decoded.AddrSize != 64 {
		return errUnknown
	}
	if decoded.Op != x86asm.LEA && decoded.Op != x86asm.NOP {
		for _, arg := range decoded.Args {
			if mem, ok := arg.(x86asm.Mem); ok {
				if mem.Segment == x86asm.GS {
					return errUnknown
				}
				in.Accesses = append(in.Accesses, in.address(mem))
			}
		}
	}
	if in.transfer(decoded) {
		return nil
	}
	return in.effects(decoded)
}

func memoryOperand(decoded x86asm.Inst) (x86asm.Mem, bool) {
	for _, arg := range decoded.Args {
		if mem, ok := arg.(x86asm.Mem); ok {
			return mem, true
		}
	}
	return x86asm.Mem{}, false
}

func (in *Inst) address(mem x86asm.Mem) Address {
	// x86asm does not extend the sign of a 32-bit displacement.
	a := Address{Disp: mem.Disp, ThreadLocal: mem.Segment == x86asm.FS}
	if mem.Disp>>32 == 0 {
		a.Disp = int64(int32(mem.Disp))
	}
	if mem.Base == x86asm.RIP {
		a.Disp += int64(in.End)
	}
	a.Base, a.HasBase = general(mem.Base)
	if index, ok := general(mem.Index); ok {
		a.Index, a.Scale = index, mem.Scale
	}
	return a
}

// transfer describes a jump, call or return, and reports whether it is one.
func (in *Inst) transfer(decoded x86asm.Inst) bool {
	rel, direct := decoded.Args[0].(x86asm.Rel)
	switch condition := slices.Index(conditions, decoded.Op); {
	case condition >= 0:
		in.Flow, in.condition = Branch, uint8(condition)
	case decoded.Op == x86asm.JMP:
		in.Flow = Jump
	case decoded.Op == x86asm.CALL:
		in.Flow = Call
		in.push()
	case decoded.Op == x86asm.RET && decoded.Args[0] == nil:
		in.Flow = Return
		in.pop()
		return true
	default:
		return false
	}
	if direct {
		in.Target = in.End + uint64(int64(rel))
	} else {
		in.Flow = Indirect
	}
	return true
}

func (in *Inst) push() { in.useStack(-8, -8) }
func (in *Inst) pop()  { in.useStack(0, 8) }

func (in *Inst) useStack(offset, move int64) {
	in.Accesses = append(in.Accesses, at(RSP, offset))
	if !in.Writes.Has(RSP) {
		in.StackMove = move
	}
	in.Writes |= setOf(RSP)
}

// effects adds the registers written and the accesses that no operand names.
func (in *Inst) effects(decoded x86asm.Inst) error {
	first := registersIn(decoded.Args[0])
	switch op := decoded.Op; op {
	case x86asm.CMP, x86asm.TEST, x86asm.NOP, x86asm.PAUSE, x86asm.CLC, x86asm.STC, x86asm.CMC,
		x86asm.LFENCE, x86asm.MFENCE, x86asm.SFENCE,
		x86asm.PREFETCHNTA, x86asm.PREFETCHT0, x86asm.PREFETCHT1, x86asm.PREFETCHT2:
	case x86asm.MOV, x86asm.MOVZX, x86asm.MOVSX, x86asm.MOVSXD, x86asm.MOVBE, x86asm.MOVNTI, x86asm.LEA,
		x86asm.ADD, x86asm.ADC, x86asm.SUB, x86asm.SBB, x86asm.INC, x86asm.DEC, x86asm.NEG,
		x86asm.AND, x86asm.OR, x86asm.XOR, x86asm.NOT, x86asm.BSWAP,
		x86asm.SHL, x86asm.SHR, x86asm.SAR, x86asm.SHLD, x86asm.SHRD,
		x86asm.ROL, x86asm.ROR, x86asm.RCL, x86asm.RCR,
		x86asm.BSF, x86asm.BSR, x86asm.LZCNT, x86asm.TZCNT, x86asm.POPCNT:
		in.Writes = first
		if n, ok := decoded.Args[1].(x86asm.Imm); ok && decoded.Args[0] == x86asm.RSP {
			in.StackMove = map[x86asm.Op]int64{x86asm.ADD: int64(n), x86asm.SUB: -int64(n)}[op]
		}
	case x86asm.BT, x86asm.BTC, x86asm.BTR, x86asm.BTS:
		// A bit number in a register can reach any distance past the operand.
		if len(in.Accesses) > 0 && registersIn(decoded.Args[1]) != 0 {
			return errUnknown
		}
		in.Writes = first
	case x86asm.MUL, x86asm.IMUL, x86asm.DIV, x86asm.IDIV:
		in.Writes = first
		if decoded.Args[1] == nil {
			in.Writes = setOf(RAX, RDX)
		}
	case x86asm.CBW, x86asm.CWDE, x86asm.CDQE, x86asm.CWD, x86asm.CDQ, x86asm.CQO:
		in.Writes = setOf(RAX, RDX)
	case x86asm.XCHG, x86asm.XADD, x86asm.CMPXCHG:
		in.Writes = registersIn(decoded.Args[:]...) | setOf(RAX)
	case x86asm.SYSCALL:
		in.Writes = setOf(RAX, RCX, R11)
	case x86asm.PUSH, x86asm.PUSHFQ:
		in.push()
	case x86asm.POP, x86asm.POPFQ:
		in.Writes = first
		in.pop()
	case x86asm.LEAVE:
		in.Accesses, in.Writes = []Address{at(RBP, 0)}, setOf(RSP, RBP)
	case x86asm.MOVSB, x86asm.MOVSW, x86asm.MOVSD, x86asm.MOVSQ,
		x86asm.STOSB, x86asm.STOSW, x86asm.STOSD, x86asm.STOSQ:
		in.Writes = setOf(RCX, RSI, RDI)
		in.Repeats = slices.ContainsFunc(decoded.Prefix[:], func(p x86asm.Prefix) bool {
			return p&0xff == x86asm.PrefixREP || p&0xff == x86asm.PrefixREPN
		})
	default:
		switch name := op.String(); {
		case strings.HasPrefix(name, "CMOV"), strings.HasPrefix(name, "SET"):
			in.Writes = first
		case slices.ContainsFunc(decoded.Args[:], isXMM):
			return in.vectorEffects(decoded)
		default:
			return errUnknown
		}
	}
	return nil
}

func isXMM(arg x86asm.Arg) bool {
	r, _ := arg.(x86asm.Reg)
	return x86asm.X0 <= r && r <= x86asm.X15
}
