package plan

import (
	"fmt"
	"slices"
	"strings"
)

// A Type is an emitted type of one word, as Go spells it.
type Type string

// The types that several routines take.
const (
	ElementPointer Type = "*Element"
	Int            Type = "int"
)

// Pointee returns the name of the type that t points to.
func (t Type) Pointee() string { return strings.TrimPrefix(string(t), "*") }

// A Param is a named parameter or result.
type Param struct {
	Name string
	Type Type
}

// Params is a list of them.
type Params []Param

// And returns the list with more parameters, all of one type.
func (ps Params) And(t Type, names ...string) Params {
	for _, name := range names {
		ps = append(slices.Clip(ps), Param{name, t})
	}
	return ps
}

// Of returns the parameters of one type.
func (ps Params) Of(t Type) Params {
	return slices.DeleteFunc(slices.Clone(ps), func(p Param) bool { return p.Type != t })
}

// Names returns their names.
func (ps Params) Names() (names []string) {
	for _, p := range ps {
		names = append(names, p.Name)
	}
	return names
}

// String spells the list as in "z, x *Element, n int".
func (ps Params) String() (text string) {
	for i, p := range ps {
		if text += p.Name; i+1 == len(ps) || ps[i+1].Type != p.Type {
			text += " " + string(p.Type)
		}
		if i+1 < len(ps) {
			text += ", "
		}
	}
	return text
}

// A Signature is what a function takes and gives.
type Signature struct{ Params, Results Params }

// Signature returns that of the routine for limbs of w bits, which its assembly and
// its portable Go share. Safegcd also takes the parameters in [Divsteps.Passed], and
// the BatchPasses and ExtensionHalves have signatures of their own.
func (r Routine) Signature(w int) (s Signature) {
	limb := limbType(w)
	switch r {
	case Mul, FoldMul:
		s.Params = s.Params.And(ElementPointer, "z", "x", "y")
	case SquareN, FoldSquareN:
		s.Params = s.Params.And(ElementPointer, "z", "x").And(Int, "n")
	case MulEach:
		s.Params = s.Params.And(ElementPointer, "z", "x", "y").And(Int, "n")
	case Safegcd:
		s = Signature{s.Params.And(ElementPointer, "z", "x"), Params{{"zeta", Type(fmt.Sprint("int", w))}}}
	case GCDAttempt:
		s = Signature{s.Params.And("*gcdPair", "p").And("*gcdMatrix", "t").And(limb, "topU", "topV").And("uint", "n"), Params{{"negative", limb}}}
	case GCDMix:
		s = Signature{s.Params.And("*gcdMatrix", "t").And(ElementPointer, "r", "s").And(Int, "limbs"), s.Results.And(limb, "topR", "topS")}
	case LegendreRun:
		s.Params = Params{{"z", "*legendreState"}}
	case BatchPasses, ExtensionHalves:
	}
	return s
}

func limbType(w int) Type { return Type(fmt.Sprint("uint", w)) }

// Signature returns the whole signature of a routine in this package.
func (p *Plan) Signature(r Routine) Signature {
	s := r.Signature(p.W)
	if r == Safegcd {
		s.Params = slices.Concat(s.Params, p.Divsteps.Passed)
	}
	return s
}
