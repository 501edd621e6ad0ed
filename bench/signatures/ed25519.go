//go:build generated

package signatures

import (
	"bytes"
	"crypto/sha512"
	"slices"

	published "filippo.io/edwards25519"

	patched "github.com/invgen/invgen/bench/generated/_edwards25519"
)

// Ed25519 is RFC 8032's scheme. Verify decodes the public key each time, as crypto/ed25519 does.
var (
	Ed25519          Scheme = ed25519Key[patched.Point, patched.Scalar]
	PublishedEd25519 Scheme = ed25519Key[published.Point, published.Scalar]
)

type point[P, S any] interface {
	*P
	Bytes() []byte
	SetBytes([]byte) (*P, error)
	Negate(*P) *P
	ScalarBaseMult(*S) *P
	VarTimeDoubleScalarBaseMult(*S, *P, *S) *P
}

type scalar[S any] interface {
	*S
	Bytes() []byte
	SetBytesWithClamping([]byte) (*S, error)
	SetCanonicalBytes([]byte) (*S, error)
	SetUniformBytes([]byte) (*S, error)
	MultiplyAdd(x, y, z *S) *S
}

func ed25519Key[P, S any, Point point[P, S], Scalar scalar[S]](seed [32]byte) Key {
	hash := func(parts ...[]byte) *S {
		digest := sha512.Sum512(slices.Concat(parts...))
		s, _ := Scalar(new(S)).SetUniformBytes(digest[:]) // the length is right
		return s
	}
	timesBase := func(s *S) []byte { return Point(Point(new(P)).ScalarBaseMult(s)).Bytes() }
	expanded := sha512.Sum512(seed[:])
	secret, _ := Scalar(new(S)).SetBytesWithClamping(expanded[:32]) // so is this one
	public := timesBase(secret)
	return Key{
		Public: public,
		Sign: func(message []byte) []byte {
			nonce := hash(expanded[32:], message)
			r := timesBase(nonce)
			return append(r, Scalar(Scalar(new(S)).MultiplyAdd(hash(r, public, message), secret, nonce)).Bytes()...)
		},
		Verify: func(message, signature []byte) bool {
			a, badKey := Point(new(P)).SetBytes(public)
			s, badScalar := Scalar(new(S)).SetCanonicalBytes(signature[32:])
			if badKey != nil || badScalar != nil {
				return false
			}
			r := Point(new(P)).VarTimeDoubleScalarBaseMult(hash(signature[:32], public, message), Point(a).Negate(a), s)
			return bytes.Equal(Point(r).Bytes(), signature[:32])
		},
		Recode: func(b []byte) []byte {
			p, err := Point(new(P)).SetBytes(b)
			if err != nil {
				return nil
			}
			return Point(p).Bytes()
		},
	}
}
