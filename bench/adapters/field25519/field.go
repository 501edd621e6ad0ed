//go:build generated

// Package field gives an emitted package the names that filippo.io/edwards25519 calls
// in its own package of that name.
package field

import (
	"errors"

	fp "github.com/invgen/invgen/bench/generated/fp25519"
)

// An Element is an integer modulo 2^255 − 19.
type Element struct{ n fp.Element }

// Zero sets z = 0.
func (z *Element) Zero() *Element { z.n = fp.Element{}; return z }

// One sets z = 1.
func (z *Element) One() *Element { z.n.SetOne(); return z }

// Set sets z = x.
func (z *Element) Set(x *Element) *Element { *z = *x; return z }

// Add sets z = x + y.
func (z *Element) Add(x, y *Element) *Element { z.n.Add(&x.n, &y.n); return z }

// Subtract sets z = x − y.
func (z *Element) Subtract(x, y *Element) *Element { z.n.Sub(&x.n, &y.n); return z }

// Negate sets z = −x.
func (z *Element) Negate(x *Element) *Element { z.n.Neg(&x.n); return z }

// Multiply sets z = x·y.
func (z *Element) Multiply(x, y *Element) *Element { z.n.Mul(&x.n, &y.n); return z }

// Mult32 sets z = x·k.
func (z *Element) Mult32(x *Element, k uint32) *Element { z.n.MulUint64(&x.n, uint64(k)); return z }

// Square sets z = x².
func (z *Element) Square(x *Element) *Element { z.n.Square(&x.n); return z }

// Invert sets z = 1/x, or 0 if x is 0.
func (z *Element) Invert(x *Element) *Element { z.n.Inverse(&x.n); return z }

// Select sets z = a if choice is 1, and z = b if it is 0.
func (z *Element) Select(a, b *Element, choice int) *Element {
	z.n.Select(&a.n, &b.n, choice)
	return z
}

// Swap exchanges z and x if choice is 1.
func (z *Element) Swap(x *Element, choice int) { z.n.Swap(&x.n, choice) }

// Equal returns 1 if z = x, and otherwise 0.
func (z *Element) Equal(x *Element) int { return z.n.EqualChoice(&x.n) }

// IsNegative returns 1 if z is odd, and otherwise 0.
func (z *Element) IsNegative() int { return z.n.Parity() }

// SqrtRatio sets z to the even root of u/v and returns 1, or to that of √−1·u/v and returns 0.
func (z *Element) SqrtRatio(u, v *Element) (*Element, int) {
	_, found := z.n.SqrtRatio(&u.n, &v.n)
	return z, found
}

// Bytes returns z as 32 little-endian bytes.
func (z *Element) Bytes() []byte { return z.n.BytesLE() }

// SetBytes reads 32 little-endian bytes. It ignores the top bit, and reduces the rest.
func (z *Element) SetBytes(b []byte) (*Element, error) {
	if len(b) != fp.Size {
		return nil, errors.New("field: an element must be 32 bytes long")
	}
	low := [fp.Size]byte(b)
	low[fp.Size-1] &= 0x7f
	z.n.SetReducedLE(low[:])
	return z, nil
}
