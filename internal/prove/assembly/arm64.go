package assembly

import (
	"slices"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

func arm64Rules() []rule { return slices.Concat(arm64Moves(), arm64Arithmetic(), arm64Conditions()) }

func arm64Moves() []rule {
	move := func(m *Machine, o []Operand) { m.put(o[1], m.value(o[0])) }
	return []rule{
		{"MOVD", on(regMem|Zero|Immediate|Address, Register), Baseline, move},
		{"MOVD", on(regZero, Memory), Baseline, move},
		{"MOVD.P", on(Memory, Register), Baseline, func(m *Machine, o []Operand) {
			base := Operand{Kind: Register, Base: o[0].Base}
			after, before := m.pointer(o[0]), m.value(base)
			if base.Base == o[1].Base || !registerPatterns[ARM64].MatchString(string(base.Base)) {
				m.Fail("a load advances something other than a register of its own")
			}
			m.put(base, after)
			m.put(o[1], m.Load(m.access(before, 8, false)))
		}},
		{"RET", on(), Baseline, func(m *Machine, _ []Operand) { m.Done = true }},
	}
}

// regZero is a register or ZR. The rules keep ZR away from immediates, beside which its
// number may mean the stack pointer.
const regZero = Register | Zero

// threeOperands returns the rules for dst = left op src, where left is dst unless it is given.
func threeOperands(op string, src Kind, run func(m *Machine, src, left, dst Operand)) (list []rule) {
	meaning := func(m *Machine, o []Operand) { run(m, o[0], o[1], o[len(o)-1]) }
	if src&Register != 0 {
		list = []rule{{op, on(regZero, regZero), Baseline, meaning}, {op, on(regZero, regZero, regZero), Baseline, meaning}}
	}
	return append(list, rule{op, on(src, Register), Baseline, meaning}, rule{op, on(src, Register, Register), Baseline, meaning})
}

func arm64Arithmetic() []rule {
	const either = Register | Immediate
	type operation func(m *Machine, a, b *words.Word) *words.Word
	plain := func(op string, src Kind, result operation) []rule {
		return threeOperands(op, src, func(m *Machine, src, left, dst Operand) { m.set(dst, result(m, m.get(left), m.get(src))) })
	}
	shift := func(op string, result func(m *Machine, a *words.Word, k int) *words.Word) []rule {
		return threeOperands(op, Immediate, func(m *Machine, src, left, dst Operand) { m.set(dst, result(m, m.get(left), m.count(src, 64))) })
	}
	high := func(signed bool) operation {
		return func(m *Machine, a, b *words.Word) *words.Word {
			hi, _ := m.MulWide(a, b, signed)
			return hi
		}
	}
	add := func(m *Machine, a, b *words.Word, carry kernel.Form) *words.Word {
		sum, out := m.add(a, b, carry, carryUse)
		m.flags = m.resultFlags(sum)
		m.flags.carry = out
		return sum
	}
	return slices.Concat(
		threeOperands("ADD", either, func(m *Machine, src, left, dst Operand) {
			if p := m.value(left); p.Word == nil {
				m.put(dst, m.advance(p, m.Signed(m.get(src)).Constant()))
			} else {
				m.set(dst, m.Add(p.Word, m.get(src), nil))
			}
		}),
		plain("SUB", either, func(m *Machine, a, b *words.Word) *words.Word { return m.Sub(a, b, nil) }),
		plain("ADC", Register, func(m *Machine, a, b *words.Word) *words.Word { return m.Add(a, b, m.test(m.flags.carry)) }),
		plain("ADDS", Register, func(m *Machine, a, b *words.Word) *words.Word { return add(m, a, b, nil) }),
		plain("ADCS", Register, func(m *Machine, a, b *words.Word) *words.Word { return add(m, a, b, m.test(m.flags.carry)) }),
		plain("SUBS", Register, func(m *Machine, a, b *words.Word) *words.Word { return m.subtractOnARM(a, b, nil) }),
		plain("SBCS", Register, func(m *Machine, a, b *words.Word) *words.Word {
			return m.subtractOnARM(a, b, not(m.test(m.flags.carry)))
		}),
		plain("AND", either, (*Machine).And), plain("ORR", either, (*Machine).Or), plain("EOR", either, (*Machine).Xor),
		threeOperands("EON", Shifted, func(m *Machine, src, left, dst Operand) {
			shifted := m.Shr(m.WordAt(Place{src.Base, 0}), m.count(src, 64), true)
			m.set(dst, m.Xor(m.get(left), m.Not(shifted)))
		}),
		shift("LSL", (*Machine).Shl),
		shift("LSR", func(m *Machine, a *words.Word, k int) *words.Word { return m.Shr(a, k, false) }),
		shift("ASR", func(m *Machine, a *words.Word, k int) *words.Word { return m.Shr(a, k, true) }),
		plain("MUL", Register, (*Machine).Mul), plain("UMULH", Register, high(false)), plain("SMULH", Register, high(true)),
		[]rule{{"MADD", on(regZero, regZero, regZero, Register), Baseline, func(m *Machine, o []Operand) {
			m.set(o[3], m.Add(m.get(o[1]), m.Mul(m.get(o[0]), m.get(o[2])), nil))
		}}})
}

// subtractOnARM sets the flags, of which the carry is 1 if there is no borrow.
func (m *Machine) subtractOnARM(a, b *words.Word, borrow kernel.Form) *words.Word {
	difference, f := m.subtract(a, b, borrow)
	m.flags = f
	m.flags.carry.bit = func() kernel.Form { return not(f.carry.bit()) }
	return difference
}

func (m *Machine) condition(o Operand) kernel.Form {
	switch o.Text {
	case "NE":
		return not(m.test(m.flags.zero))
	case "LT":
		return m.test(m.flags.less)
	case "HS":
		return m.test(m.flags.carry)
	}
	m.Fail("the prover does not understand the condition %s", o.Text)
	return nil
}

func arm64Conditions() []rule {
	return []rule{
		{"TST", on(Immediate, Register), Baseline, func(m *Machine, o []Operand) { m.flags = m.logicFlags(m.And(m.get(o[1]), m.get(o[0]))) }},
		{"CCMP", on(Name, Register, Immediate, Immediate), Baseline, func(m *Machine, o []Operand) {
			holds, a, b, nzcv := m.Holds(m.condition(o[0])), m.get(o[1]), m.count(o[2], 32), m.count(o[3], 16)
			if m.subtractOnARM(a, words.Int(b, 64), nil); !holds {
				bit := func(i int) flag { return m.known(kernel.Int(nzcv >> i & 1)) }
				m.flags = flags{sign: bit(3), zero: bit(2), carry: bit(1), less: m.known(kernel.Int((nzcv>>3 ^ nzcv) & 1))}
			}
		}},
		{"CSEL", on(Name, regZero, regZero, Register), Baseline, func(m *Machine, o []Operand) {
			m.put(o[3], m.choose(m.condition(o[0]), m.value(o[1]), m.value(o[2])))
		}},
		{"CINV", on(Name, Register, Register), Baseline, func(m *Machine, o []Operand) {
			w := m.get(o[1])
			m.put(o[2], m.choose(m.condition(o[0]), Value{Word: m.Not(w)}, Value{Word: w}))
		}},
		{"CSETM", on(Name, Register), Baseline, func(m *Machine, o []Operand) { m.set(o[1], words.Of(m.condition(o[0]).Neg(), 64)) }},
		{"CBNZ", on(Register, Name), Baseline, func(m *Machine, o []Operand) { m.jump(o[1], not(m.IsZero(m.get(o[0])))) }},
	}
}
