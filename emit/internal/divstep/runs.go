package divstep

import (
	"fmt"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/plan"
)

// runMacros make divsteps on packed words and gather their matrices.
type runMacros struct {
	step, pack, advance, entries, compose asm.Macro
	highFromWords, highFromDigits         asm.Macro
}

func (p *program) defineRuns() (m runMacros) {
	field := p.plan.Field
	m.step = p.file.Macro("makes one step, as divstep does in Go.", "DIVSTEP", nil, p.Divstep)

	m.pack = p.file.Macro(`turns the low words of f and g, in F and G, into packed rows
for a run of n steps, as packRows does.`, "PACK_ROWS", []string{"n"}, func() {
		p.Binary(Shr, asm.Int(1), p.F)
		p.Binary(And, asm.Expr("((1<<(n-1))-1)").Narrow(), p.F)
		p.Binary(Or, asm.Expr(fmt.Sprintf("(1<<(n+%d))", field-1)), p.F)
		p.Binary(And, asm.Expr("((1<<n)-1)").Narrow(), p.G)
		p.Binary(Or, asm.Expr(fmt.Sprintf("(1<<(n+%d))", 2*field)), p.G)
	})

	m.advance = p.file.Macro(fmt.Sprintf(`ends a run, and sets F and G to the low words of the new f and g.

Let fh and gh be the old f and g without the bits that were packed. A row's
packed word is w = low + a·2^%d, where a = u + v·2^%[1]d. The row's new number is

	low + u·fh + v·gh = w + a·(fh − 2^%[1]d) + v·(gh − fh·2^%[1]d),

and HIGH_F and HIGH_G hold those brackets. So the next run waits for little more
than one multiplication. U and Q are left with each row's a, and V and R with
its v. F is half its word, and its low bit, always 1, is left out.`, field), "ADVANCE", nil, func() {
		for i, row := range []asm.Operand{p.F, p.G} {
			halved := 1 - i
			a, v := p.Entries[2*i], p.Entries[2*i+1]
			SplitRow(p.Machine, p.plan.Divsteps, halved, row, a, v)
			if halved == 1 {
				p.Binary(Add, row, row)
			}
			p.MulAdd(a, p.high[0], row)
			p.MulAdd(v, p.high[1], row)
		}
	})

	m.entries = p.file.Macro("then leaves the run's matrix in U, V, Q and R.", "ENTRIES", nil, func() {
		for i := 0; i < 4; i += 2 {
			p.Move(p.Entries[i+1], p.Temp)
			p.Binary(Shl, asm.Int(field), p.Temp)
			p.Binary(Sub, p.Temp, p.Entries[i])
		}
	})

	m.highFromDigits = p.file.Macro(`sets HIGH_F and HIGH_G for a round's first run, from two
digits of each number. They are good for this round and the next one's first run.`, "HIGH_FROM_DIGITS", nil, func() {
		steps := p.plan.Runs[0]
		p.setHigh(func(i int, dst asm.Operand) {
			n := []number{numF, numG}[i]
			p.Move(p.digit(n, 0), dst)
			p.Binary(Sar, asm.Int(p.lift()+steps), dst)
			if p.plan.Digits > 1 {
				p.Move(p.digit(n, 1), p.Temp)
				p.shift(p.plan.Radix-steps-p.lift(), Sar, p.Temp)
				p.Binary(Add, p.Temp, dst)
			}
		})
	})

	if len(p.plan.Runs) == 1 {
		return m
	}
	m.highFromWords = p.file.Macro("sets them for a later run, of n steps, from F and G.", "HIGH_FROM_WORDS", []string{"n"}, func() {
		p.setHigh(func(i int, dst asm.Operand) {
			p.Move([]asm.Operand{p.F, p.G}[i], dst)
			p.Binary(Sar, asm.Expr("n").Narrow(), dst)
		})
	})
	m.compose = p.file.Macro("stores at to the run's matrix times the one at from.", "COMPOSE", []string{"from", "to"}, func() {
		for i := range 4 {
			row, column := p.Entries[i/2*2:], i%2
			p.Move(p.entry("from", column), p.Temp)
			p.Binary(Mul, row[0], p.Temp)
			p.MulAdd(row[1], p.entry("from", 2+column), p.Temp)
			p.Move(p.Temp, p.entry("to", i))
		}
	})
	return m
}

// SplitRow reads from a packed word its top field, v, and its two top fields
// together, a. halved is 1 for a word that is kept without its low bit, or else 0.
func SplitRow(m Machine, d *plan.Divsteps, halved int, row, a, v asm.Operand) {
	m.Move(asm.Hex(1<<(d.Field-1-halved)), a)
	m.Binary(Add, row, a)
	m.Binary(Sar, asm.Int(d.Field-halved), a)
	m.Move(asm.Hex(d.Bias()>>halved), v)
	m.Binary(Add, row, v)
	m.Binary(Sar, asm.Int(2*d.Field-halved), v)
}

// setHigh stores the brackets of ADVANCE, given a way to load fh and gh.
func (p *program) setHigh(load func(i int, dst asm.Operand)) {
	fh, gh := p.Entries[0], p.Entries[1]
	load(0, fh)
	load(1, gh)
	p.Move(fh, p.Temp)
	p.Binary(Shl, asm.Int(p.plan.Field), p.Temp)
	p.Binary(Sub, p.Temp, gh)
	p.Binary(Sub, asm.Hex(1<<p.plan.Field), fh)
	p.Move(fh, p.high[0])
	p.Move(gh, p.high[1])
}

// shift shifts r left by n, or with the operation right if n is negative.
func (p *program) shift(n int, right Op, r asm.Operand) {
	if n > 0 {
		p.Binary(Shl, asm.Int(n), r)
	} else if n < 0 {
		p.Binary(right, asm.Int(-n), r)
	}
}

// round makes a round's steps, from the low words of f and g in F and G. It
// leaves the new low words there, and the matrix at roundMatrix. Between the
// steps it spreads work, which may read the old matrix, and whose first pieces,
// so many, give the low two digits.
func (p *program) round(work []func(), urgent int) {
	runs, m := p.plan.Runs, p.runs
	made, done := 0, 0
	for i, steps := range runs {
		p.file.Comment("Run %d of %d: %d steps.", i+1, len(runs), steps)
		if i > 0 {
			m.highFromWords(fmt.Sprint(steps))
		}
		m.pack(fmt.Sprint(steps))
		for step := range steps {
			m.step()
			made++
			for ; done < len(work) && (done*p.plan.Radix < made*len(work) || done < urgent); done++ {
				work[done]()
			}
			if i == 0 && step == steps/2 {
				m.highFromDigits()
			}
		}
		m.advance()
		m.entries()

		to := roundMatrix
		if i < len(runs)-1 {
			to = runMatrices[i]
		}
		if i > 0 {
			m.compose(runMatrices[i-1], to)
			continue
		}
		for j, entry := range p.Entries {
			p.Binary(Add, entry, entry)
			p.Move(entry, p.entry(to, j))
		}
	}
}
