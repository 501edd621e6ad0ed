package plan

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Bound is an exact inequality on which emitted code relies. Each one reads a
// field of the plan that the code is written from, so a wrong value there makes
// it false. What holds for every modulus is no Bound, but a remark in the code.
type Bound struct {
	Claim       string // a sentence without its full stop
	left, right term
	strict      bool
}

func below(claim string, left, right term) Bound  { return Bound{claim, left, right, true} }
func atMost(claim string, left, right term) Bound { return Bound{claim, left, right, false} }

func (b Bound) holds() bool {
	c := b.left.value.Cmp(b.right.value)
	return c < 0 || c == 0 && !b.strict
}

// Formula returns the inequality.
func (b Bound) Formula() string {
	relation := " ≤ "
	if b.strict {
		relation = " < "
	}
	return b.left.text + relation + b.right.text
}

func (b Bound) String() string { return b.Claim + ": " + b.Formula() }

// Bounds is a list of inequalities.
type Bounds []Bound

// Paragraphs returns the bounds as the end of a comment, without its slashes.
func (bs Bounds) Paragraphs() string {
	const width = 88
	var text strings.Builder
	for _, b := range bs {
		if line := b.String(); utf8.RuneCountInString(line) <= width {
			fmt.Fprintf(&text, "\n\n%s", line)
		} else {
			fmt.Fprintf(&text, "\n\n%s:\n%s", b.Claim, b.Formula())
		}
	}
	return text.String()
}

// Err names every inequality that is false, or is nil.
func (bs Bounds) Err() error {
	var errs []error
	for _, b := range bs {
		if !b.holds() {
			errs = append(errs, fmt.Errorf("this bound is false: %v", b))
		}
	}
	return errors.Join(errs...)
}

// bounds gathers the inequalities of every part of the plan.
func (p *Plan) bounds() Bounds {
	bs := p.MultiplierBounds(p.Mul)
	if p.chainsReduceApart() {
		bs = append(bs, p.MultiplierBounds(p.ChainMul)...)
	}
	for _, m := range p.Multiplications() {
		bs = append(bs, p.LimitBounds(m.Limit)...)
		if m.FoldsFromTop && p.HasAssembly(m.SquareN) {
			bs = append(bs, p.FoldFromTopBounds()...)
		}
		if p.HasAssembly(m.Mul) {
			bs = slices.Concat(bs, p.DirectProductBounds(m.Multiplier), p.DirectSquareBounds(m.Multiplier))
		}
	}
	if p.Lifting != nil {
		bs = append(bs, p.Lifting.Bounds()...)
	}
	if p.Divsteps != nil {
		bs = append(bs, p.Divsteps.bounds()...)
	}
	if p.BinaryGCD != nil {
		bs = append(bs, p.BinaryGCD.Bounds()...)
	}
	if p.DigitSteps != nil {
		bs = append(bs, p.DigitSteps.Bounds()...)
	}
	if p.VectorSteps != nil {
		bs = append(bs, p.VectorSteps.bounds()...)
	}
	if p.Field != nil {
		bs = append(bs, p.Field.bounds()...)
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Concat(bs, p.IFMABounds(p.Batch.Kernels), p.SumBounds(), p.VectorSumBounds()), func(b Bound) (repeated bool) {
		repeated, seen[b.String()] = seen[b.String()], true
		return repeated
	})
}
