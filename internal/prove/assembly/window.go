package assembly

import (
	"maps"

	"github.com/invgen/invgen/internal/prove/words"
)

// A loop through a long array is proved on a window of it, which slides. The code cannot
// tell where the window lies, since no rule compares a pointer or makes a number of one.

// Open lets the code reach the bytes of a region from start up to end, and no others.
// A region that is not writable may be the same memory as [Output].
func (s State) Open(name Space, start, end int, writable bool) {
	s.regions[name] = region{start: start, end: end, writable: writable, input: !writable}
}

// Slide closes a region, and moves its base up by a multiple of 8 bytes. Each pointer
// into it and each word in it stays where it is, and so gets a new offset.
func (s State) Slide(name Space, by int) {
	old := maps.Clone(s.Values)
	clear(s.Values)
	for p, v := range old {
		if p.Space == name {
			p.Index -= by / 8
		}
		if v.Region == name {
			v.Offset -= by
		}
		s.Values[p] = v
	}
	delete(s.regions, name)
	if name == Output {
		clear(s.written)
	}
}

// displace adds a word to a pointer. What is not constant waits in Far.
func (m *Machine) displace(p Value, by *words.Word) Value {
	if p.Far != nil {
		by = m.Add(p.Far, by, nil)
	}
	if p.Far = by; by.Constant() != nil {
		p.Far = nil
		return m.advance(p, m.Signed(by).Constant())
	}
	return p
}
