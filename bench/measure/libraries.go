//go:build generated

package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"log"

	"github.com/invgen/invgen/bench/signatures"
)

// libraryRows time a library with an emitted field beside the same library as published.
var libraryRows = append(
	signatureRows("Ed25519", "edwards25519", signatures.Ed25519, signatures.PublishedEd25519),
	signatureRows("secp256k1", "dcrd", signatures.Secp256k1, signatures.PublishedSecp256k1)...)

// signed is how many messages a row cycles through. Each takes hundreds of branches.
const signed = 1024

func signatureRows(name, peer string, patched, published signatures.Scheme) []row {
	timed := func(work string, step func(key signatures.Key, message, signature []byte) bool) row {
		return row{usual | pureGo, name + " " + work, peer + " as published", func() (task, task) {
			seed := sha256.Sum256([]byte(name))
			ours, theirs := patched(seed), published(seed)
			var messages, answers [signed][]byte
			for i := range messages {
				digest := sha256.Sum256(fmt.Append(nil, i))
				messages[i], answers[i] = digest[:], theirs.Sign(digest[:])
			}
			with := func(key signatures.Key) task {
				next := 0
				return func(n int) int {
					for range n {
						if next = (next + 1) % signed; !step(key, messages[next], answers[next]) {
							log.Fatalf("%s %s gives a wrong answer", name, work)
						}
					}
					return n
				}
			}
			return with(ours), with(theirs)
		}}
	}
	return []row{
		timed("sign", func(key signatures.Key, message, signature []byte) bool {
			return bytes.Equal(key.Sign(message), signature)
		}),
		timed("verify", func(key signatures.Key, message, signature []byte) bool { return key.Verify(message, signature) }),
	}
}
