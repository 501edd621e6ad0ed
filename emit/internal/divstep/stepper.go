package divstep

import "github.com/invgen/invgen/emit/internal/asm"

// A Stepper writes the steps of a run.
type Stepper struct {
	file      *asm.Writer
	one, five *asm.Macro
}

// NewStepper defines the macros for a machine's steps.
func NewStepper(file *asm.Writer, m Machine) Stepper {
	s := Stepper{file: file}
	s.one = file.Macro("makes one step on ZETA, F and G. F holds (f−1)/2.", "DIVSTEP", nil, m.Divstep)
	s.five = file.Macro("makes five steps.", "DIVSTEPS_5", nil, func() { s.repeat(s.one, 5) })
	return s
}

func (s Stepper) repeat(m *asm.Macro, times int) {
	for range times {
		s.file.Use(m)
	}
}

// A Timetable has an entry for each step: the other work that follows that step.
// Each step waits for the one before, so the CPU has time for work between them.
type Timetable [][]Piece

// A Piece writes some of that work.
type Piece func()

// Pieces makes a piece of each use of a macro.
func Pieces(file *asm.Writer, uses ...asm.Use) (pieces []Piece) {
	for _, use := range uses {
		pieces = append(pieces, func() { file.Uses(use) })
	}
	return pieces
}

// Spread shares out pieces of work evenly over the steps, in their order. The first
// pieces, as many as are urgent, follow the step with the index due at the latest.
func (t Timetable) Spread(work []Piece, urgent, due int) {
	for i, piece := range work {
		step := i * len(t) / len(work)
		if i < urgent {
			step = min(step, due)
		}
		t[step] = append(t[step], piece)
	}
}

// Write writes the steps of a timetable, and the work between them.
func (s Stepper) Write(t Timetable) {
	steps := 0 // since the last piece of work
	for i, work := range t {
		if steps++; len(work) > 0 || i == len(t)-1 {
			s.repeat(s.five, steps/5)
			s.repeat(s.one, steps%5)
			for _, piece := range work {
				piece()
			}
			steps = 0
		}
	}
}
