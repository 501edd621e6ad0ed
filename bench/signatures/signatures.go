//go:build generated

// Package signatures signs and verifies with two libraries, each as it is published and
// with an emitted field in place of its own. The same code drives both.
package signatures

// A Scheme is a kind of signature, on one build of a library.
type Scheme func(seed [32]byte) Key

// A Key is a key pair. Messages are 32 bytes long.
type Key struct {
	Public []byte
	Sign   func(message []byte) []byte
	Verify func(message, signature []byte) bool

	// Recode decodes any point, and encodes it again. It returns nil if b is no point.
	Recode func(b []byte) []byte
}
