package surface

import "fmt"

// MaxProvedBits is the size of the largest modulus that -prove takes on.
const MaxProvedBits = 1024

// maxEvenLimbs bounds the time that the proof of Barrett's reduction takes.
const maxEvenLimbs = 16

// Unprovable says why -prove covers nothing in the package, or is empty.
func (p Package) Unprovable() string {
	switch s, m := p.Spec, p.Spec.Modulus; {
	case s.Runtime:
		return "the modulus comes at run time"
	case m.BitLen() > MaxProvedBits:
		return fmt.Sprint("the modulus has more than ", MaxProvedBits, " bits")
	case m.Bit(0) == 0 && !MasksNonUnits(m, false) && m.BitLen() > maxEvenLimbs*s.WordSize:
		return fmt.Sprint("the modulus is even, is no power of two, and has more than ", maxEvenLimbs, " limbs")
	case m.Bit(0) == 0 && s.Algorithm == "fermat":
		return "it uses fermat with an even modulus"
	}
	return ""
}

// provable is the rule for what -prove covers. n has its timing in this package, so a
// function that inverts counts only under a constant-time algorithm.
func provable(n Name, p Package) bool {
	switch {
	case !n.Timing.Constant || p.Unprovable() != "", n.Template == "solve", n.Template == "crt":
		return false
	case n.Template == "batch":
		return oddPrime.holds(p)
	}
	return true
}

// Provable returns the IDs of the functions that -prove covers.
func (names Names) Provable() (ids []string) {
	for _, n := range names {
		if n.Provable {
			ids = append(ids, n.ID)
		}
	}
	return ids
}
