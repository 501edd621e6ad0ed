package word

import (
	"fmt"
	"math/bits"

	"github.com/dave/jennifer/jen"
)

// A Num is a number of several words, low word first.
type Num []Expr

// Consts returns the number with these words.
func Consts(words []uint64) Num {
	n := make(Num, len(words))
	for i, w := range words {
		n[i] = Const(w)
	}
	return n
}

// At returns word i, which is 0 beyond the end.
func (n Num) At(i int) Expr {
	if i < len(n) {
		return n[i]
	}
	return Zero
}

// A Table is an array of constants that emitted code declares.
type Table struct {
	Name  string
	Words []uint64
}

// At returns word i: as a constant if i is one, or else from the array.
func (t Table) At(i Expr) Expr {
	if i.value != nil {
		return Const(t.Words[*i.value])
	}
	return Var(t.Name).At(i)
}

// Bits returns a call of the math/bits function for this word size.
func (c Config) Bits(name string, args ...Expr) Expr {
	return Expr{code: jen.Qual("math/bits", fmt.Sprint(name, c.W)), prec: precOperand}.Call(args...)
}

// ZeroMask returns all ones if the unsigned variable x is 0, and otherwise 0.
func (c Config) ZeroMask(x Expr) Expr { return x.Or(x.Neg()).Shr(c.W - 1).Sub(Const(1)) }

// Select returns x where mask is all ones, and y where it is 0.
func Select(mask, x, y Expr) Expr { return y.Xor(x.Xor(y).And(mask)) }

// Masked returns mask & x, or just the mask if x is a word of all ones.
func (c Config) Masked(mask, x Expr) Expr {
	if x.Is(1<<c.W - 1) {
		return mask
	}
	return mask.And(x)
}

// Keep returns a constant word as it is, and puts any other word in target.
func (b *Block) Keep(target, value Expr) Expr {
	if value.value != nil {
		return value
	}
	if target.name == "" || target.name != value.name {
		b.stmts = append(b.stmts, stmt{targets: []Expr{target}, values: []Expr{value}, copies: target.name != "" && value.name != ""})
	}
	return target
}

// AddCarry computes x + y + carry, into sum and the variable c unless the
// result is a constant, and returns the word and the carry.
func (b *Block) AddCarry(sum, x, y, carry Expr) (Expr, Expr) {
	if carry.Is(0) && (x.Is(0) || y.Is(0)) || x.Is(0) && y.Is(0) {
		return b.Keep(sum, x.Add(y).Add(carry)), Zero
	}
	c := Var("c")
	b.SetAll([]Expr{sum, c}, b.Bits("Add", x, y, carry))
	return sum, c
}

// SubBorrow is AddCarry for x − y − borrow.
func (b *Block) SubBorrow(diff, x, y, borrow Expr) (Expr, Expr) {
	if borrow.Is(0) && y.Is(0) {
		return b.Keep(diff, x), Zero
	}
	c := Var("c")
	b.SetAll([]Expr{diff, c}, b.Bits("Sub", x, y, borrow))
	return diff, c
}

// MulWide computes x·y, into hi and lo unless they are constants.
func (b *Block) MulWide(hi, lo, x, y Expr) (Expr, Expr) {
	if x.value != nil {
		x, y = y, x
	}
	switch {
	case x.Is(0) || y.Is(0):
		return Zero, Zero
	case y.Is(1):
		return Zero, b.Keep(lo, x)
	case y.value != nil && bits.OnesCount64(*y.value) == 1:
		n := bits.TrailingZeros64(*y.value)
		return b.Keep(hi, x.Shr(b.W-n)), b.Keep(lo, x.Shl(n))
	}
	b.SetAll([]Expr{hi, lo}, b.Bits("Mul", x, y))
	return hi, lo
}

// Add computes the low len(dst) words of x + y, and the carry out of them.
// dst[i] may be x[j] or y[j] for j ≤ i.
func (b *Block) Add(dst, x, y Num) (Num, Expr) { return chain(b.AddCarry, dst, x, y) }

// Sub is Add for x − y.
func (b *Block) Sub(dst, x, y Num) (Num, Expr) { return chain(b.SubBorrow, dst, x, y) }

func chain(op func(dst, x, y, carry Expr) (Expr, Expr), dst, x, y Num) (Num, Expr) {
	result, carry := make(Num, len(dst)), Zero
	for i := range dst {
		result[i], carry = op(dst[i], x.At(i), y.At(i), carry)
	}
	return result, carry
}

// MulAdd computes the low len(dst) words of acc + x·y, for one word x. dst[i]
// may be acc[i]. It uses the variables h0, l0, h1, and so on.
func (b *Block) MulAdd(dst, acc Num, x Expr, y Num) Num {
	his, los := Vars("h", len(y)), Vars("l", len(y))
	first := map[uint64]int{} // where each constant of y was multiplied
	// Where there is nothing to add a low word to, it goes straight to its place.
	for i := 0; i < min(len(y), len(dst)) && acc.At(i).Is(0); i++ {
		los[i] = dst[i]
	}
	for i := range y {
		if v := y[i].value; v != nil {
			if j, ok := first[*v]; ok {
				his[i], los[i] = his[j], los[j]
				continue
			}
			first[*v] = i
		}
		if i == len(dst)-1 {
			his[i], los[i] = Zero, b.Keep(los[i], x.Mul(y[i]))
		} else {
			his[i], los[i] = b.MulWide(his[i], los[i], x, y[i])
		}
	}
	acc, _ = b.Add(dst, acc, los)
	acc, _ = b.Add(dst, acc, append(Num{Zero}, his...))
	return acc
}

// Product computes the low len(dst) words of x·y.
func (b *Block) Product(dst, x, y Num) Num {
	acc := Consts(make([]uint64, len(dst)))
	for i := range min(len(x), len(dst)) {
		if i > 0 {
			b.Gap()
		}
		end := min(i+len(y)+1, len(dst))
		copy(acc[i:], b.MulAdd(dst[i:end], acc[i:end], x[i], y[:min(len(y), end-i)]))
	}
	return acc
}

// wordsPerLine is the most that one statement assigns.
const wordsPerLine = 8

// Store assigns x to dst, several words to a line.
func (b *Block) Store(dst, x Num) {
	var targets, values []Expr
	for i, target := range dst {
		if !same(target, x.At(i)) {
			targets, values = append(targets, target), append(values, x.At(i))
		}
	}
	for i := 0; i < len(targets); i += wordsPerLine {
		end := min(i+wordsPerLine, len(targets))
		b.SetAll(targets[i:end], values[i:end]...)
	}
}
