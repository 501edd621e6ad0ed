package compare

import "fmt"

// timings is what the timer program prints for a modulus. Times are in nanoseconds a call.
type timings struct {
	Platform       string
	Modulus        string // as in "A random odd modulus"
	Bits           int
	Inputs, Rounds int
	Big            float64
	Packages       []packageTimings // in the plan's order
}

type packageTimings struct{ Inverse, InverseVarTime float64 }

func (p *Plan) table(t timings) string {
	const row = "%-18s %-13s %22s %22s\n"
	cell := func(ns float64) string { return fmt.Sprintf("%.1f ns %7.2fx", ns, t.Big/ns) }

	text := fmt.Sprintf("%s of %d bits, %d inputs, the median of %d rounds, %s.\n", t.Modulus, t.Bits, t.Inputs, t.Rounds, t.Platform)
	text += "Each time is followed by its speed relative to math/big.\n\n"
	text += fmt.Sprintf(row, "algorithm", "constant-time", "Inverse", "InverseVarTime")
	for i, pkg := range p.packages {
		name, constant := pkg.Algorithm, "no"
		if name == p.auto && name != "auto" {
			name += " (auto)"
		}
		if pkg.ConstantTime {
			constant = "yes"
		}
		text += fmt.Sprintf(row, name, constant, cell(t.Packages[i].Inverse), cell(t.Packages[i].InverseVarTime))
	}
	return text + fmt.Sprintf(row, "math/big", "no", cell(t.Big), cell(t.Big))
}
