package kernel_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/simplex"
	"github.com/invgen/invgen/internal/prove/words"
)

// An operation is on bytes, both for the prover and in Go. k is any byte.
type operation struct {
	symbolic func(u words.Unit, a, b *words.Word, k int) *words.Word
	concrete func(a, b uint8, k int) uint8
}

type (
	unit = words.Unit
	word = *words.Word
)

func second(_ word, bit kernel.Form) word { return words.Of(bit, 8) }
func first[T any](w word, _ T) word       { return w }

func bit(b bool) uint8 { return map[bool]uint8{true: 1}[b] }

var operations = []operation{
	{func(u unit, a, b word, _ int) word { return u.Add(a, b, nil) }, func(a, b uint8, _ int) uint8 { return a + b }},
	{func(u unit, a, b word, _ int) word { return u.Sub(a, b, nil) }, func(a, b uint8, _ int) uint8 { return a - b }},
	{func(u unit, a, b word, _ int) word { return first(u.AddCarry(a, b, nil)) }, func(a, b uint8, _ int) uint8 { return a + b }},
	{func(u unit, a, b word, _ int) word { return second(u.AddCarry(a, b, nil)) }, func(a, b uint8, _ int) uint8 { return bit(a+b < a) }},
	{func(u unit, a, b word, _ int) word { return second(u.SubBorrow(a, b, nil)) }, func(a, b uint8, _ int) uint8 { return bit(a < b) }},
	{func(u unit, a, _ word, _ int) word { return u.Not(a) }, func(a, _ uint8, _ int) uint8 { return ^a }},
	{func(u unit, a, b word, _ int) word { return u.Mul(a, b) }, func(a, b uint8, _ int) uint8 { return a * b }},
	{func(u unit, a, _ word, k int) word { return u.Mul(a, words.Int(k, 8)) }, func(a, _ uint8, k int) uint8 { return a * uint8(k) }},
	{func(u unit, a, b word, _ int) word { return first(u.MulWide(a, b, false)) }, func(a, b uint8, _ int) uint8 { return uint8(int(a) * int(b) >> 8) }},
	{func(u unit, a, b word, _ int) word { return first(u.MulWide(a, b, true)) }, func(a, b uint8, _ int) uint8 { return uint8(int(int8(a)) * int(int8(b)) >> 8) }},
	{func(u unit, a, _ word, k int) word { return u.Shl(a, k%9) }, func(a, _ uint8, k int) uint8 { return a << (k % 9) }},
	{func(u unit, a, _ word, k int) word { return u.Shr(a, k%9, false) }, func(a, _ uint8, k int) uint8 { return a >> (k % 9) }},
	{func(u unit, a, _ word, k int) word { return u.Shr(a, k%9, true) }, func(a, _ uint8, k int) uint8 { return uint8(int8(a) >> (k % 9)) }},
	{func(u unit, a, _ word, k int) word { return u.And(a, words.Int(k, 8)) }, func(a, _ uint8, k int) uint8 { return a & uint8(k) }},
	{func(u unit, a, b word, k int) word { return u.Or(u.Shl(a, 8-k%8), u.Shr(b, k%8, false)) }, func(a, b uint8, k int) uint8 { return a<<(8-k%8) | b>>(k%8) }},
	{func(u unit, a, b word, _ int) word { return words.Of(u.Less(a, b, true), 8) }, func(a, b uint8, _ int) uint8 { return bit(int8(a) < int8(b)) }},
	{func(u unit, a, b word, _ int) word { return u.Xor(a, u.Shr(b, 7, true)) }, func(a, b uint8, _ int) uint8 { return a ^ uint8(int8(b)>>7) }},
	{func(u unit, a, b word, _ int) word { return u.And(a, u.Shr(b, 7, true)) }, func(a, b uint8, _ int) uint8 { return a & uint8(int8(b)>>7) }},
	{func(u unit, a, b word, _ int) word { return u.And(u.Xor(a, b), words.Int(1, 8)) }, func(a, b uint8, _ int) uint8 { return (a ^ b) & 1 }},
	{func(u unit, a, b word, _ int) word { return u.Shr(u.Xor(a, b), 7, true) }, func(a, b uint8, _ int) uint8 { return uint8(int8(a^b) >> 7) }},
	{func(u unit, a, b word, k int) word { return words.Of(u.Field(u.Xor(a, b), k%8, k%8+1), 8) }, func(a, b uint8, k int) uint8 { return (a ^ b) >> (k % 8) & 1 }},
	{func(u unit, a, _ word, _ int) word { return u.Xor(a, words.Int(1, 8)) }, func(a, _ uint8, _ int) uint8 { return a ^ 1 }},
	{func(u unit, a, _ word, k int) word {
		return u.Xor(u.Add(u.Shl(a, 2), words.Int(k, 8), nil), words.Int(2, 8))
	}, func(a, _ uint8, k int) uint8 { return (a<<2 + uint8(k)) ^ 2 }},
	{func(u unit, a, _ word, k int) word { return u.Xor(a, u.Xor(words.Int(k%4-1, 8), a)) }, func(_, _ uint8, k int) uint8 { return uint8(k%4 - 1) }},
}

