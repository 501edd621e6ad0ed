package verify

import (
	"fmt"
	"math/big"
	"math/rand"
)

// A pair is two moduli.
type pair struct {
	name string
	a, b *big.Int
}

// modulusPairs returns pairs of one length and parity, whose least common multiples are
// of one length too. So their gcds are about equally long. If they are even, the power
// of two in the gcd differs as much as it can.
func modulusPairs(length int, parity uint) (pairs []pair) {
	random := rand.New(rand.NewSource(1))
	odd := func(bits int) *big.Int {
		x := new(big.Int).Rand(random, new(big.Int).Lsh(big.NewInt(1), uint(bits)))
		return x.SetBit(x, bits-1, 1).SetBit(x, 0, 1)
	}
	shared := length/2 + 1 // the length of the gcd
	if length < 12 {
		shared = length // there are too few other pairs
	}
	for i, twos := range []int{1, shared - 1, shared / 2, shared / 3} {
		twos = max(twos, 1) * int(1-parity)
		for range 1000 { // about one draw in twenty has the lengths
			gcd := new(big.Int).Lsh(odd(shared-twos), uint(twos))
			u, v := odd(length-shared+1), odd(length-shared+1)
			if parity == 0 && length > shared { // either, or neither, has more twos than they share
				u.SetBit(u, 0, uint(min(i^1, 1)))
				v.SetBit(v, 0, uint(min(i^2, 1)))
			}
			a, b := new(big.Int).Mul(gcd, u), new(big.Int).Mul(gcd, v)
			lcm := new(big.Int).GCD(nil, nil, a, b)
			lcm.Quo(a, lcm).Mul(lcm, b)
			if a.BitLen() == length && b.BitLen() == length && lcm.BitLen() == 2*length-shared {
				pairs = append(pairs, pair{fmt.Sprintf("pair %d, which shares 2^%d", i+1, twos), a, b})
				break
			}
		}
	}
	return pairs
}
