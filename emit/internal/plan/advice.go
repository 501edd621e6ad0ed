package plan

// minFoldGainLimbs is the size from which folding multiplies faster than Montgomery
// reduction, unless that has a shifted row.
const minFoldGainLimbs = 4

// Advice returns a sentence for each choice of the spec that costs much speed.
func (p *Plan) Advice() (lines []string) {
	if p.Montgomery && p.API.Declares("Element.Mul") && p.folds && p.Limbs >= minFoldGainLimbs {
		if _, shifted := p.MontgomeryRow(); !shifted {
			lines = append(lines, "Mul is faster for this modulus under representation: canonical, whose limbs differ from any that you have stored")
		}
	}
	wouldHaveAssembly := p.Divsteps != nil || p.InversePower != nil && p.Odd() && p.Bits > 64
	if p.W == 32 && !p.Spec.NoAssembly && wouldHaveAssembly {
		lines = append(lines, "word_size: 32 leaves Inverse without assembly; on a 64-bit CPU, word_size: 64 is much faster")
	}
	return lines
}