// On random programs, every input must belong to a case. There, each word must have its
// true value, within whatever bounds the kernel and the search find for it. The last must also
// have the low bits that the kernel finds, and be a multiple of whatever the kernel says it is.
func TestRandomPrograms(t *testing.T) {
	type step struct{ op, a, b, k int }
	const programs, length, samples = 200, 9, 30
	gaveUp := 0
	for seed := range uint64(programs) {
		random := rand.New(rand.NewPCG(seed, 1))
		var program []step
		for i := range length {
			program = append(program, step{random.IntN(len(operations)), random.IntN(2 + i), 1 + i - random.IntN(2), random.IntN(256)})
		}
		limits := [2]int{1 + random.IntN(255), 255}
		var runs [samples][]uint8
		for i := range runs {
			runs[i] = []uint8{uint8(min(random.IntN(300), limits[0])), uint8(max(random.IntN(300)-44, 0))}
			for _, s := range program {
				runs[i] = append(runs[i], operations[s.op].concrete(runs[i][s.a], runs[i][s.b], s.k))
			}
		}

		var covered [samples]bool
		err := kernel.Explore(t.Context(), simplex.Search, func(c *kernel.Context) {
			c.Reach = int(seed%3) * 10
			u, ws := unit{Context: c}, []word{words.Of(c.Unknown(kernel.Between(0, limits[0])), 8), words.Of(c.Unknown(kernel.Between(0, limits[1])), 8)}
			for _, s := range program {
				ws = append(ws, operations[s.op].symbolic(u, ws[s.a], ws[s.b], s.k))
			}
			var forms, plains []kernel.Form
			for _, w := range ws {
				forms = append(forms, u.Unsigned(w))
				plains = append(plains, c.Plain(forms[len(forms)-1]))
			}
			bounds := c.Bounds(forms[len(forms)-1], kernel.BySearch, func(kernel.Range) bool { return false })
			last, bits := forms[len(forms)-1], 1+int(seed%12)
			low, divisor := c.LowBits(last, bits, nil), int64(1)
			for m := int64(2); m <= 48; m++ {
				if c.Multiple(last, big.NewInt(m)) {
					divisor = m
				}
			}
			for i, want := range runs {
				value, ok := c.Evaluate([]int64{int64(want[0]), int64(want[1])})
				if covered[i] = covered[i] || ok; !ok {
					continue
				}
				if got := int64(want[len(want)-1]); value(low.Minus(last)).Int64()%(1<<bits) != 0 || got%divisor != 0 {
					t.Fatalf("seed %d: %d is said to be %v modulo 2^%d, and a multiple of %d", seed, got, value(low), bits, divisor)
				}
				for k := range forms {
					if value(forms[k]).Int64() != int64(want[k]) || value(plains[k]).Int64() != int64(want[k]) || k == len(forms)-1 && !bounds.Has(value(forms[k])) {
						t.Fatalf("seed %d: word %d is %v, in %v; want %d", seed, k, value(forms[k]), bounds, want[k])
					}
				}
			}
		})
		if err != nil {
			gaveUp++
			continue
		}
		for i := range covered {
			if !covered[i] {
				t.Fatalf("seed %d: no case has the inputs %v", seed, runs[i][:2])
			}
		}
	}
	if gaveUp > programs/10 {
		t.Errorf("the prover gave up on %d programs of %d", gaveUp, programs)
	}
}

