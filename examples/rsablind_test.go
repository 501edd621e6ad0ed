package examples_test

import (
	"crypto/rand"
	"fmt"
	"math/big"

	"github.com/invgen/invgen/examples/rsa4096"
)

// A blind signature hides a message from its signer behind a secret factor r, which
// must be divided out afterwards. invgen has no exponentiation for a run-time modulus,
// so math/big stands in for a constant-time one here.
func Example_rsaBlinding() {
	primes := rsaTestPrimes()[0]
	key := orExit(deriveKey(primes[0], primes[1]))
	n, e := orExit(rsa4096.NewModulus(key.n)), big.NewInt(publicExponent)
	power := func(x *rsa4096.Element, exponent *big.Int) *rsa4096.Element {
		return rsaElement(new(big.Int).Exp(bigOf(x.Bytes()), exponent, bigOf(key.n)).Bytes(), n)
	}

	random := make([]byte, len(key.n)+16)
	orExit(rand.Read(random))
	r := rsaElement(random, n)
	blinded := new(rsa4096.Element).Mul(rsaElement([]byte("a message"), n), power(r, e), n)

	signature := new(rsa4096.Element).Div(power(blinded, bigOf(key.d)), r, n)
	fmt.Printf("%s\n", power(signature, e).FillBytes(make([]byte, 9)))
	// Output: a message
}
