package claims

import "github.com/invgen/invgen/internal/prove/words"

// Tracked is what the function trackedSteps must do. It makes some steps on packed words, and
// keeps two more words, which are xor_before and xor_both in Definitions.v.
//
// Nothing is said here of what a step gives. So the claim is about any words for which each
// step is one that [ProveStep] covers.
type Tracked struct {
	words.Unit
	Packed
	Steps int

	before, both *words.Word
}

// trackedEncoding is that of the words which trackedSteps takes and gives.
var trackedEncoding = Encoding{Short: 1}

// AnyTracked returns the start of a run on any words.
func (f Field) AnyTracked(u words.Unit) *Tracked {
	zero := words.Int(0, f.W)
	return &Tracked{Unit: u, Packed: Packed{u.Any(f.W), u.Any(f.W), u.Any(f.W)}, before: zero, both: zero}
}

// Words returns ζ, the two packed words, and the two XORs.
func (t *Tracked) Words() []*words.Word { return []*words.Word{t.Zeta, t.F, t.G, t.before, t.both} }

func (t *Tracked) requireUnchanged(in Packed) {
	t.Require(in.is(t.Unit, t.Packed), "the words of a run change between its steps")
}

// Step is a [Stepping].
func (t *Tracked) Step(in Packed, e Encoding) Packed {
	t.requireUnchanged(in)
	t.Require(e == trackedEncoding, "a step does not hold g − 1")
	old, bits := t.F, t.F.Bits
	t.Packed, t.Steps = Packed{t.Any(bits), t.Any(bits), t.Any(bits)}, t.Steps+1
	t.before, t.both = t.Xor(t.before, old), t.Xor(t.both, t.And(old, t.F))
	t.Require(t.Steps < bits/3, "a run has too many steps")
	return t.Packed
}

// Run stands in for a function that was proved to make n tracked steps, and returns its words.
func (t *Tracked) Run(in Packed, n int) []*words.Word {
	t.Require(t.Steps == 0, "a run starts again after some steps")
	t.requireUnchanged(in) // even if n is 0
	for range n {
		t.Step(t.Packed, trackedEncoding)
	}
	return t.Words()
}

// RequireWords requires some code to have ended with these words.
func (t *Tracked) RequireWords(got []*words.Word) {
	t.Require(Packed{got[0], got[1], got[2]}.is(t.Unit, t.Packed), "the words are not shown to be those after the last step")
	t.Require(t.SameBits(got[3], t.before) && t.SameBits(got[4], t.both), "before and both are not shown to be the XORs over the steps")
}
