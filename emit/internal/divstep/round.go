package divstep

import (
	"slices"

	"github.com/invgen/invgen/emit/internal/asm"
)

// round makes a round's steps, from the low words of f and g in F and G. It
// leaves the new low words there, and the round's matrix at roundMatrix.
//
// The whole numbers lag a round behind: every round but the first multiplies them
// by the matrix of the one before.
func (p *program) round(first bool) {
	table, halfway := make(Timetable, p.plan.Radix), p.plan.Runs[0]/2
	switch {
	case first:
	case p.writtenOut() || p.plan.Stretches():
		// HIGH_FROM_DIGITS reads two digits of f and g, and six pieces give those.
		const urgent = 6
		table.Spread(slices.Concat(p.pieces(p.numbers[:]...), p.pieces(p.cofactors[:]...)), urgent, halfway)
	default:
		p.file.Comment("Apply the previous round's matrix.")
		p.multiply(p.numbers[:]...)
		p.multiply(p.cofactors[:]...)
	}
	table[halfway] = append(table[halfway], Pieces(p.file, p.runs.highFromDigits.With())...)

	for i, steps := range p.plan.Runs {
		p.file.Commentf("Run %d of %d: %d steps.", i+1, len(p.plan.Runs), steps)
		if i > 0 {
			p.file.Use(p.runs.highFromWords, asm.Number(steps))
		}
		p.file.Use(p.runs.pack, asm.Number(steps))
		p.stepper.Write(table[:steps])
		table = table[steps:]
		p.file.Use(p.runs.advance)
		p.file.Use(p.runs.entries)
		p.storeMatrix(i)
	}
}

// storeMatrix stores the matrix of a round's runs up to this one, whose own
// matrix is in the Entries.
func (p *program) storeMatrix(run int) {
	to := p.roundMatrix
	if run < len(p.runMatrices) {
		to = p.runMatrices[run]
	}
	if run > 0 {
		p.file.Use(p.runs.compose, p.runMatrices[run-1], to)
		return
	}
	p.file.Comment("Store the run's matrix, doubled.")
	for i, entry := range p.Entries {
		p.Binary(Add, entry, entry)
		p.Move(entry, p.entry(to, i))
	}
}

func (p *program) defineCompose() *asm.Macro {
	const from, to asm.Param = "from", "to"
	return p.file.Macro(`multiplies the run's matrix, in U, V, Q and R, by that of the earlier
runs, at the offset "from". It stores the product at the offset "to".`, "COMPOSE", []asm.Param{from, to}, func() {
		for i, row := range p.Rows() {
			for column := range 2 {
				p.Move(p.entry(from, column), p.Temp)
				p.Binary(Mul, row.Left, p.Temp)
				p.MulAdd(row.Right, p.entry(from, 2+column), p.Temp)
				p.Move(p.Temp, p.entry(to, 2*i+column))
			}
		}
	})
}
