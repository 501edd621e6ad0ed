//go:build generated

// Package fieldval gives an emitted package the methods that dcrd's secp256k1 calls on
// its FieldVal. That type reduces lazily and this one always, so magnitudes are ignored.
package fieldval

import (
	"encoding/hex"

	fp "github.com/invgen/invgen/bench/generated/fpsecp256k1"
)

// A FieldVal is an integer modulo secp256k1's prime p.
type FieldVal struct{ n fp.Element }

// String returns z in hexadecimal.
func (z FieldVal) String() string { return hex.EncodeToString(z.n.Bytes()) }

// Zero sets z = 0.
func (z *FieldVal) Zero() { z.n = fp.Element{} }

// Set sets z = x.
func (z *FieldVal) Set(x *FieldVal) *FieldVal { z.n.Set(&x.n); return z }

// SetInt sets z = k.
func (z *FieldVal) SetInt(k uint16) *FieldVal { z.n.SetUint64(uint64(k)); return z }

// SetBytes sets z to a big-endian number modulo p, and returns 1 if that was p or more.
func (z *FieldVal) SetBytes(b *[32]byte) uint32 {
	if _, err := z.n.SetBytes(b[:]); err != nil {
		z.n.SetReduced(b[:])
		return 1
	}
	return 0
}

// SetByteSlice is SetBytes for at most the first 32 bytes of b.
func (z *FieldVal) SetByteSlice(b []byte) bool {
	var padded [32]byte
	copy(padded[max(32-len(b), 0):], b)
	return z.SetBytes(&padded) == 1
}

// Bytes returns z in big-endian order.
func (z *FieldVal) Bytes() *[32]byte { return (*[32]byte)(z.n.Bytes()) }

// PutBytes writes those bytes to b.
func (z *FieldVal) PutBytes(b *[32]byte) { copy(b[:], z.n.Bytes()) }

// PutBytesUnchecked writes them to the start of b.
func (z *FieldVal) PutBytesUnchecked(b []byte) { copy(b[:32], z.n.Bytes()) }

// Normalize has nothing to do.
func (z *FieldVal) Normalize() *FieldVal { return z }

// IsZero reports whether z = 0.
func (z *FieldVal) IsZero() bool { return z.n.IsZero() }

// IsOne reports whether z = 1.
func (z *FieldVal) IsOne() bool { return z.n.Equal(&fp.Element{1}) }

// IsOddBit returns the lowest bit of z.
func (z *FieldVal) IsOddBit() uint32 { return uint32(z.n.Parity()) }

// IsOdd reports whether that bit is set.
func (z *FieldVal) IsOdd() bool { return z.n.Parity() == 1 }

// Equals reports whether z = x.
func (z *FieldVal) Equals(x *FieldVal) bool { return z.n.Equal(&x.n) }

// primeMinusOrder is p less the order of the curve.
var primeMinusOrder = fp.Element{0x402da1722fc9baee, 0x4551231950b75fc4, 1}

// IsGtOrEqPrimeMinusOrder reports whether z is at least that.
func (z *FieldVal) IsGtOrEqPrimeMinusOrder() bool { return z.n.Cmp(&primeMinusOrder) >= 0 }

// Negate sets z = −z.
func (z *FieldVal) Negate(uint32) *FieldVal { z.n.Neg(&z.n); return z }

// Add sets z = z + x.
func (z *FieldVal) Add(x *FieldVal) *FieldVal { z.n.Add(&z.n, &x.n); return z }

// Add2 sets z = x + y.
func (z *FieldVal) Add2(x, y *FieldVal) *FieldVal { z.n.Add(&x.n, &y.n); return z }

// AddInt sets z = z + k.
func (z *FieldVal) AddInt(k uint16) *FieldVal { return z.Add(new(FieldVal).SetInt(k)) }

// MulInt sets z = z·k.
func (z *FieldVal) MulInt(k uint8) *FieldVal { z.n.MulUint64(&z.n, uint64(k)); return z }

// Mul sets z = z·x.
func (z *FieldVal) Mul(x *FieldVal) *FieldVal { z.n.Mul(&z.n, &x.n); return z }

// Mul2 sets z = x·y.
func (z *FieldVal) Mul2(x, y *FieldVal) *FieldVal { z.n.Mul(&x.n, &y.n); return z }

// Square sets z = z².
func (z *FieldVal) Square() *FieldVal { z.n.Square(&z.n); return z }

// SquareVal sets z = x².
func (z *FieldVal) SquareVal(x *FieldVal) *FieldVal { z.n.Square(&x.n); return z }

// Inverse sets z = 1/z, or 0 if z is 0.
func (z *FieldVal) Inverse() *FieldVal { z.n.Inverse(&z.n); return z }

// SquareRootVal sets z to a root of x, or else of −x, and reports whether it is of x.
func (z *FieldVal) SquareRootVal(x *FieldVal) bool {
	_, found := z.n.SqrtRatio(&x.n, &fp.Element{1})
	return found == 1
}
