package assembly

import (
	"maps"

	"github.com/invgen/invgen/internal/prove/words"
)

// A Place holds a word: it is a register, a lane of a vector, or the word with this
// index in a region.
type Place struct {
	Space Space
	Index int
}

// A Value is a word, a term, or else a pointer.
type Value struct {
	Word   *words.Word
	Term   *Term // only vector instructions may read one
	Region Space
	Offset int
	Far    *words.Word // if set, a further offset that is not constant

	// Secret says that the value was computed from a secret. It stays set where a case of
	// the proof has made the word a constant.
	Secret bool
}

// Fixed reports whether v is the same for every input.
func (v Value) Fixed() bool {
	return !v.Secret && (v.Region != "" && v.Far == nil || v.Word != nil && v.Word.Constant() != nil)
}

// Same reports whether v and w are fixed, and equal.
func (v Value) Same(w Value) bool {
	return v.Fixed() && w.Fixed() && v.Region == w.Region && v.Offset == w.Offset && (v.Word == nil || v.Word.Constant().Cmp(w.Word.Constant()) == 0)
}

// A region is the bytes from start up to end, at some base.
type region struct {
	start, end int
	writable   bool
	input      bool // whether it may be the same memory as Output
}

// Output is the region that the first argument points at.
const Output Space = "z"

// A State is all of a machine but its flags.
type State struct {
	PC     int
	Values map[Place]Value // a place that is missing holds nothing that may be read

	regions map[Space]region
	written map[int]bool // the words of Output that were stored
}

// Start returns the state in which a function is called, with no arguments yet.
func Start(fn *Function) State {
	s := State{Values: map[Place]Value{}, written: map[int]bool{}, regions: map[Space]region{Arguments: {end: fn.ArgBytes, writable: true}}}
	stack, start := Space("SP"), 0
	if fn.File.Arch == ARM64 { // the return address comes first
		stack, start = "RSP", 8
	}
	s.regions[Frame], s.Values[Place{stack, 0}] = region{start: start, end: start + fn.Frame, writable: true}, Value{Region: Frame}
	for name, t := range fn.File.tables {
		if t.readOnly {
			s.regions[name] = region{end: t.size}
			for i, v := range t.words {
				s.Values[Place{name, i}] = Value{Word: words.Const(v, 64)}
			}
		}
	}
	return s
}

// PassOutput makes the first argument point at so many words that are to be written.
func (s State) PassOutput(size int) {
	s.regions[Output], s.Values[Place{Arguments, 0}] = region{end: 8 * size, writable: true}, Value{Region: Output}
}

// PassInput makes an argument point at secret words, which may be those of the output.
func (s State) PassInput(argument int, name Space, limbs []*words.Word) {
	s.regions[name], s.Values[Place{Arguments, argument}] = region{end: 8 * len(limbs), input: true}, Value{Region: name}
	for i, limb := range limbs {
		s.Values[Place{name, i}] = Value{Word: limb, Secret: true}
	}
}

// Forgetful returns a copy of s that has only the values that are the same for every
// input. They belong to no context, so another proof may go on from there.
func (s State) Forgetful() State {
	s.Values, s.regions, s.written = maps.Clone(s.Values), maps.Clone(s.regions), maps.Clone(s.written)
	maps.DeleteFunc(s.Values, func(_ Place, v Value) bool { return !v.Fixed() })
	return s
}

// Covers reports whether all that s says is true of t too.
func (s State) Covers(t State) bool {
	for place, v := range s.Values {
		if !v.Same(t.Values[place]) {
			return false
		}
	}
	return s.PC == t.PC && maps.Equal(s.regions, t.regions) && maps.Equal(s.written, t.written)
}
