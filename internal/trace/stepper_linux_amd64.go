package trace

import (
	"encoding/binary"
	"fmt"
	"syscall"

	"github.com/invgen/invgen/internal/trace/x86"
)

// A stepper takes one stopped process through its run.
type stepper struct {
	tracee
	plan *planner
	cpu  syscall.PtraceRegs // the state in which the process will resume
}

func (s *stepper) record(r *run, limit int) error {
	if limit == 0 {
		return nil
	}
	defer s.shareCPU()()
	if err := syscall.PtraceGetRegs(int(s.tracee), &s.cpu); err != nil {
		return err
	}
	if err := s.runTo(s.plan.begin); err != nil {
		return err
	}
	for len(r.steps) <= limit && s.cpu.Rip != s.plan.end {
		if s.cpu.Rip == s.plan.panic {
			return errPanic
		}
		next := s.plan.at(s.cpu.Rip)
		if next.err != nil {
			r.steps, r.opaque = append(r.steps, step{pc: s.cpu.Rip}), next.err
			return nil
		}
		if err := s.note(r, next); err != nil {
			return err
		}
		if err := s.execute(next); err != nil {
			return err
		}
	}
	if len(r.steps) > limit {
		r.steps, r.cut = r.steps[:limit], true
	}
	return nil
}

func (s *stepper) registers() x86.Regs {
	c := &s.cpu
	return x86.Regs{
		c.Rax, c.Rcx, c.Rdx, c.Rbx, c.Rsp, c.Rbp, c.Rsi, c.Rdi,
		c.R8, c.R9, c.R10, c.R11, c.R12, c.R13, c.R14, c.R15,
	}
}

// note appends the steps of the stretch that is about to run.
func (s *stepper) note(r *run, next *stretch) error {
	regs := s.registers()
	for i := range next.insts {
		in := &next.insts[i]
		st := step{pc: in.PC}
		for j, a := range in.Accesses {
			st.addresses[j] = a.Value(&regs, s.cpu.Fs_base)
		}
		if in.Repeats {
			st.extent = regs[x86.RCX]
		}
		if in.Mask != 0 {
			var err error
			if st.extent, err = s.opmask(in.Mask); err != nil {
				return err
			}
		}
		r.steps = append(r.steps, st)
		regs[x86.RSP] += uint64(in.StackMove)
	}
	return nil
}

// execute takes the process to the end of the stretch.
func (s *stepper) execute(next *stretch) error {
	first := &next.insts[0]
	foreseen := s.registers()
	foreseen[x86.RSP] += uint64(next.stackMove)
	var err error
	switch {
	case s.plan.singleStep || first.Flow == x86.Indirect:
		err = s.singleStep(first)
	case first.Flow == x86.Next:
		err = s.runTo(next.end)
	default:
		err = s.transfer(first)
	}
	if err != nil {
		return err
	}
	// The addresses just noted are right only if the decoder was right about
	// which registers stay as they are, and about how the stack moves.
	for r, value := range s.registers() {
		if value != foreseen[r] && !next.writes.Has(x86.Reg(r)) {
			return fmt.Errorf("the code from %#x to %#x changed register %d, which the decoder did not foresee", first.PC, s.cpu.Rip, r)
		}
	}
	return nil
}

// transfer does the work of a direct jump, a direct call or a return.
func (s *stepper) transfer(in *x86.Inst) (err error) {
	s.cpu.Rip = in.Target
	switch in.Flow {
	case x86.Branch:
		if !in.Taken(s.cpu.Eflags) {
			s.cpu.Rip = in.End
		}
	case x86.Call:
		s.cpu.Rsp -= 8
		err = s.store(s.cpu.Rsp, in.End)
	case x86.Return:
		s.cpu.Rip, err = s.load(s.cpu.Rsp)
		s.cpu.Rsp += 8
	}
	return err
}

func (s *stepper) singleStep(in *x86.Inst) error {
	for {
		// A repeated string instruction traps after each element.
		if err := s.run(syscall.PTRACE_SINGLESTEP); err != nil || !in.Repeats || s.cpu.Rip != in.PC {
			return err
		}
	}
}

// runTo lets the process run until it is about to execute the instruction at pc.
func (s *stepper) runTo(pc uint64) error {
	const int3 = 0xcc
	code := s.plan.code(pc)
	if len(code) < 8 {
		return fmt.Errorf("no room for a breakpoint at %#x", pc)
	}
	original := binary.LittleEndian.Uint64(code)
	if err := s.store(pc, original&^0xff|int3); err != nil {
		return err
	}
	if err := s.run(syscall.PTRACE_CONT); err != nil {
		return err
	}
	if s.cpu.Rip--; s.cpu.Rip != pc {
		return fmt.Errorf("the program stopped at %#x, not at %#x", s.cpu.Rip, pc)
	}
	return s.store(pc, original)
}

// run resumes the process from s.cpu, and reads its state at the next trap.
func (s *stepper) run(request int) error {
	if err := syscall.PtraceSetRegs(int(s.tracee), &s.cpu); err != nil {
		return err
	}
	if err := s.trap(request); err != nil {
		return err
	}
	return syscall.PtraceGetRegs(int(s.tracee), &s.cpu)
}
