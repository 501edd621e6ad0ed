package examples_test

import (
	"fmt"

	"github.com/invgen/invgen/examples/koalabear"
)

// A log-derivative lookup shows that each of some values is in a table. For a random
// challenge α, the sum of 1/(α − value) must equal the sum of count/(α − entry), where an
// entry's count is how often it was looked up. One batch inverts every denominator.
func Example_lookup() {
	var alpha koalabear.E4 // a real prover draws this from its transcript
	for k, c := range []uint64{314159265, 271828182, 141421356, 173205080} {
		alpha[k].SetUint64(c)
	}
	table, counts := []uint64{0, 1, 4, 9, 16, 25}, []uint64{0, 2, 0, 3, 0, 1}

	balances := func(values ...uint64) bool {
		var fractions []koalabear.E4
		for _, v := range append(values, table...) {
			denominator := alpha
			denominator[0].Sub(&alpha[0], new(koalabear.Element).SetUint64(v))
			fractions = append(fractions, denominator)
		}
		koalabear.BatchInverseE4(fractions, fractions)

		var sums [2]koalabear.E4 // of the values, and of the table
		for i, fraction := range fractions {
			sum := &sums[0]
			if entry := i - len(values); entry >= 0 {
				var count koalabear.E4
				count[0].SetUint64(counts[entry])
				fraction.Mul(&fraction, &count)
				sum = &sums[1]
			}
			for k := range sum {
				sum[k].Add(&sum[k], &fraction[k])
			}
		}
		return sums[0].Equal(&sums[1])
	}
	fmt.Println(balances(9, 1, 25, 9, 1, 9))
	fmt.Println(balances(9, 1, 24, 9, 1, 9))
	// Output:
	// true
	// false
}
