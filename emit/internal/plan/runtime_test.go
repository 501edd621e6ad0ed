package plan

import (
	"fmt"
	"testing"
)

// The digits that the assembly takes for a length must hold d and e after that length's rounds.
func TestEveryLengthHasRoom(t *testing.T) {
	for _, capacity := range []int{1025, 2048, 4096} {
		p := newPlan(t, fmt.Sprint("modulus: runtime, bits: ", capacity), Needs{Divsteps: true})
		s := p.DigitSteps
		for length := 2; length <= capacity; length++ {
			rounds, digits := max(ceilDiv(NeededDivsteps(length), s.Radix), 2), max(ceilDiv(length+s.Headroom, s.Radix), 2)
			if digits < digitCount(unreducedCofactors{twoTo(length)}, rounds, s.Radix) || digits > s.Digits || rounds > s.Rounds {
				t.Fatalf("%d bits of %d get %d rounds on %d digits", length, capacity, rounds, digits)
			}
		}
		if s.Headroom--; p.bounds().Err() == nil {
			t.Errorf("no bound notices less headroom at %d bits", capacity)
		}
	}
}
