// Package trace checks compiled code for constant time. It runs one piece of
// work on several secrets and requires that every run execute the same
// instructions at the same addresses, touch the same memory, and never divide.
//
// # Keeping the Go runtime out
//
// The program under test includes [Driver]. That forks a copy of the process
// with one thread, which forks again for each secret. So every run starts from
// the same heap and stack, and has no collector, monitor thread or preemption
// signal to disturb it. Nothing is cut out of a trace and no address is
// adjusted: even the allocator's instructions are compared.
//
// # amd64
//
// The program runs on the real CPU under ptrace. A stop costs as much as tens of
// thousands of instructions, so the tracer does not stop at each. From the
// registers at one stop it works out the accesses of a stretch of code, and runs
// to a breakpoint at its end. A stretch goes through direct jumps and calls, and
// through moves of the stack by a constant. It ends before a branch, a return, or
// an instruction whose address depends on a register that the stretch writes. The
// tracer performs branches and returns itself. The tests require the same record
// from this as from single-stepping.
//
// # arm64
//
// The program runs under qemu-aarch64, whose log gives the address of each
// instruction. Memory addresses are not compared.
//
// # Limits
//
// Equal traces on some secrets are evidence about the others and no proof. They
// say nothing of a CPU on which the time of an instruction other than a division
// depends on its operands.
package trace
