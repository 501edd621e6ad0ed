package trace

import "github.com/invgen/invgen/internal/trace/x86"

// A stretch is what the tracer records between two stops: one jump, call or
// return, or else code whose path and accesses all follow from the registers at
// its start.
type stretch struct {
	insts     []x86.Inst
	end       uint64     // where it leads, unless it begins with a jump, call or return
	writes    x86.RegSet // apart from the moves of the stack
	stackMove int64      // the sum of those
	err       error      // why there are no instructions
}

func (s *stretch) add(in x86.Inst) {
	s.insts, s.end = append(s.insts, in), successor(in)
	if s.stackMove += in.StackMove; in.StackMove != 0 {
		in.Writes &^= 1 << x86.RSP
	}
	s.writes |= in.Writes
}

// successor returns the address that always comes after an instruction, or else 0.
func successor(in x86.Inst) uint64 {
	switch in.Flow {
	case x86.Next:
		return in.End
	case x86.Jump, x86.Call:
		return in.Target
	default:
		return 0
	}
}

// A planner divides code into stretches, and remembers them.
type planner struct {
	*image
	singleStep bool // whether to stop at every instruction, as the tests' reference
	stretches  map[uint64]*stretch
}

func newPlanner(im *image, singleStep bool) *planner {
	return &planner{im, singleStep, make(map[uint64]*stretch)}
}

// at returns the stretch that starts at pc.
func (p *planner) at(pc uint64) *stretch {
	s := p.stretches[pc]
	if s == nil {
		s = p.build(pc)
		p.stretches[pc] = s
	}
	return s
}

func (p *planner) build(pc uint64) *stretch {
	if p.code(pc) == nil {
		return &stretch{err: errOutside}
	}
	first, err := x86.Decode(p.code(pc), pc)
	if err != nil {
		return &stretch{err: err}
	}
	s, passed := new(stretch), map[uint64]bool{pc: true}
	s.add(first)
	for first.Flow == x86.Next && !p.singleStep && s.end != p.end && s.end != p.panic {
		in, err := x86.Decode(p.code(s.end), s.end)
		// Writes to the opmask registers are not tracked, so a masked access
		// always starts a stretch.
		if err != nil || in.Needs()&s.writes != 0 || in.Mask != 0 {
			break
		}
		// The breakpoint at the end must lie in the program, and not on the way there.
		passed[in.PC] = true
		if next := successor(in); p.code(next) == nil || passed[next] {
			break
		}
		s.add(in)
	}
	return s
}
