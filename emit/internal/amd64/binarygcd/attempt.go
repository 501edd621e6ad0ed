package binarygcd

import (
	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/plan"
)

// An attempt makes a round's steps, and applies their matrix to a gcdPair.
type attempt struct {
	*program
	pair asm.Operand

	// The registers of the steps, and then of their matrix.
	topU, topV, u, v, left, a, c, swapped asm.Operand

	// The frame, which ends with a copy of u and v.
	inverse      asm.Operand
	scaled, ones []asm.Operand
	copyAt       int
}

// The fields of a gcdMatrix, after its four entries.
const swappedField, countField, lastField = 4, 5, 6

var halvings = asm.Arg("n", 4)

func (w *program) attempt() {
	t := attempt{program: w}
	w.Doc(`P points at the gcdPair, which starts with u, v and limbs. The other names are those
of gcdSteps and setSteps. U, V, A and C share their registers with the sums and carries.`)
	t.pair, t.left, t.swapped = w.Name("P", x86.SI), w.Name("LEFT", x86.DI), w.Name("SWAPPED", x86.R14)
	t.topU, t.topV = w.Name("TOP_U", x86.R12), w.Name("TOP_V", x86.R13)
	t.u, t.v, t.a, t.c = w.Name("U", x86.R8), w.Name("V", x86.R9), w.Name("A", x86.R10), w.Name("C", x86.R11)

	w.Doc(`The frame has 1/v modulo 2^64, the matrix scaled for a division by 2^gcdRadix, and what
each row adds to negate a number as ^x + 1. A copy of u and v follows.`)
	slots := func(names ...string) (list []asm.Operand) {
		for _, name := range names {
			list = append(list, w.Name(name, asm.Word(x86.SP, t.copyAt)))
			t.copyAt++
		}
		return list
	}
	t.inverse = slots("INVERSE")[0]
	t.scaled, t.ones = slots("SCALED_A", "SCALED_B", "SCALED_C", "SCALED_D"), slots("ONES_U", "ONES_V")
	column := t.defineColumn()

	fn := w.open(plan.GCDAttempt, 8*(t.copyAt+2*w.limbs))
	w.Op(x86.MOVQ, asm.Arg("p", 0), t.pair)
	t.steps()
	t.matrix()
	t.apply(column, fn.Result())
}

// low returns the low word of u, in row 0, or of v, as the round found it.
func (t attempt) low(row int) asm.Operand { return asm.Word(t.pair, row*t.limbs) }

func (t attempt) steps() {
	zeros, old, minus := x86.CX, x86.AX, [2]asm.Operand{x86.BX, x86.DX}
	t.Op(x86.MOVQ, asm.Arg("topU", 2), t.topU)
	t.Op(x86.MOVQ, asm.Arg("topV", 3), t.topV)
	t.Op(x86.MOVQ, halvings, t.left)
	t.Op(x86.MOVQ, t.low(0), t.u)
	t.Op(x86.MOVQ, t.low(1), t.v)
	t.Op(x86.MOVQ, asm.Int(1), t.a)
	t.Op(x86.XORL, t.c, t.c)
	t.Op(x86.TZCNTQ, t.u, zeros)
	t.invert()
	t.Op(x86.JMP, asm.Label("count"))

	t.Label("step")
	t.Op(x86.SHRXQ, zeros, t.u, t.u)
	t.Op(x86.SHRXQ, zeros, t.topU, t.topU)
	t.Op(x86.SHLXQ, zeros, t.c, t.c)
	t.Comment("Subtract both ways, so that neither the zeros nor the differences wait for the swap.")
	pairs := [2][2]asm.Operand{{t.u, t.v}, {t.topU, t.topV}}
	olds := [2]asm.Operand{old, t.swapped}
	for i, pair := range pairs {
		t.Op(x86.MOVQ, pair[1], minus[i])
		t.Op(x86.SUBQ, pair[0], minus[i])
		if i == 0 {
			t.Op(x86.TZCNTQ, minus[i], zeros)
		}
		t.Op(x86.MOVQ, pair[0], olds[i])
		t.Op(x86.SUBQ, pair[1], pair[0])
	}
	t.Comment("Swap if u was below v.")
	for i, pair := range pairs {
		t.Op(x86.CMOVQCS, minus[i], pair[0])
		t.Op(x86.CMOVQCS, olds[i], pair[1])
	}
	t.Op(x86.MOVQ, t.a, old)
	t.Op(x86.CMOVQCS, t.c, t.a)
	t.Op(x86.CMOVQCS, old, t.c)
	t.Op(x86.SUBQ, t.c, t.a)
	t.Label("count")
	t.Op(x86.SUBQ, zeros, t.left)
	t.Op(x86.JGT, asm.Label("step"))
	t.Op(x86.ADDQ, zeros, t.left)
}

func (t attempt) invert() {
	inverse, e, factor := x86.AX, x86.BX, x86.DX
	t.Comment("Invert v. The first guess is right to 5 bits, and each factor doubles that.")
	t.Op(x86.IMUL3Q, asm.Int(3), t.v, inverse)
	t.Op(x86.XORQ, asm.Int(2), inverse)
	t.Op(x86.MOVQ, t.v, factor)
	t.Op(x86.IMULQ, inverse, factor)
	t.Op(x86.MOVQ, asm.Int(1), e)
	t.Op(x86.SUBQ, factor, e)
	for right := 5; right < 64; right *= 2 {
		if right > 5 {
			t.Op(x86.IMULQ, e, e)
		}
		t.Op(x86.LEAQ, asm.At(e, asm.Number(1)), factor)
		t.Op(x86.IMULQ, factor, inverse)
	}
	t.Op(x86.MOVQ, inverse, t.inverse)
}

