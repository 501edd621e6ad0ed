package formula

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/tower"
)

// A builder adds sums to a program. Each sum that it adds is used.
type builder struct {
	*tower.Field
	Program
	stage string

	constants    map[string]Value // by their digits
	combinations map[string]Value // that have a sum already
}

func newBuilder(f *tower.Field) *builder {
	return &builder{Field: f, constants: map[string]Value{}, combinations: map[string]Value{}}
}

// cheapest tries each way to go on, and keeps the one that leaves the least work.
func cheapest[T any](b *builder, ways ...func(*builder) T) (result T) {
	var best *builder
	for _, way := range ways {
		trial := *b
		trial.Sums, trial.Constants = slices.Clip(b.Sums), slices.Clip(b.Constants)
		trial.constants, trial.combinations = maps.Clone(b.constants), maps.Clone(b.combinations)
		if r := way(&trial); best == nil || trial.cost() < best.cost() {
			best, result = &trial, r
		}
	}
	*b = *best
	return result
}

// cost lies between the work with one limb, where reductions count most, and that with many.
func (b *builder) cost() (total int) {
	for _, s := range b.Sums {
		total += 2
		for _, t := range s.Terms {
			if total++; t.Y.Source != Nowhere {
				total++
			}
		}
	}
	return total
}

func (b *builder) sum(terms []Term) Value {
	b.Sums = append(b.Sums, Sum{terms, b.stage})
	return Value{Result, len(b.Sums) - 1}
}

func (b *builder) constant(c *big.Int) Value {
	c = new(big.Int).Mod(c, b.M)
	key := c.Text(16)
	if _, ok := b.constants[key]; !ok {
		b.constants[key], b.Constants = Value{Constant, len(b.Constants)}, append(b.Constants, c)
	}
	return b.constants[key]
}

// A multiple is a value times an integer that is not 0 modulo m.
type multiple struct {
	Value
	factor *big.Int
}

// A combination is a sum of multiples of different values.
type combination []multiple

func compare(a, b Value) int { return cmp.Or(cmp.Compare(a.Source, b.Source), a.Index-b.Index) }

func (c combination) negated() (negative combination) {
	for _, m := range c {
		negative = append(negative, multiple{m.Value, new(big.Int).Neg(m.factor)})
	}
	return negative
}

// key returns a text that only equal combinations share.
func (b *builder) key(c combination) string {
	var text []byte
	for _, m := range slices.SortedFunc(slices.Values(c), func(x, y multiple) int { return compare(x.Value, y.Value) }) {
		text = b.Centred(m.factor).Append(fmt.Append(text, m.Value), 16)
	}
	return string(text)
}

// terms spells a combination. To add a value twice costs less than to multiply it.
func (b *builder) terms(c combination) (terms []Term) {
	for _, m := range c {
		if factor := b.Centred(m.factor); factor.CmpAbs(big.NewInt(2)) <= 0 {
			terms = append(terms, slices.Repeat([]Term{{Minus: factor.Sign() < 0, X: m.Value}}, factor.BitLen())...)
		} else {
			terms = append(terms, Term{X: m.Value, Y: b.constant(factor)})
		}
	}
	return terms
}

// known returns a value that is the combination or its negative, if there is one already.
func (b *builder) known(c combination) (v Value, minus, ok bool) {
	if factor := b.Centred(c[0].factor); len(c) == 1 && factor.BitLen() == 1 {
		return c[0].Value, factor.Sign() < 0, true
	}
	if v, ok = b.combinations[b.key(c)]; ok {
		return v, false, true
	}
	v, ok = b.combinations[b.key(c.negated())]
	return v, ok, ok
}

// signed returns a value that is the combination, or else its negative. It takes the negative if
// all factors are small and below 0, since additions can then make it.
func (b *builder) signed(c combination) (v Value, minus bool) {
	if v, minus, ok := b.known(c); ok {
		return v, minus
	}
	stays := func(m multiple) bool { return b.Centred(m.factor).Sign() > 0 || b.Centred(m.factor).BitLen() > 4 }
	if minus = !slices.ContainsFunc(c, stays); minus {
		c = c.negated()
	}
	return b.exactly(c), minus
}

// exactly returns a value that is the combination.
func (b *builder) exactly(c combination) Value {
	v, minus, ok := b.known(c)
	if !ok || minus {
		v = b.sum(b.terms(c))
		b.combinations[b.key(c)] = v
	}
	return v
}
