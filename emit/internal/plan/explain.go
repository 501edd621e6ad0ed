package plan

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/invgen/invgen/emit/internal/formula"
	"github.com/invgen/invgen/internal/surface"
)

// Explain describes the plan for people, as a table.
func (p *Plan) Explain() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	last := ""
	row := func(topic, format string, args ...any) {
		shown := topic
		if topic == last {
			shown = ""
		}
		last = topic
		_, _ = fmt.Fprintf(table, "%s\t%s\n", shown, fmt.Sprintf(format, args...)) // a Builder takes every write
	}

	timing := "no"
	if p.Method.ConstantTime {
		timing = "yes"
	}
	row("package", "%s", p.Spec.Package)
	row("api", "%s", strings.Join(surface.Asked(p.Spec), ", "))
	row("modulus", "%s", p.modulus)
	row("limbs", "%d of %d bits, %s", p.Limbs, p.W, p.Spec.Representation)
	if p.API.Inverts() {
		row("algorithm", "%s (%s)", p.Method.Name, p.Method.Reason)
		row("constant-time", "%s", timing)
	} else {
		row("algorithm", "none (no function in the list inverts)")
	}
	row("multiplication", "%v", p.Mul.Reduction)
	if p.chainsReduceApart() {
		row("multiplication", "%v, in chains", p.ChainMul.Reduction)
	}
	if l := p.Lifting; l != nil {
		row("lifting", "%d Newton steps to %d bits", l.NewtonSteps, l.LowBits)
	}
	if d := p.Divsteps; d != nil && p.reaches("Element."+string(Safegcd)) {
		row("divsteps", "%d steps, in %d rounds of %d (%s)", d.Steps(), d.Rounds, d.Radix, describeRuns(d.Runs))
		if v := p.VectorSteps; v != nil {
			row("divsteps", "%d steps with AVX-512, in %d runs of %d, on %d digits", v.Runs*VectorRadix, v.Runs, VectorRadix, v.Digits)
		}
		row("proved bound", "%d steps = ⌈(9437·%d + 1)/4096⌉", d.Needed, d.Bits)
	}
	if f := p.Field; f != nil && f.Sqrt != nil && f.Sqrt.Twos > 2 {
		row("square roots", "a chain, and a logarithm of %d bits in %d digits", f.Sqrt.Twos, f.Sqrt.Digits)
	}
	for _, power := range p.allPowers() {
		if power.Chain != nil {
			row("chain for "+power.Name, "%s", power.Cost())
		}
	}
	for _, e := range p.Extensions {
		topic, most := "extension "+e.Name, p.Sums.Together
		row(topic, "degree %d, by %s", e.Degree, strings.Join(e.Tower, ", "))
		row(topic, "Mul: %v", formula.Count(most, e.Formulas.Mul))
		row(topic, "Square: %v", formula.Count(most, e.Square))
		row(topic, "Inverse: %v, and 1 inversion modulo m", formula.Count(most, e.Adjugate, e.Formulas.Scale))
	}
	for _, line := range p.DescribeBackends() {
		row("back ends", "%s", line)
	}
	for _, line := range p.Advice() {
		row("speed", "%s", line)
	}
	for _, bound := range p.Bounds {
		row("bounds", "%v", bound)
	}
	_ = table.Flush()
	return text.String()
}

// describeRuns says how a round is divided, as in "runs of 20, 20 and 19 steps".
func describeRuns(runs []int) string {
	last := len(runs) - 1
	if last == 0 {
		return "each one run"
	}
	var others []string
	for _, steps := range runs[:last] {
		others = append(others, fmt.Sprint(steps))
	}
	return fmt.Sprintf("runs of %s and %d steps", strings.Join(others, ", "), runs[last])
}
