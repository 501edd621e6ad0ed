package examples_test

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"math/big"

	"github.com/invgen/invgen/examples/rsa2048"
)

// A blind signature hides a message from its signer behind a secret factor r, which
// must be divided out afterwards. invgen has no exponentiation for a run-time modulus,
// so math/big stands in for a constant-time one here.
func Example_rsaBlinding() {
	primes := rsaTestPrimes()[0]
	key := orExit(deriveKey(primes[0], primes[1]))
	n, e := orExit(rsa2048.NewModulus(key.n)), big.NewInt(publicExponent)
	element := func(b []byte) *rsa2048.Element { return new(rsa2048.Element).SetReduced(b, n) }
	power := func(x *rsa2048.Element, exponent *big.Int) *rsa2048.Element {
		return element(new(big.Int).Exp(bigOf(x.Bytes()), exponent, bigOf(key.n)).Bytes())
	}

	random := make([]byte, len(key.n)+16)
	orExit(rand.Read(random))
	r := element(random)
	blinded := new(rsa2048.Element).Mul(element([]byte("a message")), power(r, e), n)

	signature := new(rsa2048.Element).Div(power(blinded, bigOf(key.d)), r, n)
	fmt.Printf("%s\n", bytes.TrimLeft(power(signature, e).Bytes(), "\x00"))
	// Output: a message
}
