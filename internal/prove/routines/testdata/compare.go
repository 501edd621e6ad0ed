// This program compares copies of the batch routines with math/big, and prints the number
// of each that is wrong. A file beside it lists them, and gives the constants.
package main

import (
	"bytes"
	"fmt"
	"math/big"
	"math/rand"
)

// A subject is a loop of products, or else two passes.
type subject struct {
	products func(z, x, y *byte, n int)
	forward  func(work, ends, src *byte, n int)
	backward func(work, ends, src *byte, n int, dst *byte)
}

var (
	m, _   = new(big.Int).SetString(modulus, 10)
	one, _ = new(big.Int).SetString(limbsOfOne, 10)
	random = rand.New(rand.NewSource(1))
)

func main() {
	for i, s := range subjects {
		for trial := 0; trial < 60; trial++ {
			n, same := step*(1+trial%11), trial%2 == 0
			if trial < 2 {
				n = block
			}
			if s.products != nil && !multiplies(s, n, same) || s.products == nil && !inverts(s, n, same) {
				fmt.Println(i)
				break
			}
		}
	}
}

func mod(a, b *big.Int) *big.Int { return new(big.Int).Mod(new(big.Int).Mul(a, b), m) }

// inverse returns the limbs of the inverse, or 0 for 0.
func inverse(x *big.Int) *big.Int {
	if x.Sign() == 0 {
		return x
	}
	return mod(mod(one, one), new(big.Int).ModInverse(x, m))
}

// A buffer is noise, with a margin on each side that must not change.
type buffer struct{ all, before []byte }

const margin = 512 + wordBytes

func noise(length int) buffer {
	all := make([]byte, length+2*margin)
	random.Read(all)
	return buffer{all, append([]byte(nil), all...)}
}

func (b buffer) start() *byte { return &b.all[margin] }

func (b buffer) intact() bool {
	end := len(b.all) - margin
	return bytes.Equal(b.all[:margin], b.before[:margin]) && bytes.Equal(b.all[end:], b.before[end:])
}

func (b buffer) get(j int) *big.Int {
	digits := make([]byte, size)
	for i := range digits {
		digits[size-1-i] = b.all[margin+j*size+i]
	}
	return new(big.Int).SetBytes(digits)
}

func (b buffer) set(j int, v *big.Int) {
	for i, digit := range v.FillBytes(make([]byte, size)) {
		b.all[margin+j*size+size-1-i] = digit
	}
}

// elements returns n elements, many of which lie next to 0, m or a power of two.
func elements(n int) (b buffer, values []*big.Int) {
	b = noise(n * size)
	for j := 0; j < n; j++ {
		v := new(big.Int).Rand(random, m)
		switch near := big.NewInt(int64(random.Intn(3) - 1)); random.Intn(4) {
		case 0:
			v.Mod(near, m)
		case 1:
			v.Mod(v.Add(v.Lsh(big.NewInt(1), uint(random.Intn(m.BitLen()))), near), m)
		}
		b.set(j, v)
		values = append(values, v)
	}
	return b, values
}

func multiplies(s subject, n int, same bool) bool {
	x, xs := elements(n)
	y, ys := elements(n)
	z := noise(n * size)
	if same {
		z = []buffer{x, y}[random.Intn(2)]
	}
	s.products(z.start(), x.start(), y.start(), n)
	for j := range xs {
		if z.get(j).Cmp(m) >= 0 || mod(z.get(j), one).Cmp(mod(xs[j], ys[j])) != 0 {
			return false
		}
	}
	return x.intact() && y.intact() && z.intact()
}

func inverts(s subject, n int, same bool) bool {
	src, xs := elements(n)
	work, ends, dst := noise(scratchBytes), noise(lanes*size), noise(n*size)
	if same {
		dst = src
	}
	s.forward(work.start(), ends.start(), src.start(), n)
	for l := 0; l < lanes; l++ {
		if end := ends.get(l); end.Sign() == 0 || end.Cmp(m) >= 0 {
			return false
		}
		ends.set(l, inverse(ends.get(l)))
	}
	s.backward(work.start(), ends.start(), src.start(), n, dst.start())
	for j, x := range xs {
		if dst.get(j).Cmp(inverse(x)) != 0 || !same && src.get(j).Cmp(x) != 0 {
			return false
		}
	}
	return work.intact() && ends.intact() && src.intact() && dst.intact()
}
