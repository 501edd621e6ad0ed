package routines

import (
	"math/big"
	"slices"

	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// A format is a way to hold a number below a limit: each of its lanes has a digit in its
// low bits, and anything above them.
type format struct {
	lanes, laneBits, digitBits int
	limit                      *big.Int

	// transposed says that several numbers lie digit by digit, and not one after another.
	transposed bool

	// grain is the width of the multiplier. An unknown number is made of pieces that end
	// at its multiples, which changes what can be proved but not what is true.
	grain int
}

// A number is lanes, low digit first.
type number []assembly.Value

// read returns the numbers in some words.
func (f format) read(m *assembly.Machine, places []assembly.Place) []number {
	var whole []assembly.Value
	for _, p := range places {
		whole = append(whole, m.Load(p))
	}
	lanes := m.Split(whole, f.laneBits)
	numbers := make([]number, len(lanes)/f.lanes)
	for i, lane := range lanes {
		which := i / f.lanes
		if f.transposed {
			which = i % len(numbers)
		}
		numbers[which] = append(numbers[which], lane)
	}
	return numbers
}

// any puts new inputs in some words, and returns them as numbers.
func (f format) any(m *assembly.Machine, places []assembly.Place) []number {
	m.FillVectors()
	for _, p := range places {
		m.Values[p] = assembly.Input(f.laneBits)
	}
	return f.read(m, places)
}

// An unknown is the lanes of a number, and its value, which is below limit.
type unknown struct {
	lanes []*words.Word
	value kernel.Form
	limit *big.Int
}

// unknown returns any number in this format that is at least so large.
func (f format) unknown(u words.Unit, least int) unknown {
	x, most := unknown{limit: f.limit}, kernel.Below(f.limit).Hi
	for i := range f.lanes {
		var digit kernel.Form
		base := i * f.digitBits
		for at, end := base, 0; at < base+f.digitBits; at = end {
			end = min(base+f.digitBits, (at/f.grain+1)*f.grain)
			piece := kernel.Unsigned(end - at)
			if top := new(big.Int).Rsh(most, uint(at)); piece.Has(top) {
				piece.Hi = top
			}
			digit = digit.Plus(u.Unknown(piece).Shl(at - base))
		}
		above := u.Unknown(kernel.Unsigned(f.laneBits - f.digitBits))
		x.lanes, x.value = append(x.lanes, words.Of(digit.Plus(above.Shl(f.digitBits)), f.laneBits)), x.value.Plus(digit.Shl(base))
	}
	u.Assume(x.value, kernel.Range{Lo: big.NewInt(int64(least)), Hi: most})
	return x
}

// constant returns the lanes of 0 or 1.
func (f format) constant(v int) []*words.Word {
	lanes := slices.Repeat([]*words.Word{words.Int(0, f.laneBits)}, f.lanes)
	lanes[0] = words.Int(v, f.laneBits)
	return lanes
}

// digits returns the digits in a number's lanes.
func (f format) digits(u words.Unit, lanes []*words.Word) (n claims.Number) {
	for _, lane := range lanes {
		n = append(n, u.Resize(lane, f.digitBits, false))
	}
	return n
}

// times returns an unknown that is x·y. The product of their lowest pieces is whatever
// the other products leave of that.
func (x unknown) times(u words.Unit, y unknown) kernel.Form {
	product := u.Unknown(kernel.Below(x.limit).Times(kernel.Below(y.limit)))
	x0, y0 := x.value[:1], y.value[:1]
	u.AssumeProduct(x0, y0, product.Minus(u.Product(x.value[1:], y.value)).Minus(u.Product(x0, y.value[1:])))
	return product
}
