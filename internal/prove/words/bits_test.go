package words_test

import (
	"math/rand/v2"
	"testing"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/simplex"
	"github.com/invgen/invgen/internal/prove/words"
)

// The bytes 0xaa, 0xcc and 0xf0 hold every choice of three bits, so what a formula makes of
// them is its truth table.
func TestSameBitsAgreesWithTruthTables(t *testing.T) {
	for seed := range uint64(50) {
		err := kernel.Explore(t.Context(), simplex.Search, func(c *kernel.Context) {
			u, random := words.Unit{Context: c}, rand.New(rand.NewPCG(seed, 1))
			list, tables := []*words.Word{words.Int(0, 8), u.Any(8), u.Any(8), u.Any(8)}, []uint8{0, 0xaa, 0xcc, 0xf0}
			for range 12 {
				if i, j := random.IntN(len(list)), random.IntN(len(list)); random.IntN(3) == 0 {
					list, tables = append(list, u.And(list[i], list[j])), append(tables, tables[i]&tables[j])
				} else {
					list, tables = append(list, u.Xor(list[i], list[j])), append(tables, tables[i]^tables[j])
				}
			}
			for i := range list {
				for j := range i {
					if got := u.SameBits(list[i], list[j]); got != (tables[i] == tables[j]) {
						t.Errorf("seed %d: got %v for the tables %#x and %#x", seed, got, tables[i], tables[j])
					}
				}
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}