func wantFailure(t *testing.T, search kernel.Search, claim string, proof func(*kernel.Context)) {
	t.Helper()
	if err := kernel.Explore(t.Context(), search, proof); err == nil || !strings.Contains(err.Error(), claim) {
		t.Errorf("got %v, want a failure with %q", err, claim)
	}
}

func TestSearchIsNotBelieved(t *testing.T) {
	positive := func(c *kernel.Context) {
		c.Require(c.Within(c.Unknown(kernel.Between(0, 9)), kernel.Between(1, 9)), "0 is possible")
	}
	wantFailure(t, simplex.Search, "0 is possible", positive)
	for _, scale := range []int64{1, 0} {
		wantFailure(t, func(*kernel.Context, kernel.Form, *big.Int) kernel.Rewriting {
			return kernel.Rewriting{Scale: big.NewInt(scale), Form: kernel.Int(5)}
		}, "false equation", positive)
	}
}

// Once a case has fixed x + 3·y at v, x is v − 3·y, and nothing else, modulo m.
func TestMultipleUsesTheEquationOfACase(t *testing.T) {
	proof := func(factor int64) func(*kernel.Context) {
		return func(c *kernel.Context) {
			x, y := c.Unknown(kernel.Between(-99, 99)), c.Unknown(kernel.Between(-99, 99))
			v := c.Decide(c.Assume(x.Plus(y.Times(big.NewInt(3))), kernel.Between(0, 2)))
			c.Require(c.Multiple(x.Plus(y.Times(big.NewInt(factor))).Minus(kernel.Const(v)), big.NewInt(15)), "no multiple")
		}
	}
	if err := kernel.Explore(t.Context(), simplex.Search, proof(3+15)); err != nil {
		t.Error(err)
	}
	wantFailure(t, simplex.Search, "no multiple", proof(3+5))
}

// A remainder by 8 is its dividend modulo 8, but not modulo 16.
func TestMultipleOfAnEvenNumber(t *testing.T) {
	proof := func(factor, m int64) func(*kernel.Context) {
		return func(c *kernel.Context) {
			x := c.Unknown(kernel.Between(0, 999))
			_, r := c.Divide(x, 3, kernel.ByRanges)
			c.Require(c.Multiple(x.Minus(r).Times(big.NewInt(factor)), big.NewInt(m)), "no multiple")
		}
	}
	for _, c := range [][2]int64{{1, 8}, {3, 24}, {2, 16}} {
		if err := kernel.Explore(t.Context(), simplex.Search, proof(c[0], c[1])); err != nil {
			t.Error(c, err)
		}
	}
	for _, c := range [][2]int64{{1, 16}, {1, 24}, {3, 48}} {
		wantFailure(t, simplex.Search, "no multiple", proof(c[0], c[1]))
	}
}

func TestContradictionIsNoProof(t *testing.T) {
	wantFailure(t, simplex.Search, "contradict", func(c *kernel.Context) {
		x, y := c.Unknown(kernel.Between(0, 9)), c.Unknown(kernel.Between(0, 9))
		c.Assume(x.Minus(y), kernel.Between(1, 9))
		c.Assume(y.Minus(x), kernel.Between(1, 9))
		c.Require(false, "anything")
	})
}

func TestStopIsNoProof(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := kernel.Explore(ctx, simplex.Search, func(c *kernel.Context) { c.Choose(2) }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
