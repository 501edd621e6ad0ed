package claims

import (
	"math/big"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// ProductReach is the kernel's reach in a product. Only a Montgomery step needs any.
const ProductReach = 12

// Factors returns any x below a limit, any y below M, and their product.
func (f Field) Factors(u words.Unit, limit *big.Int) (x, y Number, product kernel.Form) {
	x, y = f.Limited(u, limit), f.Limited(u, f.M)
	return x, y, boundedProduct(u, x, y, kernel.Below(limit).Hi, kernel.Below(f.M).Hi)
}

// Multiples returns any x below M, any k of 64 bits, and their product.
func (f Field) Multiples(u words.Unit) (x, k Number, product kernel.Form) {
	x = f.Limited(u, f.M)
	for range 64 / f.W {
		k = append(k, u.Any(f.W))
	}
	return x, k, boundedProduct(u, x, k, kernel.Below(f.M).Hi, kernel.Unsigned(64).Hi)
}

// Root returns any x below a limit, and its square.
func (f Field) Root(u words.Unit, limit *big.Int) (x Number, square kernel.Form) {
	x, most := f.Limited(u, limit), kernel.Below(limit).Hi
	return x, boundedProduct(u, x, x, most, most)
}

// boundedProduct returns an unknown that is x·y, for numbers that are at most so large.
// The product of their low limbs is whatever the other products leave of that.
func boundedProduct(u words.Unit, x, y Number, mostX, mostY *big.Int) kernel.Form {
	u.Reach = ProductReach
	product := u.Unknown(kernel.Range{Lo: new(big.Int), Hi: new(big.Int).Mul(mostX, mostY)})
	x0, y0 := u.Unsigned(x[0]), u.Unsigned(y[0])
	others := u.Product(x.Value(u).Minus(x0), y.Value(u)).Plus(u.Product(x0, y.Value(u).Minus(y0)))
	u.AssumeProduct(x0, y0, product.Minus(others))
	return product
}

// LoopLimits returns what a value may be below between the squarings of a loop. It need
// not be reduced there.
func (f Field) LoopLimits() []*big.Int {
	twice := new(big.Int).Lsh(f.M, 1)
	if twice.Cmp(f.R()) > 0 {
		twice = f.R()
	}
	return []*big.Int{f.M, twice}
}

// Counts is the range of the number of squarings that a loop may be asked for.
var Counts = kernel.Between(1, 1<<31-1)
