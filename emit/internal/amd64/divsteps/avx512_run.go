package divsteps

import (
	"fmt"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/asm/x86"
	"github.com/invgen/invgen/emit/internal/divstep"
)

// runMacros are what a run needs after its steps, in their order.
type runMacros struct{ highFromDigits, advance, broadcast *asm.Macro }

func (w *avx512) defineRuns() {
	w.runs.highFromDigits = w.Macro("sets HIGH_F and HIGH_G for ADVANCE. It takes the second digits\nof f and g as they were before the run, with the carries from the first.", "HIGH_FROM_DIGITS", nil, func() {
		for i, number := range []asm.Expr{w.numF, w.numG} {
			w.Op(x86.MOVQ, w.digit(number, 0), w.high[i])
			w.Op(x86.SARQ, asm.Int(runSteps), w.high[i])
			w.Op(x86.ADDQ, w.digit(number, 1), w.high[i])
			w.Op(x86.SHLQ, asm.Int(64-runSteps), w.high[i])
		}
	})

	w.runs.advance = w.Macro(fmt.Sprintf(`ends a run, and packs F and G for the next one. That needs only the low
%d bits of the new f and g.

A packed word is w = low + a·2^%d. Here a = u + v·2^%[2]d joins the entries of its row,
and low is what the steps made of the packed bits. Let fh and gh be the bits of the
old f and g above the packed ones. The row's new number is low + u·fh + v·gh, which
has the same low %[1]d bits as w + a·fh + v·gh. That sum is made at the top of the
word, where its other bits fall off. One rotation then brings it down, and takes a
bit that was set below it up to where the identity matrix has its entry.
U and Q are left with the a of each row, and V and R with its v.`, runSteps, w.plan.Of.Field), "ADVANCE", nil, func() {
		for _, row := range w.Rows() {
			row.Unpack(w.Machine, w.plan.Of)
			w.startPacking(row)
			w.MulAdd(row.Left, w.high[0], row.Word)
			w.MulAdd(row.Right, w.high[1], row.Word)
			w.finishPacking(row)
		}
	})

	w.runs.broadcast = w.Macro("follows ADVANCE. It copies the run's matrix to every lane, and takes v\nout of each a.", "BROADCAST", nil, func() {
		for i, row := range w.Rows() {
			left, right, scratch := w.matrix[2*i], w.matrix[2*i+1], x86.Z[0]
			w.Op(x86.VPBROADCASTQ, row.Left, left)
			w.Op(x86.VPBROADCASTQ, row.Right, right)
			w.Op(x86.VPSLLQ, asm.Int(w.plan.Of.Field), right, scratch)
			w.Op(x86.VPSUBQ, scratch, left, left)
		}
	})
}

// startPacking moves the low bits of a row's number to the top of its word, where
// sums drop what carries out of them. Below them it sets the bit that will become
// the row's entry of the identity, 2^runSteps.
func (w *avx512) startPacking(row divstep.Row) {
	w.Op(x86.SHLQ, asm.Int(64-runSteps+row.Dropped), row.Word)
	w.Binary(divstep.Or, asm.Hex(1<<(row.Diagonal*w.plan.Of.Field)), row.Word)
}

// finishPacking rotates the low bits back down, and so that bit up to its place.
func (w *avx512) finishPacking(row divstep.Row) {
	w.Op(x86.ROLQ, asm.Int(runSteps-row.Dropped), row.Word)
}

// run makes runSteps steps, with the previous run's products between them.
func (w *avx512) run() {
	// The products end a little before the steps do, since HIGH_FROM_DIGITS reads them.
	const lastStepsAlone = 4
	table := make(divstep.Timetable, runSteps)
	table[:runSteps-lastStepsAlone].Spread(w.pieces(w.numbers, w.cofactors), 0, 0)
	w.stepper.Write(table)
	w.Uses(w.runs.highFromDigits.With(), w.runs.advance.With(), w.runs.broadcast.With())
}
