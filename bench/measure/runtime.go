//go:build generated

package main

import (
	"math/big"

	"github.com/invgen/invgen/bench/generated/runtime1024"
	"github.com/invgen/invgen/bench/generated/runtime2048"
	"github.com/invgen/invgen/bench/generated/runtime256"
	"github.com/invgen/invgen/bench/generated/runtime4096"
	"github.com/invgen/invgen/bench/generated/size1024"
	"github.com/invgen/invgen/bench/generated/size256"
)

// runtimeRows time a modulus that is given at run time. Beside saferith, each of
// our inversions pays for a NewModulus, and saferith's modulus is made beforehand.
var runtimeRows = []row{
	{usual | noAVX512, "`NewModulus` and `Inverse`, odd m of 1024 bits", "saferith", func() (task, task) {
		m := size1024.Modulus()
		return withNewModulus[runtime1024.Element](m, runtime1024.NewModulus), saferithUnits(m)
	}},
	{everyBuild, "`NewModulus` and `Inverse`, odd m of 2048 bits", "saferith", func() (task, task) {
		return withNewModulus[runtime2048.Element](wide, runtime2048.NewModulus), saferithUnits(wide)
	}},
	{usual | noAVX512, "`NewModulus` and `Inverse`, odd m of 4096 bits", "saferith", func() (task, task) {
		return withNewModulus[runtime4096.Element](widest, runtime4096.NewModulus), saferithUnits(widest)
	}},
	{everyBuild, "`NewModulus` and `Inverse`, even m of 2048 bits", "saferith", func() (task, task) {
		m := new(big.Int).Sub(wide, big.NewInt(1))
		return withNewModulus[runtime2048.Element](m, runtime2048.NewModulus), saferithUnits(m)
	}},
	{everyBuild, "`Inverse`, `modulus: runtime`, 256 bits", "invgen with that modulus fixed", func() (task, task) {
		m := size256.Modulus()
		return withModulus[runtime256.Element](m, runtime256.NewModulus), single(m, (*size256.Element).Inverse)
	}},
	{everyBuild, "`Inverse`, `modulus: runtime`, 1024 bits in a capacity of 4096", "a capacity of 1024", func() (task, task) {
		m := size1024.Modulus()
		return withModulus[runtime4096.Element](m, runtime4096.NewModulus), withModulus[runtime1024.Element](m, runtime1024.NewModulus)
	}},
	{everyBuild, "`Inverse`, `modulus: runtime`, 2048 bits in a capacity of 4096", "a capacity of 2048", func() (task, task) {
		return withModulus[runtime4096.Element](wide, runtime4096.NewModulus), withModulus[runtime2048.Element](wide, runtime2048.NewModulus)
	}},
	{usual | pureGo, lcmWork, "`Inverse` of 1024 bits", func() (task, task) {
		return runtimeLCM(size1024.Modulus()), withModulus[runtime4096.Element](size1024.Modulus(), runtime4096.NewModulus)
	}},
	{usual | pureGo, lcmWork, stdlib, func() (task, task) { return runtimeLCM(size1024.Modulus()), bigLCM(size1024.Modulus()) }},
}

const lcmWork = "`LCM`, `modulus: runtime`, two numbers of 1024 bits"

func mustMake[M any](m *big.Int, newModulus func([]byte) (*M, error)) *M {
	modulus, err := newModulus(m.Bytes())
	require(err == nil, m)
	return modulus
}

// withModulus inverts modulo an m that is made beforehand.
func withModulus[E comparable, M any, P runtimeElement[E, M]](m *big.Int, newModulus func([]byte) (*M, error)) task {
	modulus := mustMake(m, newModulus)
	return runtimeTask[E, M, P](m, modulus, func(z, x *E) *E { return P(z).Inverse(x, modulus) })
}

// lcmInputs returns even numbers as long as m, as p − 1 is for a prime p.
func lcmInputs(m *big.Int) []big.Int {
	values := make([]big.Int, distinct)
	for i, v := range inputs(m, distinct) {
		values[i].SetBit(v, m.BitLen()-1, 1).SetBit(&values[i], 0, 0)
	}
	return values
}

func lcm(z, a, b *big.Int) *big.Int { return z.GCD(nil, nil, a, b).Quo(a, z).Mul(z, b) }

func bigLCM(m *big.Int) task {
	other := new(big.Int).SetBit(m, 0, 0)
	return cycle(lcmInputs(m), func(z, x *big.Int) *big.Int { return lcm(z, x, other) })
}

func runtimeLCM(m *big.Int) task {
	numbers, values, even := lcmInputs(m), make([]runtime4096.Modulus, distinct), new(big.Int).SetBit(m, 0, 0)
	for i := range numbers {
		values[i] = *mustMake(&numbers[i], runtime4096.NewModulus)
	}
	other := mustMake(even, runtime4096.NewModulus)
	work := func(_, x *runtime4096.Modulus) *runtime4096.Modulus {
		result, err := runtime4096.LCM(x, other)
		require(err == nil, m)
		return result
	}
	// A Modulus keeps its number to itself, but −1 shows it.
	last := new(runtime4096.Element).Sub(new(runtime4096.Element), &runtime4096.Element{1}, work(nil, &values[0]))
	got := new(big.Int).SetBytes(last.Bytes())
	require(got.Add(got, big.NewInt(1)).Cmp(lcm(new(big.Int), &numbers[0], even)) == 0, m)
	return cycle(values, work)
}

// runtimeElement is an element whose modulus is an M.
type runtimeElement[E, M any] interface {
	*E
	SetReduced([]byte, *M) *E
	Inverse(*E, *M) *E
}

// unitInputs is inputs, with each number raised to the next that has an inverse.
func unitInputs(m *big.Int) []*big.Int {
	values, one := inputs(m, distinct), big.NewInt(1)
	if m.ProbablyPrime(0) {
		return values
	}
	for _, v := range values {
		for new(big.Int).GCD(nil, nil, v, m).Cmp(one) != 0 {
			v.Add(v, one)
		}
	}
	return values
}

func runtimeTask[E comparable, M any, P runtimeElement[E, M]](m *big.Int, modulus *M, invert func(z, x *E) *E) task {
	numbers, values := unitInputs(m), make([]E, distinct)
	for i, v := range numbers {
		P(&values[i]).SetReduced(v.Bytes(), modulus)
	}
	want := P(new(E)).SetReduced(new(big.Int).ModInverse(numbers[0], m).Bytes(), modulus)
	require(*invert(new(E), &values[0]) == *want, m)
	return cycle(values, invert)
}

func withNewModulus[E comparable, M any, P runtimeElement[E, M]](m *big.Int, newModulus func([]byte) (*M, error)) task {
	encoded := m.Bytes()
	fresh := func() *M {
		modulus, err := newModulus(encoded)
		require(err == nil, m)
		return modulus
	}
	return runtimeTask[E, M, P](m, fresh(), func(z, x *E) *E { return P(z).Inverse(x, fresh()) })
}

func saferithUnits(m *big.Int) task { return saferithOn(m, unitInputs(m)) }
