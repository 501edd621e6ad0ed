package verify

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"

	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

// modulusDeclarations and modulusLocals give the harness a modulus to load.
const (
	modulusDeclarations = `
var (
	traceModulus      Modulus
	traceOther        Modulus
	traceModulusBytes [Size + 3]byte // with leading zeros
	traceMade         *Modulus
)

// traceUse loads a modulus. The one before it becomes the other one.
func traceUse(modulus string) {
	traceOther = traceModulus
	copy(traceModulusBytes[3:], modulus)
	m, err := NewModulus(traceModulusBytes[:])
	if err != nil {
		panic(err)
	}
	traceModulus = *m
}`
	modulusLocals = "m, other, modulus, made := &traceModulus, &traceOther, traceModulusBytes[:], &traceMade; _, _, _, _ = m, other, modulus, made"
)

// A class is moduli of one length and parity. Those two may show in the time of a
// package whose modulus comes at run time, so traces are compared within a class.
type class struct {
	name    string
	members []member
	pairs   []secret // of two such moduli
}

// A member is a secret modulus, and the elements that go with it.
type member struct {
	secret
	*values
}

// newClasses returns odd and even moduli of the full length, and two shorter lengths
// that leave limbs empty. Their elements go to the pool.
func newClasses(p *pool, s *spec.Spec) []class {
	classes := []class{newClass(p, s, "odd m", s.Bits, 1), newClass(p, s, "even m", s.Bits, 0)}
	if short := s.Bits/2 - 1; short > 2 {
		classes = append(classes, newClass(p, s, "short odd m", short, 1))
	}
	if short := s.Bits/4 + 1; short > 2 {
		classes = append(classes, newClass(p, s, "short even m", short, 0))
	}
	return classes
}

// useModulus returns the statement that loads m.
func useModulus(m *big.Int, s *spec.Spec) string {
	return fmt.Sprintf("traceUse(%+q)", m.FillBytes(make([]byte, (s.Bits+7)/8)))
}

func newClass(p *pool, s *spec.Spec, name string, length int, parity uint) class {
	bytes := make([]byte, (length+7)/8)
	_, _ = rand.NewChaCha8([32]byte{1}).Read(bytes) // It never fails.
	c := class{name: name}
	add := func(name string, bits *big.Int) {
		m := new(big.Int).Mod(bits, new(big.Int).Lsh(big.NewInt(1), uint(length)))
		m.SetBit(m, length-1, 1).SetBit(m, 0, parity)
		fixed := *s
		fixed.Modulus = m
		c.members = append(c.members, member{secret{name, useModulus(m, s)}, newValues(p, &fixed)})
	}
	add("a random m", new(big.Int).SetBytes(bytes))
	add("the least m", new(big.Int))
	add("the greatest m", big.NewInt(-1))
	for _, pair := range modulusPairs(length, parity) {
		c.pairs = append(c.pairs, secret{pair.name, useModulus(pair.a, s) + "; " + useModulus(pair.b, s)})
	}
	return c
}

var takesModulus = regexp.MustCompile(`\b(m|modulus)\)`)

// classCalls is callsOf, but a call that takes the modulus as an argument is made
// once for each class, and the modulus changes from one secret to the next.
func classCalls(id string, api surface.Names, classes []class, longBatch int) (all []call, err error) {
	function, _ := api.Find(id)
	if !takesModulus.MatchString(function.Call.Statement) {
		return callsOf(id, api, classes[0].members[0].values, longBatch)
	}
	for _, c := range classes {
		if function.Call.Secrets == surface.TwoModuli {
			all = append(all, call{id + ", " + c.name, function.Call.Statement, c.pairs})
			continue
		}
		byMember := make([][]call, len(c.members))
		for i, m := range c.members {
			if byMember[i], err = callsOf(id, api, m.values, longBatch); err != nil {
				return nil, err
			}
		}
		for n, first := range byMember[0] {
			var secrets []secret
			for i := range max(len(first.Secrets), len(c.members)) {
				j := i % len(c.members)
				next := []secret{c.members[j].secret}
				if own := byMember[j][n].Secrets; own != nil {
					next = together(next, own[i%len(own):])
				}
				secrets = slices.Concat(secrets, next)
			}
			all = append(all, call{first.Name + ", " + c.name, first.Work, secrets})
		}
	}
	return all, nil
}
