//go:build generated

package signatures

import (
	"bytes"
	"crypto/ed25519"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEd25519(t *testing.T) {
	compare(t, Ed25519, PublishedEd25519, 0)

	seed, message := [32]byte{1}, []byte("a message")
	if got, want := Ed25519(seed).Sign(message), ed25519.Sign(ed25519.NewKeyFromSeed(seed[:]), message); !bytes.Equal(got, want) {
		t.Errorf("the signature is %x, and crypto/ed25519's is %x", got, want)
	}
}

func TestSecp256k1(t *testing.T) { compare(t, Secp256k1, PublishedSecp256k1, 32) }

// compare requires the same keys, signatures, verdicts and points from both builds. lowest is
// where an encoded point has the lowest byte of its coordinate.
func compare(t *testing.T, patched, published Scheme, lowest int) {
	random := rand.NewChaCha8([32]byte{})
	points := map[bool]int{}
	for i := range 256 {
		var seed, message [32]byte
		_, _ = random.Read(seed[:]) // it does not fail
		_, _ = random.Read(message[:])
		ours, theirs := patched(seed), published(seed)
		signature := theirs.Sign(message[:])
		if got := ours.Sign(message[:]); !bytes.Equal(ours.Public, theirs.Public) || !bytes.Equal(got, signature) {
			t.Fatalf("the seed %x gives the key %x and the signature %x, want %x and %x", seed, ours.Public, got, theirs.Public, signature)
		}
		if !ours.Verify(message[:], signature) || ours.Verify(seed[:], signature) {
			t.Fatalf("the seed %x gives a wrong verdict", seed)
		}

		// About half of all coordinates belong to a point. Those near the top are not reduced.
		near, small, large := slices.Clone(theirs.Public), slices.Clone(theirs.Public), slices.Clone(theirs.Public)
		clear(small[len(small)-32:])
		copy(large[len(large)-32:], bytes.Repeat([]byte{0xff}, 32))
		for _, b := range [][]byte{near, small, large} {
			b[lowest] = byte(i)
			got, want := ours.Recode(b), theirs.Recode(b)
			if points[want != nil]++; !bytes.Equal(got, want) {
				t.Fatalf("%x is decoded as %x, want %x", b, got, want)
			}
		}
	}
	if points[true] == 0 || points[false] == 0 {
		t.Errorf("the encodings were all good or all bad: %v", points)
	}
}
