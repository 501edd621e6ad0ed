package examples_test

import (
	"bytes"
	"crypto"
	"crypto/rsa"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"log"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/examples/rsa4096"
)

const publicExponent = 65537

// The private parts of an RSA key are inverses modulo secret numbers. One package finds
// them for every key size, in constant time, and no secret meets math/big until
// crypto/rsa wants the finished key.
func Example_rsaKey() {
	for _, primes := range rsaTestPrimes() {
		key := orExit(deriveKey(primes[0], primes[1])).forCryptoRSA()
		digest := sha256.Sum256([]byte("a message"))
		signature := orExit(rsa.SignPKCS1v15(nil, key, crypto.SHA256, digest[:]))
		fmt.Printf("%d bits: validation gives %v, and verification %v\n",
			key.N.BitLen(), key.Validate(), rsa.VerifyPKCS1v15(&key.PublicKey, crypto.SHA256, digest[:], signature))
	}
	// Output:
	// 2048 bits: validation gives <nil>, and verification <nil>
	// 3072 bits: validation gives <nil>, and verification <nil>
	// 4096 bits: validation gives <nil>, and verification <nil>
}

// A derivedKey is an RSA key as big-endian bytes.
type derivedKey struct{ n, p, q, d, dP, dQ, qInv []byte }

// deriveKey completes a key from two odd primes of the same length, of up to 2048 bits.
func deriveKey(p, q []byte) (*derivedKey, error) {
	modP, errP := rsa4096.NewModulus(p)
	pLess1, errP1 := rsa4096.NewModulus(lessOne(p))
	qLess1, errQ1 := rsa4096.NewModulus(lessOne(q))
	if err := errors.Join(errP, errP1, errQ1); err != nil {
		return nil, err
	}
	lambda, err := rsa4096.LCM(pLess1, qLess1)
	if err != nil {
		return nil, err
	}

	e, size := big.NewInt(publicExponent).Bytes(), len(p)+len(q)
	d, qInv := rsaInverse(e, lambda), rsaInverse(q, modP)
	if d.IsZero() || qInv.IsZero() {
		return nil, errors.New("e divides p − 1 or q − 1, or p is q; draw other primes")
	}

	// Modulo a number that is greater than it, a product is the plain one.
	above := orExit(rsa4096.NewModulus(bytes.Repeat([]byte{0xff}, size)))
	n := new(rsa4096.Element).Mul(rsaElement(p, above), rsaElement(q, above), above)
	return &derivedKey{
		n: n.FillBytes(make([]byte, size)), p: p, q: q,
		d:    d.FillBytes(make([]byte, size)),
		dP:   rsaInverse(e, pLess1).FillBytes(make([]byte, len(p))),
		dQ:   rsaInverse(e, qLess1).FillBytes(make([]byte, len(q))),
		qInv: qInv.FillBytes(make([]byte, len(p))),
	}, nil
}

// lessOne subtracts 1 from an odd number.
func lessOne(odd []byte) []byte {
	even := slices.Clone(odd)
	even[len(even)-1]--
	return even
}

// rsaElement reduces x, since q may be above p.
func rsaElement(x []byte, m *rsa4096.Modulus) *rsa4096.Element {
	return new(rsa4096.Element).SetReduced(x, m)
}

func rsaInverse(x []byte, m *rsa4096.Modulus) *rsa4096.Element {
	return new(rsa4096.Element).Inverse(rsaElement(x, m), m)
}

func (k *derivedKey) forCryptoRSA() *rsa.PrivateKey {
	return &rsa.PrivateKey{
		PublicKey:   rsa.PublicKey{N: bigOf(k.n), E: publicExponent},
		D:           bigOf(k.d),
		Primes:      []*big.Int{bigOf(k.p), bigOf(k.q)},
		Precomputed: rsa.PrecomputedValues{Dp: bigOf(k.dP), Dq: bigOf(k.dQ), Qinv: bigOf(k.qInv)},
	}
}

// crypto/rsa would also take a d modulo φ(n), and some versions recompute the rest.
func TestRSAKeyIsTheOneOfFIPS186(t *testing.T) {
	for _, primes := range rsaTestPrimes() {
		k := orExit(deriveKey(primes[0], primes[1]))
		e, pLess1, qLess1 := big.NewInt(publicExponent), bigOf(lessOne(k.p)), bigOf(lessOne(k.q))
		lambda := new(big.Int).Mul(pLess1, qLess1)
		lambda.Quo(lambda, new(big.Int).GCD(nil, nil, pLess1, qLess1))
		for name, c := range map[string][3]*big.Int{
			"d": {bigOf(k.d), e, lambda}, "dP": {bigOf(k.dP), e, pLess1}, "dQ": {bigOf(k.dQ), e, qLess1},
			"qInv": {bigOf(k.qInv), bigOf(k.q), bigOf(k.p)},
		} {
			if want := new(big.Int).ModInverse(c[1], c[2]); c[0].Cmp(want) != 0 {
				t.Errorf("%s is %x, want %x", name, c[0], want)
			}
		}
		if _, err := deriveKey(k.p, k.p); err == nil {
			t.Error("a key may have one prime twice")
		}
	}
}

// rsaTestPrimes stands in for a search, which invgen does not do. These primes are
// published, so they protect nothing.
func rsaTestPrimes() (pairs [][2][]byte) {
	for line := range strings.Lines(string(orExit(os.ReadFile("testdata/rsa-test-primes.txt")))) {
		p, q, _ := strings.Cut(strings.TrimSpace(line), " ")
		pairs = append(pairs, [2][]byte{orExit(hex.DecodeString(p)), orExit(hex.DecodeString(q))})
	}
	return pairs
}

func bigOf(b []byte) *big.Int { return new(big.Int).SetBytes(b) }

func orExit[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
