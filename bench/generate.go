package main

import (
	"context"
	"fmt"
	"math/big"
	"math/rand"
	"os"
	"path/filepath"
	"strings"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/spec"
)

// dropInSpecs are the packages that the tests in dropin need.
var dropInSpecs = []string{
	"package: bn254fr, modulus: bn254.order, api: field",
	"package: bls12381fp, modulus: bls12-381, api: field",
	"package: babybear32, modulus: babybear, word_size: 32, api: field",

	// These have gnark-crypto's towers.
	"package: koalatower, modulus: koalabear, word_size: 32, extensions: {E4: [u^2 - 3, v^2 - u], E6: [u^2 - 3, w^3 - u - 1]}",
	"package: goldtower, modulus: goldilocks, extensions: {E2: u^2 - 7}",
	"package: blstower, modulus: bls12-381, extensions: {E2: u^2 + 1}",
	"package: bntower, modulus: bn254, extensions: {E12: [u^2 + 1, v^3 - (9 + u), w^2 - v]}",
}

// specs returns every package that measure imports, as YAML flow mappings
// without their braces.
func specs() []string {
	list := append([]string{
		"package: p256, modulus: p256",
		"package: smallp256, modulus: p256, api: inverse, assembly: false",
		"package: bls12381fr, modulus: bls12-381.order",
		"package: goldilocks, modulus: goldilocks",
		"package: babybear64, modulus: babybear",
		"package: fermat25519, modulus: 2^255 - 19, algorithm: fermat",
		"package: euclid64, modulus: goldilocks, algorithm: euclid",
		"package: euclid256, modulus: p256, algorithm: euclid",
		"package: kaliski256, modulus: p256, algorithm: kaliski",
		"package: kaliski381, modulus: bls12-381, algorithm: kaliski",
		"package: binary256, modulus: p256, algorithm: binary-eea",
		"package: binary381, modulus: bls12-381, algorithm: binary-eea",
		"package: p384, modulus: p384",
		"package: p521, modulus: p521",
	}, dropInSpecs...)
	list = append(list, librarySpecs...)
	for _, bits := range []int{64, 128, 256, 384, 512, 1024, 2048, 4096} {
		list = append(list, fmt.Sprintf("package: size%d, modulus: %#x", bits, seededPrime(bits)))
	}
	for _, bits := range []int{256, 1024, 2048, 4096} {
		list = append(list, fmt.Sprintf("package: runtime%d, modulus: runtime, bits: %[1]d, api: [standard, LCM]", bits))
	}
	return list
}

// seededPrime returns a prime of no special form: the first after a seeded
// random number.
func seededPrime(bits int) *big.Int {
	top := new(big.Int).Lsh(big.NewInt(1), uint(bits-1))
	p := new(big.Int).Rand(rand.New(rand.NewSource(1)), top)
	p.Or(p, top).SetBit(p, 0, 1)
	for !p.ProbablyPrime(0) {
		p.Add(p, big.NewInt(2))
	}
	return p
}

// generate writes the packages, without their tests, to the folder generated.
func generate(ctx context.Context, specs []string) error {
	for _, text := range specs {
		s, err := spec.Parse("bench.yaml", []byte("{"+text+"}"))
		if err != nil {
			return err
		}
		p, err := emit.Generate(ctx, s)
		if err != nil {
			return err
		}
		dir := filepath.Join("generated", p.Name)
		if err := os.RemoveAll(dir); err != nil {
			return err
		}
		if err := os.MkdirAll(dir, 0o755); err != nil {
			return err
		}
		for _, f := range p.Files {
			if strings.HasSuffix(f.Name, "_test.go") {
				continue
			}
			if err := os.WriteFile(filepath.Join(dir, f.Name), f.Data, 0o644); err != nil {
				return err
			}
		}
	}
	return nil
}
