package faults

import (
	"encoding/binary"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/spec"
)

// An oracle works out the audit's cases with math/big, once for all survivors.
// Its numbers are those in an element's limbs.
type oracle struct {
	*spec.Spec
	random       *rand.Rand
	width        int      // of all limbs, in bits
	one, inverse *big.Int // the limbs of 1, and their inverse
}

func newOracle(s *spec.Spec, random *rand.Rand) *oracle {
	limbs := (s.Modulus.BitLen() + s.WordSize - 1) / s.WordSize
	o := &oracle{Spec: s, random: random, width: limbs * s.WordSize, one: big.NewInt(1)}
	if s.Representation == spec.Montgomery {
		o.one = o.product(new(big.Int).Lsh(o.one, uint(o.width)))
	}
	o.inverse = o.invert(o.one)
	return o
}

// answers returns the audit's files. Each holds rows of three elements.
func answers(s *spec.Spec, random *rand.Rand) []emit.File {
	o := newOracle(s, random)
	size := max(o.width/256, 1)
	return []emit.File{
		o.rows("products", 120000/size, o.productRow),
		o.rows("squares", 120000/size, o.squareRow),
		o.rows("inverses", 6000/(size*size)+200, o.inverseRow),
		o.rows("words", 2000, o.wordRow),
	}
}

func (o *oracle) rows(name string, n int, row func(i int) [3]*big.Int) emit.File {
	var data []byte
	for i := range n {
		for _, v := range row(i) {
			for limb := range slices.Chunk(reversed(v.FillBytes(make([]byte, o.width/8))), o.WordSize/8) {
				if o.WordSize == 64 {
					data = binary.NativeEndian.AppendUint64(data, binary.LittleEndian.Uint64(limb))
				} else {
					data = binary.NativeEndian.AppendUint32(data, binary.LittleEndian.Uint32(limb))
				}
			}
		}
	}
	return emit.File{Name: name, Data: data}
}

func reversed(b []byte) []byte {
	slices.Reverse(b)
	return b
}

func (o *oracle) product(first *big.Int, rest ...*big.Int) *big.Int {
	z := new(big.Int).Set(first)
	for _, f := range rest {
		z.Mul(z, f)
	}
	return z.Mod(z, o.Modulus)
}

// invert returns 0 for a non-unit.
func (o *oracle) invert(x *big.Int) *big.Int {
	z := new(big.Int)
	if z.ModInverse(x, o.Modulus) == nil {
		return new(big.Int)
	}
	return z
}

// number returns a residue made of runs of zeros, of ones and of noise, which
// often end where limbs do. It may then be negated or made a non-unit.
func (o *oracle) number() *big.Int {
	b := make([]byte, o.width/8)
	grain := []int{1, 4, o.WordSize / 8}[o.random.IntN(3)]
	for rest := b; len(rest) > 0; {
		n, fill := min(grain*(1+o.random.IntN(1+o.random.IntN(len(b)/grain))), len(rest)), o.random.IntN(5)
		for i := range rest[:n] {
			rest[i] = [...]byte{0, 0, 0xff, 0xff, byte(o.random.Uint32())}[fill]
		}
		if o.random.IntN(3) == 0 {
			rest[(n-1)*o.random.IntN(2)] ^= [...]byte{1, 2, 0x80}[o.random.IntN(3)]
		}
		rest = rest[n:]
	}
	b[len(b)-1] ^= byte(o.random.IntN(2))
	x := new(big.Int).SetBytes(b)
	for bit := o.Modulus.BitLen(); bit < o.width; bit++ {
		x.SetBit(x, bit, 0)
	}
	switch o.random.IntN(8) {
	case 0:
		x.Rsh(x, o.random.UintN(uint(o.width)))
	case 1:
		x.Neg(x.Rsh(x, o.random.UintN(uint(o.width))))
	case 2:
		x.Neg(x)
	case 3:
		if len(o.Factors) > 1 {
			x.Mul(x, o.Factors[o.random.IntN(len(o.Factors))].Prime)
		}
	}
	return o.product(x)
}

// productRow returns x, y and x·y. In some rows the product is the awkward one.
func (o *oracle) productRow(i int) [3]*big.Int {
	x, y := o.number(), o.number()
	if i%16 == 0 {
		y = o.product(y, o.one, o.invert(x))
	}
	return [3]*big.Int{x, y, o.product(x, y, o.inverse)}
}

// squareRow returns x, x and x².
func (o *oracle) squareRow(i int) [3]*big.Int {
	x := o.number()
	if i%8 == 0 && o.Representation == spec.Montgomery {
		x = o.product(x.Lsh(x, uint(o.width/2)))
	}
	return [3]*big.Int{x, x, o.product(x, x, o.inverse)}
}

// inverseRow returns x, its inverse, and its value as a plain number.
func (o *oracle) inverseRow(i int) [3]*big.Int {
	x := o.number()
	if odd := new(big.Int).Rsh(o.Modulus, o.Modulus.TrailingZeroBits()); i%3 == 1 {
		// This one is awkward modulo the odd part of the modulus.
		x = o.product(x.Add(x.Mod(x, odd), odd))
	}
	if i%3 == 0 {
		x = o.product(o.invert(x), o.one, o.one)
	}
	return [3]*big.Int{x, o.product(o.invert(x), o.one, o.one), o.product(x, o.inverse)}
}

// wordRow returns the two halves of a 64-bit word, and its element.
func (o *oracle) wordRow(int) [3]*big.Int {
	word := o.random.Uint64() >> o.random.IntN(64)
	if o.random.IntN(2) == 0 {
		word = ^word
	}
	return [3]*big.Int{
		new(big.Int).SetUint64(word >> 32), new(big.Int).SetUint64(word & (1<<32 - 1)),
		o.product(new(big.Int).SetUint64(word), o.one),
	}
}
