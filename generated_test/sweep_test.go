package generated

import (
	"math/big"
	"math/rand"
	"testing"

	"github.com/invgen/invgen/generated_test/suite"
	"github.com/invgen/invgen/internal/testlevel"
)

func pow2(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

// A shape makes a modulus from random bits below its top one.
type shape func(random *rand.Rand, bits int) *big.Int

func randomModulus(random *rand.Rand, bits int) *big.Int {
	m := new(big.Int).Rand(random, pow2(bits-1))
	return m.SetBit(m, bits-1, 1)
}

func randomOdd(random *rand.Rand, bits int) *big.Int {
	m := randomModulus(random, bits)
	return m.SetBit(m, 0, 1)
}

func randomPrime(random *rand.Rand, bits int) *big.Int {
	for {
		if m := randomOdd(random, bits); m.ProbablyPrime(0) {
			return m
		}
	}
}

// offset returns a c of any size up to a little over a limb that is below 2^(bits−1).
func offset(random *rand.Rand, bits int) *big.Int {
	return randomOdd(random, 1+random.Intn(min(bits-1, 66)))
}

// fromLimbs returns an odd modulus whose 32-bit halves of limbs are each
// mostly the given word, and otherwise random.
func fromLimbs(word uint64) shape {
	return func(random *rand.Rand, bits int) *big.Int {
		m := new(big.Int)
		for range bits/32 + 1 {
			next := word
			if random.Intn(5) == 0 {
				next = uint64(random.Uint32())
			}
			m.Lsh(m, 32).Or(m, new(big.Int).SetUint64(next))
		}
		m.Mod(m, pow2(bits))
		return m.SetBit(m, bits-1, 1).SetBit(m, 0, 1)
	}
}

// A top limb of 1 comes with every length just above a multiple of the word size.
var awkward = []shape{
	func(r *rand.Rand, bits int) *big.Int { return new(big.Int).Sub(pow2(bits), offset(r, bits)) },
	func(r *rand.Rand, bits int) *big.Int { return new(big.Int).Add(pow2(bits-1), offset(r, bits)) },
	fromLimbs(1<<32 - 1),
	fromLimbs(0),
	func(_ *rand.Rand, bits int) *big.Int { return new(big.Int).Sub(pow2(bits), big.NewInt(1)) },
	func(_ *rand.Rand, bits int) *big.Int { return pow2(bits - 1) },
	func(r *rand.Rand, bits int) *big.Int {
		twos := 1 + r.Intn(bits-1)
		return new(big.Int).Lsh(randomOdd(r, bits-twos), uint(twos))
	},
}

// sweep returns so many packages for each length: the first on a random
// modulus under auto, and the rest on the shapes and configurations in turn.
func sweep(lengths []int, perLength int) (subjects []subject) {
	turns, next := rotation{}, 0
	for _, bits := range lengths {
		random := rand.New(rand.NewSource(int64(bits)))
		plan := suite.Plan{Random: max(2, 4000/(bits+100))}
		for i := range perLength {
			var only []string
			var m *big.Int
			switch {
			case i == 0:
				m, only = randomOdd(random, bits), []string{"auto"}
			case i == 2 && bits <= 1100:
				m = randomPrime(random, bits)
			default:
				m = awkward[next%len(awkward)](random, bits)
				next++
			}
			if bits > 2600 && only == nil { // a chain this long takes minutes to check
				only = []string{"auto", "binary-eea", "kaliski", "euclid"}
			}
			subjects = append(subjects, turns.take(1, configurations(m, plan, only...))...)
		}
	}
	return subjects
}

func TestWidthsAroundLimbs(t *testing.T) {
	t.Parallel()
	pass(t, sweep([]int{31, 32, 33, 63, 64, 65, 127, 128, 129, 191, 192, 193, 257, 385, 576, 577, 1025}, testlevel.Pick(1, 2, 2)), native)
}

// TestSweep covers every length up to 640 and samples up to the limit, or a
// slice of them.
func TestSweep(t *testing.T) {
	t.Parallel()
	stride, perLength, samples := 211, 2, []int{2500}
	builds := []build{native}
	switch {
	case testlevel.Full():
		stride, perLength = 1, 4
		samples = []int{703, 767, 768, 769, 832, 1023, 1024, 1025, 1279, 2047, 2048, 2049, 2380, 2400, 3072, 4096, 4097, 8191, 12289, 16383, 16384}
	case testlevel.CI():
		stride, samples = 29, []int{1024, 2500, 4096}
		builds = append(builds, arm64)
	}
	var lengths []int
	for bits := 2; bits <= 640; bits += stride {
		lengths = append(lengths, bits)
	}
	pass(t, sweep(append(lengths, samples...), perLength), builds...)
}
