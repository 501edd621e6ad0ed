package assembly

import (
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

const regMem = Register | Memory

var ax, dx = Operand{Kind: Register, Base: "AX"}, Operand{Kind: Register, Base: "DX"}

func amd64Rules() []rule {
	return slices.Concat(amd64Moves(), amd64Sums(), amd64Logic(), amd64Products(), amd64Shifts(), amd64Conditions())
}

// twoOperands returns the rules for dst = dst op src.
func twoOperands(op string, run func(m *Machine, src, dst Operand)) []rule {
	checked := func(m *Machine, o []Operand) { run(m, m.narrow(o[0], signed32), o[1]) }
	return []rule{{op, on(Register|Immediate, regMem), Baseline, checked}, {op, on(Memory, Register), Baseline, checked}}
}

// narrow refuses an immediate that Go's assembler would cut down to 32 bits.
func (m *Machine) narrow(o Operand, fits kernel.Range) Operand {
	if o.Kind == Immediate && !fits.Has(o.Value) {
		m.Fail("%s does not fit in its instruction, and may not mean what it says", o.Text)
	}
	return o
}

// get32 reads the low half of a register, or four bytes at any offset.
func (m *Machine) get32(o Operand) *words.Word {
	if o.Kind != Memory {
		return m.Resize(m.get(m.narrow(o, signed32.Hull(kernel.Unsigned(32)))), 32, false)
	}
	p := m.pointer(o)
	first, shift := m.access(p, 4, false), p.Offset%8*8
	w := m.Shr(m.WordAt(first), shift, false)
	if shift > 32 {
		w = m.Add(w, m.Shl(m.WordAt(Place{first.Space, first.Index + 1}), 64-shift), nil)
	}
	return m.Resize(w, 32, false)
}

// set32 writes the low half of a register, which clears the high half.
func (m *Machine) set32(o Operand, w *words.Word) { m.set(o, m.Resize(w, 64, false)) }

func amd64Moves() []rule {
	move := func(m *Machine, o []Operand) { m.put(o[1], m.value(o[0])) }
	return []rule{
		{"MOVQ", on(regMem|Immediate, Register), Baseline, move},
		{"MOVQ", on(Register|Immediate, Memory), Baseline, func(m *Machine, o []Operand) { move(m, []Operand{m.narrow(o[0], signed32), o[1]}) }},
		{"MOVL", on(regMem|Immediate, Register), Baseline, func(m *Machine, o []Operand) { m.set32(o[1], m.get32(o[0])) }},
		{"LEAQ", on(Memory, Register), Baseline, func(m *Machine, o []Operand) {
			if o[0].Index == "" {
				m.put(o[1], m.pointer(o[0]))
				return
			}
			offset := m.Form(m.WordAt(Place{o[0].Index, 0})).Times(big.NewInt(int64(o[0].Scale))).Plus(kernel.Const(o[0].Value))
			if base := m.Load(Place{o[0].Base, 0}); base.Word == nil {
				m.put(o[1], m.displace(base, words.Of(offset, 64)))
			} else {
				m.set(o[1], words.Of(m.Form(base.Word).Plus(offset), 64))
			}
		}},
		{"PREFETCHT0", on(Memory), Baseline, func(m *Machine, o []Operand) { m.pointer(o[0]) }}, // it cannot fault
		{"RET", on(), Baseline, func(m *Machine, _ []Operand) { m.Done = true }},
	}
}

func amd64Sums() []rule {
	add := func(m *Machine, src, dst Operand, carry kernel.Form) {
		sum, out := m.add(m.get(dst), m.get(src), carry, carryUse)
		m.flags = m.resultFlags(sum)
		m.flags.carry = out
		m.set(dst, sum)
	}
	subtract := func(m *Machine, a, b *words.Word, borrow kernel.Form, dst Operand) {
		var difference *words.Word
		difference, m.flags = m.subtract(a, b, borrow)
		m.set(dst, difference)
	}
	zero := words.Int(0, 64)
	return slices.Concat(
		twoOperands("ADDQ", func(m *Machine, src, dst Operand) {
			if p := m.value(dst); p.Word == nil {
				m.flags = flags{}
				m.put(dst, m.displace(p, m.get(src)))
				return
			}
			add(m, src, dst, nil)
		}),
		twoOperands("ADCQ", func(m *Machine, src, dst Operand) { add(m, src, dst, m.test(m.flags.carry)) }),
		twoOperands("SUBQ", func(m *Machine, src, dst Operand) {
			if p := m.value(dst); p.Word == nil {
				m.flags = flags{}
				m.put(dst, m.displace(p, m.Neg(m.get(src))))
				return
			}
			subtract(m, m.get(dst), m.get(src), nil, dst)
		}),
		twoOperands("SBBQ", func(m *Machine, src, dst Operand) {
			if borrow := m.test(m.flags.carry); src.Kind == Register && src.Text == dst.Text {
				m.flags = flags{carry: m.known(borrow)}
				m.set(dst, m.Sub(zero, zero, borrow))
			} else {
				subtract(m, m.get(dst), m.get(src), borrow, dst)
			}
		}),
		[]rule{
			{"NEGQ", on(regMem), Baseline, func(m *Machine, o []Operand) { subtract(m, zero, m.get(o[0]), nil, o[0]) }},
			{"DECQ", on(regMem), Baseline, func(m *Machine, o []Operand) {
				carry := m.flags.carry
				subtract(m, m.get(o[0]), words.Int(1, 64), nil, o[0])
				m.flags.carry = carry
			}},
			{"DECL", on(Register), Baseline, func(m *Machine, o []Operand) {
				w := m.Sub(m.get32(o[0]), words.Int(1, 32), nil)
				m.flags = m.resultFlags(w)
				m.set32(o[0], w)
			}},
			{"CMPQ", on(regMem, Register|Immediate), Baseline, func(m *Machine, o []Operand) {
				_, m.flags = m.subtract(m.get(o[0]), m.get(m.narrow(o[1], signed32)), nil)
			}},
			{"ADCXQ", on(regMem, Register), ADX, func(m *Machine, o []Operand) {
				var sum *words.Word
				sum, m.flags.carry = m.add(m.get(o[1]), m.get(o[0]), m.test(m.flags.carry), carryUse)
				m.set(o[1], sum)
			}},
			{"ADOXQ", on(regMem, Register), ADX, func(m *Machine, o []Operand) {
				var sum *words.Word
				sum, m.flags.overflow = m.add(m.get(o[1]), m.get(o[0]), m.test(m.flags.overflow), overflowUse)
				m.flags.less = flag{}
				m.set(o[1], sum)
			}},
		})
}

func amd64Logic() []rule {
	result := func(m *Machine, dst Operand, w *words.Word) {
		m.flags = m.logicFlags(w)
		m.set(dst, m.Resize(w, 64, false))
	}
	return slices.Concat(
		twoOperands("ANDQ", func(m *Machine, src, dst Operand) {
			if p := m.value(dst); p.Word == nil {
				m.flags = flags{}
				m.put(dst, m.align(p, src))
				return
			}
			result(m, dst, m.And(m.get(dst), m.get(src)))
		}),
		twoOperands("ORQ", func(m *Machine, src, dst Operand) { result(m, dst, m.Or(m.get(dst), m.get(src))) }),
		twoOperands("XORQ", func(m *Machine, src, dst Operand) { result(m, dst, m.Xor(m.get(dst), m.get(src))) }),
		[]rule{
			{"ANDL", on(Immediate, Register), Baseline, func(m *Machine, o []Operand) {
				mask := m.get32(o[0])
				m.set(o[1], m.And(m.get(o[1]), m.Resize(mask, 64, false)))
				m.flags = flags{}
			}},
			{"XORL", on(Register, Register), Baseline, func(m *Machine, o []Operand) {
				if o[0].Text != o[1].Text {
					m.Fail("the prover understands XORL only as a way to clear a register")
				}
				result(m, o[1], words.Int(0, 32))
			}},
			{"NOTQ", on(regMem), Baseline, func(m *Machine, o []Operand) { m.set(o[0], m.Not(m.get(o[0]))) }},
			{"TESTQ", on(Register, Register), Baseline, func(m *Machine, o []Operand) { m.flags = m.logicFlags(m.And(m.get(o[0]), m.get(o[1]))) }},
		})
}

// align rounds a pointer into the frame down to a multiple of 64. The frame is aligned
// to 8, so the result is one of eight places. What lies in the frame from each of them
// becomes a region of its own, and the frame itself is closed.
func (m *Machine) align(p Value, mask Operand) Value {
	highest, frame := p.Offset&^7, m.regions[Frame]
	if p.Region != Frame || p.Far != nil || mask.Kind != Immediate || mask.Value.Int64() != -64 || highest < 56 || frame.end < highest {
		m.Fail("a pointer is masked, other than to align the frame")
	}
	m.regions[AlignedFrame], m.regions[Frame] = region{end: frame.end - highest, writable: true}, region{}
	return Value{Region: AlignedFrame}
}

func amd64Products() []rule {
	return []rule{
		{"IMULQ", on(regMem), Baseline, func(m *Machine, o []Operand) {
			hi, lo := m.MulWide(m.get(ax), m.get(o[0]), true)
			m.flags = flags{}
			m.set(ax, lo)
			m.set(dx, hi)
		}},
		{"IMULQ", on(regMem, Register), Baseline, func(m *Machine, o []Operand) {
			m.flags = flags{}
			m.set(o[1], m.Mul(m.get(o[0]), m.get(o[1])))
		}},
		{"IMUL3Q", on(Immediate, Register, Register), Baseline, func(m *Machine, o []Operand) {
			m.flags = flags{}
			m.set(o[2], m.Mul(m.get(m.narrow(o[0], signed32)), m.get(o[1])))
		}},
		{"MULXQ", on(regMem, Register, Register), ADX, func(m *Machine, o []Operand) {
			hi, lo := m.MulWide(m.get(dx), m.get(o[0]), false)
			m.set(o[1], lo)
			m.set(o[2], hi)
		}},
	}
}

// A shift by 0 leaves the flags alone, which is as good as forgetting them.
func amd64Shifts() []rule {
	right := func(signed bool) func(m *Machine, o []Operand) {
		return func(m *Machine, o []Operand) {
			k, old := m.count(o[0], 64), m.get(o[1])
			w := m.Shr(old, k, signed)
			if m.flags = (flags{}); k > 0 {
				m.flags = m.resultFlags(w)
				m.flags.carry = m.flag(func() kernel.Form { return m.Field(old, k-1, k) })
			}
			m.set(o[1], w)
		}
	}
	return []rule{
		{"SHRQ", on(Immediate, regMem), Baseline, right(false)},
		{"SARQ", on(Immediate, regMem), Baseline, right(true)},
		{"SHLQ", on(Immediate, regMem), Baseline, func(m *Machine, o []Operand) {
			m.flags = flags{}
			m.set(o[1], m.Shl(m.get(o[1]), m.count(o[0], 64)))
		}},
		{"SHLQ", on(Immediate, Register, Register), Baseline, func(m *Machine, o []Operand) {
			k := m.count(o[0], 64)
			m.flags = flags{}
			m.set(o[2], m.Add(m.Shl(m.get(o[2]), k), m.Shr(m.get(o[1]), 64-k, false), nil))
		}},
		{"ROLQ", on(Immediate, Register), Baseline, func(m *Machine, o []Operand) {
			k, w := m.count(o[0], 64), m.get(o[1])
			high, low := m.Divide(m.Unsigned(w), 64-k, kernel.ByRanges)
			m.flags = flags{}
			m.set(o[1], words.Of(low.Shl(k).Plus(high), 64))
		}},
		{"SHRL", on(Immediate, Register), Baseline, func(m *Machine, o []Operand) {
			m.flags = flags{}
			m.set32(o[1], m.Shr(m.get32(o[1]), m.count(o[0], 32), false))
		}},
		{"BTRQ", on(Immediate, Register), Baseline, func(m *Machine, o []Operand) {
			k := m.count(o[0], 64)
			above, below := m.Divide(m.Unsigned(m.get(o[1])), k, kernel.ByRanges)
			above, bit := m.Divide(above, 1, kernel.ByRanges)
			m.flags = flags{carry: m.known(bit)}
			m.set(o[1], words.Of(above.Shl(k+1).Plus(below), 64))
		}},
	}
}

func amd64Conditions() []rule {
	type condition func(m *Machine) kernel.Form
	move := func(op string, holds condition) rule {
		return rule{op, on(regMem, Register), Baseline, func(m *Machine, o []Operand) { m.put(o[1], m.choose(holds(m), m.value(o[0]), m.value(o[1]))) }}
	}
	jump := func(op string, holds condition) rule {
		return rule{op, on(Name), Baseline, func(m *Machine, o []Operand) { m.jump(o[0], holds(m)) }}
	}
	notZero := func(m *Machine) kernel.Form { return not(m.test(m.flags.zero)) }
	return []rule{
		move("CMOVQCS", func(m *Machine) kernel.Form { return m.test(m.flags.carry) }),
		move("CMOVQCC", func(m *Machine) kernel.Form { return not(m.test(m.flags.carry)) }),
		move("CMOVQMI", func(m *Machine) kernel.Form { return m.test(m.flags.sign) }),
		move("CMOVQNE", notZero),
		jump("JNE", notZero),
		jump("JGT", func(m *Machine) kernel.Form { return m.Product(notZero(m), not(m.test(m.flags.less))) }),
		jump("JMP", func(*Machine) kernel.Form { return kernel.Int(1) }),
	}
}
