package source

import (
	"math/big"
	"slices"
	"strings"

	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/word"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

// A View is a plan as templates see it.
type View struct{ *plan.Plan }

// Package returns the package's name.
func (v View) Package() string { return v.Spec.Package }

// Portable returns the signature under which a routine is written in Go. Where
// it has assembly too, the method of its name is the one that picks the code.
func Portable(p *plan.Plan, r plan.Routine) word.Signature {
	if p.HasAssembly(r) {
		return function(string(r)+"Generic", p.Signature(r))
	}
	return Method(p, r)
}

func function(name string, s plan.Signature) word.Signature {
	return word.Signature{Name: name, Params: s.Params.String(), Results: s.Results.String()}
}

// Method returns a routine's head with its first parameter as the receiver.
func Method(p *plan.Plan, r plan.Routine) word.Signature {
	s := p.Signature(r)
	head := function(string(r), plan.Signature{Params: s.Params[1:], Results: s.Results})
	head.Receiver, head.Of = s.Params[0].Name, s.Params[0].Type.Pointee()
	return head
}

// Spell returns a function's head as text.
func Spell(sig word.Signature) string { return strings.TrimSuffix(sig.Head().Block().GoString(), "{}") }

// A Head opens a function.
type Head struct{ Name, Head string }

// HeadOf returns the head of a routine's portable form.
func (v View) HeadOf(r plan.Routine) Head {
	sig := Portable(v.Plan, r)
	return Head{sig.Name, Spell(sig)}
}

// Uint returns the type of a limb, and Int its signed counterpart.
func (v View) Uint() string { return word.Config{W: v.W}.Word() }
func (v View) Int() string  { return word.Config{W: v.W}.Signed() }

// Has reports whether a template declares the name with this ID.
func (v View) Has(id string) bool { return v.API.Declares(id) }

// HasAll reports the same of several.
func (v View) HasAll(ids ...string) bool {
	return !slices.ContainsFunc(ids, func(id string) bool { return !v.Has(id) })
}

// GivesInverses reports whether any function does. GCD and LCM only share the algorithm.
func (v View) GivesInverses() bool {
	return slices.ContainsFunc(v.API, func(n surface.Name) bool { return n.Inverts() && n.Template != "gcd" })
}

// MostlyInverts reports whether inversion is what the package is for.
func (v View) MostlyInverts() bool {
	return v.GivesInverses() && (v.Field == nil || v.API.Within(spec.StandardAPI))
}

// HasVectors reports whether any back end has vector instructions.
func (v View) HasVectors() bool {
	return v.HasAVX512() || slices.Contains(v.Gates(), cpu.BatchAVX2)
}

// HasAVX512 reports whether any back end needs it.
func (v View) HasAVX512() bool {
	return slices.ContainsFunc(v.Gates(), func(g *cpu.Gate) bool { return g.Has(cpu.AVX512F) })
}

// CPUFeatures lists every feature that a gate may need.
func (View) CPUFeatures() []cpu.Feature { return cpu.Features }

// WordBytes returns the number of bytes in a limb.
func (v View) WordBytes() int { return v.W / 8 }

// Slice spells a number as a slice of as few limbs as hold it.
func (v View) Slice(x *big.Int) string {
	return "[]" + v.Uint() + word.Config{W: v.W}.Hex(plan.Split(x, v.W, (x.BitLen()+v.W-1)/v.W))
}

// TopBit returns the number of a limb's highest bit.
func (v View) TopBit() int { return v.W - 1 }

// MasksNonUnits reports whether masks alone keep every non-unit out of a batch.
func (v View) MasksNonUnits() bool { return surface.MasksNonUnits(v.M, v.Prime) }

// ProductFix reports whether Mul has to undo the scale of mul.
func (v View) ProductFix() bool { return v.Mul.Scale.Cmp(v.One()) != 0 }

// ModulusLines spells the modulus out.
func (v View) ModulusLines() []string { return SpellOut("m", v.M) }

// NonSquareLines spells out the Z of SqrtRatio.
func (v View) NonSquareLines() []string {
	z := v.Field.Sqrt.NonSquare
	for _, near := range []*big.Int{z, new(big.Int).Sub(z, v.M)} {
		if near.BitLen() <= 32 {
			return []string{"Z = " + near.String()}
		}
	}
	return HexLines("Z = ", z)
}

// SpellOut gives a number in lines of hexadecimal, and in a short form if it has one.
func SpellOut(name string, x *big.Int) []string {
	lines := HexLines(name+" = ", x)
	if short := plan.ShortForm(x); short != "" {
		lines = append(lines, "  = "+short)
	}
	return lines
}

// HexLines gives a number after a lead, with its digits lined up over several lines.
func HexLines(lead string, x *big.Int) (lines []string) {
	const perLine = 64
	lead += "0x"
	for digits := range slices.Chunk([]byte(x.Text(16)), perLine) {
		lines, lead = append(lines, lead+string(digits)), strings.Repeat(" ", len(lead))
	}
	return lines
}
