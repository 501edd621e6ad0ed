package methods

import (
	"go/types"
	"math/big"
	"slices"
	"strings"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// A rootHelper is a method that a square root calls on secrets. Run in place, each call would
// multiply the cases. So it is proved once on limbs, and its calls are then followed on powers.
type rootHelper struct {
	id, signature string // uint stands for a limb's type

	prove func(r *run, fn *types.Func)
	apply func(s *roots, fn *types.Func, args []*golang.Value) []*golang.Value
}

var rootHelpers = []rootHelper{
	{"Element.equalMask", "*Element *Element → uint", (*run).proveEqualMask, (*roots).equalMask},
	{"Element.negateIf", "*Element uint →", (*run).proveNegateIf, (*roots).negateIf},
	{"Element.pick", "*Element uint *Element *Element →", (*run).provePick, (*roots).pick},
	{"Element.lookUp", "*Element []Element byte →", (*run).proveLookUp, (*roots).lookUp},
	{"Element.topDigit", "*Element → byte", nil, (*roots).topDigit},
}

// in returns the helper, if the program has it.
func (h rootHelper) in(p *Prover) *types.Func {
	want := strings.ReplaceAll(h.signature, "uint", map[int]string{32: "uint32", 64: "uint64"}[p.W])
	if fn := p.Program.Included(h.id); fn != nil && signature(fn) == want {
		return fn
	}
	return nil
}

// byHelper returns what stands in for calls of the helpers, and of functions with contracts.
func (s *roots) byHelper() func(*types.Func, []*golang.Value) ([]*golang.Value, bool) {
	helpers := map[*types.Func]rootHelper{}
	for _, h := range rootHelpers {
		helpers[h.in(s.Prover)] = h
	}
	return func(fn *types.Func, args []*golang.Value) ([]*golang.Value, bool) {
		if h, ok := helpers[fn]; ok {
			return h.apply(s, fn, args), true
		}
		return s.byContract(fn, args)
	}
}

// mask returns a secret that is all ones or 0.
func (r *run) mask(set bool) *golang.Value {
	return secret(kernel.Int(map[bool]int{true: -1}[set]), r.W)
}

// isSet requires a word to be a mask, and returns which.
func (r *run) isSet(mask *golang.Value) bool {
	v := r.Decide(r.Unsigned(mask.Word))
	r.Require(v.Sign() == 0 || v.Cmp(kernel.Unsigned(r.W).Hi) == 0, "a mask is not shown to be all ones or 0")
	return v.Sign() != 0
}

// constant requires a variable to hold an element that is a constant, and returns its limbs' number.
func (r *run) constant(v *golang.Value) *big.Int {
	const claim = "the prover expects a constant element here"
	r.Require(v != nil && len(v.Items) == r.Limbs(), claim)
	n := new(big.Int)
	for _, limb := range slices.Backward(r.read(v.Items)) {
		r.Require(limb.Bits == r.W && limb.Constant() != nil, claim)
		n.Or(n.Lsh(n, uint(r.W)), limb.Constant())
	}
	r.Require(n.Cmp(r.M) < 0, "a constant is not reduced")
	return n
}

func (s *roots) operand(fn *types.Func, pointer *golang.Value) power {
	return s.reduced(s.limbs(pointer), operandOf(fn))
}

func readOnly(n claims.Number) *golang.Value { return golang.Array(n).Freeze().Pointer() }

func (r *run) proveEqualMask(fn *types.Func) {
	z, x, order := r.ordered(func() (claims.Number, kernel.Form) {
		limbs := r.Field.Any(r.Unit, r.M)
		return limbs, limbs.Value(r.Unit)
	})
	got := r.Unsigned(r.Run(fn, readOnly(z), readOnly(x))[0].Word)
	r.RequireValue(r.Unit, got, r.Unsigned(r.mask(order == 0).Word), "the mask is not shown to say whether the elements are equal")
}

func (s *roots) equalMask(fn *types.Func, args []*golang.Value) []*golang.Value {
	return []*golang.Value{s.mask(s.same(s.operand(fn, args[0]), s.operand(fn, args[1])))}
}

func (r *run) proveNegateIf(fn *types.Func) {
	x, set := r.zeroOrUnitLimbs(), r.Choose(2) == 0
	z, want := golang.Array(x).Pointer(), x.Value(r.Unit)
	if r.Run(fn, z, r.mask(set)); set && len(want) > 0 { // 0 has no terms
		want = kernel.Const(r.M).Minus(want)
	}
	r.RequireValue(r.Unit, r.limbs(z).Value(r.Unit), want, "the result is not shown to have the chosen sign")
}

func (s *roots) negateIf(fn *types.Func, args []*golang.Value) []*golang.Value {
	z := s.operand(fn, args[0])
	if s.isSet(args[1]) {
		s.store(args[0], s.result(s.negated(z), kernel.Below(s.M)))
	} else {
		s.store(args[0], s.limbs(args[0])) // z must be writable, and becomes a secret
	}
	return nil
}

func (r *run) provePick(fn *types.Func) {
	args, in := r.inputs(2)
	chosen := r.Choose(2)
	r.Run(fn, slices.Insert(args, 1, r.mask(chosen == 0))...)
	r.requireSame(r.limbs(args[0]), in[chosen], "the result is not shown to be the chosen element")
}

func (s *roots) pick(fn *types.Func, args []*golang.Value) []*golang.Value {
	s.operand(fn, args[2])
	s.operand(fn, args[3])
	s.store(args[0], s.limbs(args[map[bool]int{true: 2, false: 3}[s.isSet(args[1])]]))
	return nil
}

// rowLength is the length of table for which lookUp is proved.
func (p *Prover) rowLength() int { return p.Program.Hint("sqrtRadix", 1, 1<<maxDigitBits) }

func (r *run) proveLookUp(fn *types.Func) {
	table := &golang.Value{}
	for range r.rowLength() {
		table.Slice = append(table.Slice, r.arguments(nil)[0].Target.Freeze())
	}
	table.Slice = slices.Clip(table.Slice)
	for i, entry := range table.Slice {
		z := r.arguments(nil)[0]
		r.Run(fn, z, table, secret(kernel.Int(i), 8))
		r.requireSame(r.limbs(z), r.read(entry.Items), "the result is not shown to be the table's entry")
	}
}

func (s *roots) lookUp(_ *types.Func, args []*golang.Value) []*golang.Value {
	table := args[1].Slice
	s.Require(len(table) == s.rowLength() && !slices.Contains(table, args[0].Target), "the prover does not understand this table")
	p := s.entry(s.Unsigned(args[2].Word), func(i *big.Int) *big.Int {
		s.Require(kernel.Between(0, len(table)-1).Has(i), "a digit is not shown to be within its table")
		return s.constant(table[i.Int64()])
	})
	s.store(args[0], s.result(p, kernel.Below(s.M)))
	return nil
}

// topDigit needs no proof beforehand, since it is run on each value that z may have.
func (s *roots) topDigit(fn *types.Func, args []*golang.Value) []*golang.Value {
	digit := s.digit(s.operand(fn, args[0]), func(z *big.Int) *big.Int {
		key := z.String()
		if s.digits[key] == nil {
			s.digits[key] = s.Decide(s.Unsigned(s.Run(fn, readOnly(s.Const(z)))[0].Word))
		}
		return s.digits[key]
	})
	return []*golang.Value{{Word: words.Of(digit, 8), Secret: true}}
}
