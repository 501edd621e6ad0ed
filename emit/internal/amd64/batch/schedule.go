package batch

import (
	"fmt"
	"slices"

	"github.com/invgen/invgen/emit/internal/asm"
)

// A schedule is a list of uses of macros, whose vectors have no places yet. Those before its loop
// give constants.
type schedule struct {
	uses    []use
	loop    int    // the first use in the loop
	heading string // for the next use
	known   map[string]slot
}

// A slot is the result of the use with this index.
type slot int

type use struct {
	heading   string
	macro     *asm.Macro
	numbers   []asm.Value // its first arguments
	operands  []slot
	hasResult bool
}

func (s *schedule) startLoop() { s.loop = len(s.uses) }

// perform adds a use that has no result.
func (s *schedule) perform(m *asm.Macro, numbers []asm.Value, operands ...slot) {
	s.uses, s.heading = append(s.uses, use{s.heading, m, numbers, operands, false}), ""
}

// compute adds a use and returns its result, unless the schedule has the same already.
func (s *schedule) compute(m *asm.Macro, numbers []asm.Value, operands ...slot) slot {
	if s.known == nil {
		s.known = map[string]slot{}
	}
	key := fmt.Sprint(m, numbers, operands)
	if _, ok := s.known[key]; !ok {
		s.perform(m, numbers, operands...)
		s.known[key] = slot(len(s.uses) - 1)
		s.uses[s.known[key]].hasResult = true
	}
	return s.known[key]
}

// allocate gives each result a place: a register if one is free, and otherwise one in memory.
// It returns how many of those it took.
func (s *schedule) allocate(registers []asm.Operand, memory func(i int) asm.Operand) (places []asm.Operand, spilled int) {
	last := make([]int, len(s.uses)) // the use that reads each for the last time
	for i, u := range s.uses {
		last[i] = i
		for _, operand := range u.operands {
			last[operand] = i
		}
	}
	all, busyUntil := slices.Clone(registers), make([]int, len(registers))
	for i, u := range s.uses {
		if u.hasResult && last[i] == i { // nothing reads it
			s.uses[i].macro, u.hasResult = nil, false
		}
		free := slices.IndexFunc(busyUntil, func(until int) bool { return until <= i })
		if i < s.loop { // a constant can wait in memory, and leaves the registers to the rest
			last[i] = len(s.uses)
			if 3*free >= len(registers) {
				free = -1
			}
		}
		if !u.hasResult {
			places = append(places, nil)
			continue
		}
		if free < 0 {
			free, all, busyUntil = len(all), append(all, memory(len(all)-len(registers))), append(busyUntil, 0)
		}
		places, busyUntil[free] = append(places, all[free]), last[i]
	}
	return places, len(all) - len(registers)
}

// write writes the uses, and the label "next" where the loop starts.
func (s *schedule) write(w *asm.Writer, places []asm.Operand) {
	for i, u := range s.uses {
		if i == s.loop {
			w.Label("next")
		}
		if u.heading != "" {
			w.Comment(u.heading)
		}
		if u.macro == nil {
			continue
		}
		args := slices.Clone(u.numbers)
		for _, operand := range u.operands {
			args = append(args, places[operand])
		}
		if u.hasResult {
			args = append(args, places[i])
		}
		w.Use(u.macro, args...)
	}
}
