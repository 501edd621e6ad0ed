package prove

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/spec"
)

const trusted = `
A function that is proved gives the right result for all elements below m, and no
branch or address in it depends on a secret. The proofs trust:
  - Bernstein and Harrison's bound on the number of divsteps, and for Legendre,
    Hamburg's rule for the sign
  - the prover, and that it uses its lemmas as they are proved in Coq
  - Go's compiler and assembler, the CPU, and the detection of CPU features
  - that the rest of the program keeps to Go's memory safety
`

// String returns the report as people read it: the modulus, the verdicts, what the proofs
// trust, and last one line that says how much was proved.
func (r *Report) String() string {
	var text strings.Builder
	text.WriteString(describe(r.spec) + "\n")
	for _, e := range r.extensions {
		text.WriteString(e.Describe() + "\n")
	}
	text.WriteString("\n")
	if r.Refusal != nil {
		return text.String() + fmt.Sprintf("the package  FAILED: %v\n\nNothing is proved, as the package was refused.\n", r.Refusal)
	}
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range r.rows() {
		_, _ = fmt.Fprintf(table, "%s\t%s\t%s\n", row.Function, row.builds(), row.verdict(r.premise())) // a Builder does not fail
	}
	_ = table.Flush()
	if r.has(Proved) {
		text.WriteString(trusted)
	}
	if r.has(Proved) && r.extensions != nil {
		text.WriteString("  - for extensions, textbook facts about finite fields, which are not in Coq\n")
	}
	if slices.ContainsFunc(r.Lines, func(l Line) bool { return l.Prime }) {
		text.WriteString("  - where a row says that " + r.premise() + ", the Baillie-PSW test\n")
	}
	return text.String() + "\n" + r.summary() + "\n"
}

// describe says what the package is proved against.
func describe(s *spec.Spec) string {
	if s.Runtime {
		return fmt.Sprintf("The modulus comes at run time, and has up to %d bits.", s.Bits)
	}
	number := fmt.Sprintf("%#x", s.Modulus)
	if s.Modulus.BitLen() <= 64 {
		number = fmt.Sprintf("%d = %#[1]x", s.Modulus)
	}
	text := fmt.Sprintf("m = %s\nIt has %d bits", number, s.Modulus.BitLen())
	presets := spec.Presets()
	if i := slices.IndexFunc(presets, func(p spec.Preset) bool { return p.Modulus.Cmp(s.Modulus) == 0 }); i >= 0 {
		text += ", and is the preset " + presets[i].Name
	}
	return text + fmt.Sprintf(". Elements have %d-bit limbs, in %s form.", s.WordSize, s.Representation)
}

// namesWidth is how long the list of functions in a row may be.
const namesWidth = 60

// rows joins the lines that differ only in their functions. Inverse comes first and alone,
// and exported functions come before the routines behind them. A routine in Go gets a row
// only if it fails.
func (r *Report) rows() (rows []Line) {
	rank := func(l Line) int {
		if l.id == inverseID {
			return 0
		} else if isExported(l.id) {
			return 1 + 2*int(l.Verdict)
		}
		return 2 + 2*int(l.Verdict)
	}
	left := slices.SortedStableFunc(slices.Values(r.Lines), func(a, b Line) int { return rank(a) - rank(b) })
	left = slices.DeleteFunc(left, func(l Line) bool { return l.Verdict != Failed && !l.assembly && !isExported(l.id) })
	for len(left) > 0 {
		first := left[0]
		rows = append(rows, first)
		left = slices.DeleteFunc(left[1:], func(l Line) bool {
			if rank(l) != rank(first) || !l.sameVerdict(first) || l.builds() != first.builds() {
				return false
			}
			if last := &rows[len(rows)-1]; len(last.Function)+len(", ")+len(l.Function) <= namesWidth {
				last.Function += ", " + l.Function
			} else {
				rows = append(rows, l)
			}
			return true
		})
	}
	return rows
}

// builds says where a proof was tried.
func (l Line) builds() string {
	switch {
	case l.Verdict == NotProved:
		return ""
	case len(l.Builds) == len(folder.Builds):
		return "every build"
	}
	return strings.Join(l.Builds, ", ")
}

// premise says what a proof that rests on primes takes for granted.
func (r *Report) premise() string {
	if r.spec.Runtime || r.spec.Modulus.ProbablyPrime(0) {
		return "m is prime"
	}
	return "m's factors are prime"
}

func (l Line) verdict(premise string) string {
	switch {
	case l.Prime:
		return l.Verdict.String() + ", as " + premise
	case l.Reason != "":
		return l.Verdict.String() + ": " + l.Reason
	}
	return l.Verdict.String()
}

func (r *Report) summary() string {
	promised := r.promised()
	count := len(slices.DeleteFunc(slices.Clone(promised), func(id string) bool { return !r.proved(id) }))
	text := fmt.Sprintf("%d of the %d functions that promise constant time are proved", count, len(promised))
	switch {
	case r.Failed():
		return "A proof FAILED, so rely on no part of this package."
	case !r.api.Has(inverseID):
		return text + "."
	case r.proved(inverseID):
		return text + ", and Inverse is one of them."
	}
	return text + ", and Inverse is not."
}
