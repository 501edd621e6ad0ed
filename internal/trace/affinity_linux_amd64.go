package trace

import (
	"syscall"
	"unsafe"
)

// A cpuSet has a bit for each CPU, as the kernel lays them out.
type cpuSet [128]uint64

// call gets or sets the CPUs of a thread, or with 0 of the calling one.
func (s *cpuSet) call(trap uintptr, thread tracee) bool {
	_, _, errno := syscall.RawSyscall(trap, uintptr(thread), unsafe.Sizeof(*s), uintptr(unsafe.Pointer(s)))
	return errno == 0
}

// shareCPU holds the tracee and the calling thread to the CPU that the thread is
// on. They only ever take turns, and a turn costs far less if it need not wake
// another CPU. If the system refuses, they run where they may.
func (t tracee) shareCPU() (release func()) {
	const getCPU = 309 // SYS_GETCPU
	var cpu uint32
	var allowed, one cpuSet
	_, _, errno := syscall.RawSyscall(getCPU, uintptr(unsafe.Pointer(&cpu)), 0, 0)
	if errno != 0 || !allowed.call(syscall.SYS_SCHED_GETAFFINITY, 0) {
		return func() {}
	}
	one[cpu/64] = 1 << (cpu % 64)
	one.call(syscall.SYS_SCHED_SETAFFINITY, t)
	one.call(syscall.SYS_SCHED_SETAFFINITY, 0)
	return func() { allowed.call(syscall.SYS_SCHED_SETAFFINITY, 0) }
}