// matrix is the rest of setSteps. It also fills in the frame.
func (t attempt) matrix() {
	n, shift, to, b, d := x86.CX, x86.AX, x86.DX, t.topU, t.topV
	t.Comment("LEFT halvings came after the last subtraction. As in setSteps, the low words\ngive b and d, which take the places of TOP_U and TOP_V.")
	t.Op(x86.MOVQ, halvings, n)
	t.Op(x86.MOVQ, n, shift)
	t.Op(x86.SUBQ, t.left, shift)
	t.Op(x86.SHLXQ, t.left, t.c, t.c)
	t.Op(x86.SHLXQ, shift, t.u, t.u)
	t.Op(x86.SHLXQ, n, t.v, d)
	t.Op(x86.MOVQ, t.low(0), b)
	t.Op(x86.MOVQ, b, t.v)
	t.Op(x86.IMULQ, t.a, b)
	t.Op(x86.IMULQ, t.c, t.v)
	t.Op(x86.SUBQ, t.u, b)
	t.Op(x86.SUBQ, t.v, d)
	t.Op(x86.IMULQ, t.inverse, b)
	t.Op(x86.IMULQ, t.inverse, d)
	t.Op(x86.NEGQ, t.c)

	t.Comment("Take the sign out of the entries. Store them in t, and scaled in the frame.")
	t.Op(x86.MOVQ, t.a, t.swapped)
	t.Op(x86.SARQ, asm.Int(63), t.swapped)
	t.Op(x86.MOVQ, asm.Arg("t", 1), to)
	t.Op(x86.MOVQ, t.swapped, asm.Word(to, swappedField))
	t.Op(x86.MOVQ, n, asm.Word(to, countField))
	t.Op(x86.MOVQ, t.left, asm.Word(to, lastField))
	t.Op(x86.MOVQ, asm.Int(t.gcd.Radix), shift)
	t.Op(x86.SUBQ, n, shift)
	for i, entry := range []asm.Operand{t.a, b, t.c, d} {
		t.Op(x86.XORQ, t.swapped, entry)
		t.Op(x86.SUBQ, t.swapped, entry)
		t.Op(x86.MOVQ, entry, asm.Word(to, i))
		t.Op(x86.SHLXQ, shift, entry, entry)
		t.Op(x86.MOVQ, entry, t.scaled[i])
	}
	t.Op(x86.TESTQ, t.swapped, t.swapped)
	for row, entries := range [2][2]asm.Operand{{b, t.a}, {t.c, d}} {
		t.Op(x86.MOVQ, entries[0], t.sums[row])
		t.Op(x86.CMOVQNE, entries[1], t.sums[row])
		t.Op(x86.MOVQ, t.sums[row], t.ones[row])
	}
}

// number returns limb I+offset of u, in row 0, or of v.
func (t attempt) number(row, offset int) asm.Operand { return t.limb(t.pair, row*t.limbs+offset) }

// copied returns limb I of the copy of that number.
func (t attempt) copied(row int) asm.Operand { return t.limb(x86.SP, t.copyAt+row*t.limbs) }

func (t attempt) defineColumn() *asm.Macro {
	return t.Macro("copies limb I of u and v. With x and y for those limbs XOR SWAPPED, it adds\na·x + b·^y to SUM_0, and c·^x + d·y to SUM_1.", "COLUMN", nil, func() {
		for column, term := range []func(int, asm.Operand){t.firstTerm, t.secondTerm} {
			t.Op(x86.MOVQ, t.number(column, 0), x86.DX)
			t.Op(x86.MOVQ, x86.DX, t.copied(column))
			t.Op(x86.XORQ, t.swapped, x86.DX)
			term(column, t.scaled[3*column])
			t.Op(x86.NOTQ, x86.DX)
			term(1-column, t.scaled[2-column])
		}
	})
}

func (t attempt) apply(column *asm.Macro, negative asm.Operand) {
	rests := [2]asm.Operand{x86.R12, x86.R13}
	store := func() {
		for row, rest := range rests {
			t.Op(x86.LEAQ, asm.Memory{Base: rest, Index: t.sums[row], Scale: 1 << (64 - t.gcd.Radix)}, rest)
			t.Op(x86.MOVQ, rest, t.number(row, -1))
		}
	}

	t.Commentf("Apply the matrix. %v and %v keep what the division leaves of each sum, until\nthe next sum completes a limb.", rests[0], rests[1])
	t.Op(x86.XORL, t.index, t.index)
	t.Use(column)
	t.Op(x86.JMP, asm.Label("divide"))
	t.Label("limb")
	t.Use(column)
	store()
	t.Label("divide")
	for row, rest := range rests {
		t.Op(x86.MOVQ, t.sums[row], rest)
		t.Op(x86.SHRQ, asm.Int(t.gcd.Radix), rest)
	}
	t.nextLimb(asm.Word(t.pair, 2*t.limbs), "limb")
	for row, sum := range t.sums {
		t.Op(x86.SUBQ, t.ones[row], sum)
	}
	store()
	t.Op(x86.ORQ, t.sums[1], t.sums[0])
	t.Op(x86.SHRQ, asm.Int(63), t.sums[0])
	t.Op(x86.MOVQ, t.sums[0], negative)
	t.Op(x86.JNE, asm.Label("restore"))
	t.Op(x86.RET)

	t.Comment("A result is negative, so put the copy back.")
	t.Label("restore")
	t.Op(x86.DECQ, t.index)
	for row := range rests {
		t.Op(x86.MOVQ, t.copied(row), t.lo)
		t.Op(x86.MOVQ, t.lo, t.number(row, 0))
	}
	t.Op(x86.JNE, asm.Label("restore"))
	t.Op(x86.RET)
}
