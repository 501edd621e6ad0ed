package spec

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/invgen/invgen/spec/internal/charset"
	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/ident"
	"github.com/invgen/invgen/spec/internal/limit"
)

// Resolve returns a validated copy of s with the defaults filled in. It leaves
// s as it is. [Parse] and [Load] return resolved specs, and resolving one again
// costs little and changes nothing.
func (s *Spec) Resolve() (*Spec, error) {
	if s == nil {
		return nil, &Error{Message: "there is no spec; load one or fill one in"}
	}
	r := *s
	for _, step := range []func() error{
		r.resolveModulus,
		r.resolveRuntime,
		r.resolveWordSize,
		r.resolveRepresentation,
		r.resolveAPI,
		r.resolveArchitectures,
		r.resolvePackage,
		r.resolveExponents,
		r.resolveHeader,
		r.resolveChain,
		r.resolveFactors, // these last, as the only slow ones
		r.resolveNonSquare,
		r.resolveExtensions,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	words := strings.FieldsFunc(strings.ToLower(charset.Plain(r.Algorithm)), func(c rune) bool { return strings.ContainsRune("-_ ", c) })
	r.Algorithm = cmp.Or(strings.Join(words, "-"), "auto")
	return &r, nil
}

func (s *Spec) resolveModulus() error {
	switch m := s.Modulus; {
	case s.Runtime && m != nil:
		return s.Errorf("modulus", "the spec has both a modulus and Runtime; remove one")
	case s.Runtime:
		return nil
	case m == nil:
		return s.Errorf("modulus", "the modulus is missing; give a number, an expression or a preset, as in modulus: 2^255 - 19")
	case m.Cmp(big.NewInt(2)) < 0:
		return s.Errorf("modulus", "the modulus is %s, which is below 2; give an integer of at least 2", fault.Brief(m))
	case m.BitLen() > limit.MaxBits:
		return s.Errorf("modulus", "the modulus is too large, at %d bits; keep it below 2^%d", m.BitLen(), limit.MaxBits)
	}
	s.Modulus = new(big.Int).Set(s.Modulus)
	return nil
}

func (s *Spec) resolveWordSize() error {
	s.WordSize = cmp.Or(s.WordSize, 64)
	if s.WordSize != 32 && s.WordSize != 64 {
		return s.Errorf("word_size", "word_size is %d; use 32 or 64", s.WordSize)
	}
	return nil
}

func (s *Spec) resolveRepresentation() error {
	odd := !s.Runtime && s.Modulus.Bit(0) == 1
	switch s.Representation {
	case "":
		s.Representation = Canonical
		if odd {
			s.Representation = Montgomery
		}
	case Canonical:
	case Montgomery:
		if !odd {
			return s.Errorf("representation", "the montgomery representation needs an odd modulus, and this one is even; use canonical")
		}
	default:
		return s.Errorf("representation", "%s", fault.Unknown("representation", string(s.Representation), string(Montgomery), string(Canonical)))
	}
	return nil
}

func (s *Spec) resolveArchitectures() error {
	for _, a := range s.Architectures {
		if a != AMD64 && a != ARM64 {
			return s.Errorf("architectures."+string(a), "%s", fault.Unknown("architecture", string(a), string(AMD64), string(ARM64)))
		}
	}
	s.NoAssembly = s.NoAssembly || s.Architectures != nil && len(s.Architectures) == 0
	s.Architectures = slices.Compact(slices.Sorted(slices.Values(s.Architectures)))
	if s.NoAssembly || len(s.Architectures) == 2 {
		s.Architectures = nil
	}
	return nil
}

func (s *Spec) resolveNonSquare() error {
	const key = "non_square"
	if s.NonSquare == nil {
		return nil
	}
	if s.Modulus.Bit(0) == 0 || !s.Modulus.ProbablyPrime(0) {
		return s.Errorf(key, "non_square is for SqrtRatio, which needs an odd prime modulus, and this one is not; remove the key")
	}
	z := new(big.Int).Mod(s.NonSquare, s.Modulus)
	if big.Jacobi(z, s.Modulus) >= 0 {
		return s.Errorf(key, "non_square is %s, which is a square modulo m; give a number that is not, or remove the key for the least one", fault.Brief(s.NonSquare))
	}
	s.NonSquare = z
	return nil
}

func (s *Spec) resolvePackage() error {
	name := s.Package
	switch {
	case s.existing != "" && name != s.existing:
		return s.Errorf("package", "package is %s, but the output folder holds package %s; leave package out to join it, or write to another folder", fault.Quote(name), s.existing)
	case name == "":
		return s.Errorf("package", "the package has no name; give one, as in -package field")
	case len(name) > limit.MaxNameSize:
		return s.Errorf("package", "the package name %s is too long; keep to %d bytes", fault.Quote(name), limit.MaxNameSize)
	}
	if reason := ident.PackageFault(name, s.existing != ""); reason != "" {
		return s.Errorf("package", "the package name %s %s; use a name such as %s", fault.Quote(name), reason, ident.Package(name))
	}
	return nil
}

func (s *Spec) resolveExponents() error {
	if len(s.Exponents) > limit.MaxExponents {
		return s.Errorf("exponents", "there are %d exponents; keep to %d", len(s.Exponents), limit.MaxExponents)
	}
	var resolved []Exponent
	for _, e := range s.Exponents {
		key := "exponents." + e.Name
		switch {
		case len(e.Name) > limit.MaxNameSize:
			return s.Errorf(key, "the exponent name %s is too long; keep to %d bytes", fault.Quote(e.Name), limit.MaxNameSize)
		case !ident.IsExported(e.Name):
			return s.Errorf(key, "the exponent name %s is not an exported Go identifier; use letters and digits after a capital, as in %s", fault.Quote(e.Name), ident.Method(e.Name))
		case slices.ContainsFunc(resolved, func(o Exponent) bool { return o.Name == e.Name }):
			return s.Errorf(key, "the exponent name %s is repeated; rename or remove one", e.Name)
		case e.Value == nil:
			return s.Errorf(key, "the exponent %s has no value; give it one", e.Name)
		case e.Value.Sign() < 0:
			return s.Errorf(key, "the exponent %s is negative; use its absolute value and call Inverse on the result", e.Name)
		case e.Value.BitLen() > limit.MaxBits:
			return s.Errorf(key, "the exponent %s is too large, at %d bits; keep it below 2^%d", e.Name, e.Value.BitLen(), limit.MaxBits)
		}
		resolved = append(resolved, Exponent{e.Name, new(big.Int).Set(e.Value)})
	}
	slices.SortFunc(resolved, func(a, b Exponent) int { return cmp.Compare(a.Name, b.Name) })
	s.Exponents = resolved
	return nil
}

func (s *Spec) resolveChain() error {
	if len(s.Chain) > limit.MaxChainSize {
		return s.Errorf("chain", "the chain is too long, at %d bytes; keep to %d KiB", len(s.Chain), limit.MaxChainSize>>10)
	}
	return nil
}

// resolveHeader drops the differences that editors make to a text, and refuses
// characters that would let it read differently to a person and a compiler.
func (s *Spec) resolveHeader() error {
	if len(s.Header) > limit.MaxHeaderSize {
		return s.Errorf("header", "the header is too long, at %d bytes; keep to %d KiB", len(s.Header), limit.MaxHeaderSize>>10)
	}
	lines := strings.Split(charset.LineEnds.Replace(s.Header), "\n")
	for i, line := range lines {
		for _, r := range line {
			switch {
			case r == utf8.RuneError:
				return s.Errorf("header", "line %d of the header %s", i+1, charset.NotUTF8)
			case r == charset.ByteOrderMark, unicode.Is(unicode.Bidi_Control, r), unicode.IsControl(r) && r != '\t':
				return s.Errorf("header", "line %d of the header has the control character %U; remove it", i+1, r)
			}
		}
		lines[i] = strings.TrimRightFunc(strings.ReplaceAll(line, "\u00a0", " "), unicode.IsSpace)
	}
	s.Header = strings.Trim(strings.Join(lines, "\n"), "\n")
	return nil
}

// resolveRuntime checks the capacity, and refuses what a package cannot have
// without the value of its modulus.
func (s *Spec) resolveRuntime() error {
	switch {
	case !s.Runtime && s.Bits != 0:
		return s.Errorf("bits", "bits goes with modulus: runtime, and this modulus is fixed; remove bits")
	case !s.Runtime:
		return nil
	case s.Bits == 0:
		return s.Errorf("bits", "modulus: runtime needs the length of the longest modulus; give it, as in bits: 2048")
	case s.Bits < limit.MinBits || s.Bits > limit.MaxBits:
		return s.Errorf("bits", "bits is %d; %s", s.Bits, useBits)
	case s.Representation == Montgomery:
		return s.Errorf("representation", "the montgomery representation needs %s; use canonical", unknownValue)
	case s.API == FieldAPI:
		return s.Errorf("api", "api: field needs %s; use standard or inverse", unknownValue)
	case len(s.Factors) > 0:
		return s.needsValue("factors")
	case len(s.Exponents) > 0:
		return s.needsValue("exponents")
	case len(s.Extensions) > 0:
		return s.needsValue("extensions")
	case s.NonSquare != nil:
		return s.needsValue("non_square")
	case s.Chain != "":
		return s.needsValue("chain")
	case s.Extras != Extras{}:
		return s.needsValue("extras")
	}
	return nil
}

var useBits = fmt.Sprintf("use a whole number from %d to %d", limit.MinBits, limit.MaxBits)

const unknownValue = "the modulus's value, which modulus: runtime leaves unknown"

func (s *Spec) needsValue(key string) error {
	return s.Errorf(key, "the key %s needs %s; remove the key, or give a fixed modulus", key, unknownValue)
}
