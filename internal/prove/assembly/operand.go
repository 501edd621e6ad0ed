package assembly

import (
	"math/big"
	"regexp"
)

// A Kind is a sort of operand. Kinds are bits, so that a set of them is one too.
type Kind int

// The kinds. An operand that the prover does not understand has none.
const (
	Register  Kind = 1 << iota
	Zero           // arm64's ZR
	Vector         // a ZMM register
	Half           // a YMM register, which is the low half of the ZMM register Base
	Quarter        // an XMM register, likewise
	Mask           // K1 to K7
	Immediate      // Value
	Memory         // at Value + Base + Index·Scale, where Base may be a table or the arguments
	Address        // of that place in a table
	Shifted        // Base, shifted right by Value with its sign
	Name           // a label or a condition
)

// A Space is a register, or a region of memory.
type Space string

// The regions that are not tables or what the arguments point at.
const (
	Arguments    Space = "the arguments"
	Frame        Space = "the frame"
	AlignedFrame Space = "the aligned frame"
)

// An Operand is one of an instruction's.
type Operand struct {
	Kind        Kind
	Text        string
	Value       *big.Int
	Base, Index Space
	Scale       int
}

// name matches that of a label, an argument or a table. The assembler's own macros, and
// those in its headers, all have an underscore or begin with a capital.
const name = `[a-z][a-zA-Z0-9]*`

var (
	registerPatterns = map[Arch]*regexp.Regexp{
		AMD64: regexp.MustCompile(`^([A-D]X|[SD]I|[BS]P|R[89]|R1[0-4])$`),
		ARM64: regexp.MustCompile(`^(R[0-9]|R1[0-79]|R2[0-6])$`),
	}
	vectorPattern   = regexp.MustCompile(`^Z([12]?[0-9]|3[01])$`)
	partPattern     = regexp.MustCompile(`^[XY]([0-9]|1[0-5])$`)
	maskPattern     = regexp.MustCompile(`^K[1-7]$`)
	namePattern     = regexp.MustCompile(`^(` + name + `[a-zA-Z0-9]|NE|LT|HS)$`)
	argumentPattern = regexp.MustCompile(`^` + name + `\+(\d+)\(FP\)$`)
	tablePattern    = regexp.MustCompile(`^(\$?)(` + name + `<>)(?:\+(\d+))?\(SB\)$`)
	memoryPattern   = regexp.MustCompile(`^(.*?)\(([A-Z]\w+)\)(?:\(([A-Z]\w+)\*([1248])\))?$`)
	shiftedPattern  = regexp.MustCompile(`^(\w+)->(\d+)$`)
)

// operandsIn parses a list of operands, which a file needs only once for each text.
func (f *File) operandsIn(tokens []token) []Operand {
	text := join(tokens)
	if f.operands[text] == nil && text != "" {
		for _, operand := range splitAt(tokens, ",") {
			f.operands[text] = append(f.operands[text], f.parseOperand(join(operand)))
		}
	}
	return f.operands[text]
}

// parseOperand parses an operand. The registers that belong to Go or to the platform are
// not known here, so code that names one fails.
func (f *File) parseOperand(text string) Operand {
	isRegister := registerPatterns[f.Arch].MatchString
	with := func(kind Kind, base Space, number string) Operand {
		if number == "" {
			number = "0"
		}
		v := f.number(number)
		if v == nil || kind != Immediate && !signed32.Has(v) {
			return Operand{Text: text}
		}
		return Operand{Kind: kind, Text: text, Base: base, Value: v}
	}
	if m := tablePattern.FindStringSubmatch(text); m != nil && m[1] == "" {
		return with(Memory, Space(m[2]), m[3])
	} else if m != nil {
		return with(Address, Space(m[2]), m[3])
	}
	if m := argumentPattern.FindStringSubmatch(text); m != nil {
		return with(Memory, Arguments, m[1])
	}
	if m := shiftedPattern.FindStringSubmatch(text); m != nil && isRegister(m[1]) {
		return with(Shifted, Space(m[1]), m[2])
	}
	if m := memoryPattern.FindStringSubmatch(text); m != nil && (isRegister(m[2]) || f.Arch == ARM64 && m[2] == "RSP") && (m[3] == "" || isRegister(m[3])) {
		o := with(Memory, Space(m[2]), m[1])
		if m[3] != "" {
			o.Index, o.Scale = Space(m[3]), int(m[4][0]-'0')
		}
		return o
	}
	switch {
	case isRegister(text):
		return with(Register, Space(text), "")
	case f.Arch == ARM64 && text == "ZR":
		return with(Zero, "ZR", "")
	case f.Arch == AMD64 && vectorPattern.MatchString(text):
		return with(Vector, Space(text), "")
	case f.Arch == AMD64 && partPattern.MatchString(text):
		return with(map[byte]Kind{'X': Quarter, 'Y': Half}[text[0]], Space("Z"+text[1:]), "")
	case f.Arch == AMD64 && maskPattern.MatchString(text):
		return with(Mask, Space(text), "")
	case namePattern.MatchString(text):
		return with(Name, "", "")
	case len(text) > 1 && text[0] == '$':
		return with(Immediate, "", text[1:])
	}
	return Operand{Text: text}
}
