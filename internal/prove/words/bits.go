package words

import "slices"

// A polynomial is an XOR of terms. A term is an AND of words, with a bit set for each.
type polynomial map[uint64]bool

func (p polynomial) toggle(term uint64) {
	if p[term] = !p[term]; !p[term] {
		delete(p, term)
	}
}

// maxTerms bounds the work on a polynomial.
const maxTerms = 10_000

// SameBits reports whether a and b are shown to be equal by the laws of XOR and AND alone. It
// multiplies both out, and takes any other word in them for a variable.
func (u Unit) SameBits(a, b *Word) bool {
	var variables []*Word
	work := 0
	var expand func(*Word) polynomial
	expand = func(w *Word) polynomial {
		p := polynomial{}
		add := func(term uint64) {
			if work++; work > maxTerms || len(variables) > 64 {
				u.Fail("a word is made by too many XORs and ANDs")
			}
			p.toggle(term)
		}
		switch {
		case isZero(w):
		case w.is(xor):
			for _, part := range w.parts {
				for term := range expand(part) {
					add(term)
				}
			}
		case w.is(and):
			left, right := expand(w.parts[0]), expand(w.parts[1])
			for x := range left {
				for y := range right {
					add(x | y)
				}
			}
		default:
			if !slices.ContainsFunc(variables, w.same) {
				variables = append(variables, w)
			}
			add(1 << slices.IndexFunc(variables, w.same))
		}
		return p
	}
	return a.Bits == b.Bits && len(expand(&Word{Bits: a.Bits, parts: []*Word{a, b}, op: xor})) == 0
}
