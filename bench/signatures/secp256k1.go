//go:build generated

package signatures

import (
	published "github.com/decred/dcrd/dcrec/secp256k1/v4"
	publishedecdsa "github.com/decred/dcrd/dcrec/secp256k1/v4/ecdsa"

	patched "github.com/invgen/invgen/bench/generated/_secp256k1"
	patchedecdsa "github.com/invgen/invgen/bench/generated/_secp256k1/ecdsa"
)

// Secp256k1 is dcrd's ECDSA, with signatures in DER. Verify has the public key decoded already.
var (
	Secp256k1          = ecdsaScheme(patched.PrivKeyFromBytes, patched.ParsePubKey, patchedecdsa.Sign, patchedecdsa.ParseDERSignature)
	PublishedSecp256k1 = ecdsaScheme(published.PrivKeyFromBytes, published.ParsePubKey, publishedecdsa.Sign, publishedecdsa.ParseDERSignature)
)

type publicKey interface {
	SerializeCompressed() []byte
	SerializeUncompressed() []byte
}

type signature[Public any] interface {
	Serialize() []byte
	Verify(hash []byte, key Public) bool
}

func ecdsaScheme[Private interface{ PubKey() Public }, Public publicKey, Signature signature[Public]](
	newKey func([]byte) Private, parseKey func([]byte) (Public, error),
	sign func(Private, []byte) Signature, parse func([]byte) (Signature, error),
) Scheme {
	return func(seed [32]byte) Key {
		private := newKey(seed[:])
		public := private.PubKey()
		return Key{
			Public: public.SerializeCompressed(),
			Sign:   func(message []byte) []byte { return sign(private, message).Serialize() },
			Verify: func(message, signature []byte) bool {
				parsed, err := parse(signature)
				return err == nil && parsed.Verify(message, public)
			},
			Recode: func(b []byte) []byte {
				p, err := parseKey(b)
				if err != nil {
					return nil
				}
				return p.SerializeUncompressed()
			},
		}
	}
}
