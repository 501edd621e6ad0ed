package routines

import (
	"slices"

	"github.com/invgen/invgen/internal/prove/assembly"
)

// A layout says where safegcd keeps things. It is read from the names that the file
// defines. It is only a hint: if it is wrong, an invariant fails.
type layout struct {
	stepRegisters

	numbers [numbers][]assembly.Place // the digits of f, g, d and e
	matrix  [4][]assembly.Place       // the copies of each entry
	vectors bool

	// The proof is cut where the loop of rounds starts, and where it is left.
	head, exit int
}

// define returns what a macro stands for.
func define(m *assembly.Machine, name string, kind assembly.Kind) assembly.Operand {
	o := m.Function.File.Define(name)
	if o.Kind != kind {
		m.Fail("the file does not define %s as the prover expects", name)
	}
	return o
}

func (r Routine) layout(m *assembly.Machine) layout {
	index := func(name string) int { return int(define(m, name, assembly.Immediate).Value.Int64() / 8) }
	row := func(space assembly.Space, from, count int) (places []assembly.Place) {
		for i := range count {
			places = append(places, assembly.Place{Space: space, Index: from + i})
		}
		return places
	}

	l := layout{stepRegisters: stepRegistersOf(m), vectors: r.Extension == assembly.AVX512}
	frame, label, digits := assembly.Frame, "round", index("NUM_G")-index("NUM_F")
	if l.vectors {
		frame, label = assembly.AlignedFrame, "run"
	}
	if digits < 1 || digits > r.Function.Frame/8 {
		m.Fail("NUM_F and NUM_G are not one number apart")
	}
	for i, name := range []string{"F", "G", "D", "E"} {
		l.numbers[i] = row(frame, index("NUM_"+name), digits)
	}
	for i, name := range []string{"U", "V", "Q", "R"} {
		if l.vectors {
			l.matrix[i] = row(define(m, "ALL_"+name, assembly.Vector).Base, 0, assembly.Lanes)
		} else {
			l.matrix[i] = row(frame, index("ROUND")+i, 1)
		}
	}

	code := r.Function.Code
	l.head, l.exit = -1, slices.IndexFunc(code, func(in assembly.Instruction) bool { return in.Macro == "F_FIRST" })
	for i, in := range code {
		if slices.ContainsFunc(in.Operands, func(o assembly.Operand) bool { return o.Text == label }) {
			l.head, l.exit = r.Function.Labels[label], i+1
		}
	}
	return l
}

// vectorRadix is the width of a digit in vectors.
const vectorRadix = 20

// lifts returns how far left digits of this width are held, and how far entries are.
func (l layout) lifts(radix int) (digits, entries int) {
	if l.vectors {
		return 0, 0
	}
	return 63 - radix, 1
}
