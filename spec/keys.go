package spec

import (
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/invgen/invgen/internal/suggest"
	"github.com/invgen/invgen/spec/internal/document"
	"github.com/invgen/invgen/spec/internal/fault"
	"github.com/invgen/invgen/spec/internal/limit"
	"github.com/invgen/invgen/spec/internal/number"
	"github.com/invgen/invgen/spec/internal/paste"
	"github.com/invgen/invgen/spec/internal/preset"
)

// keys lists every key with its reader, in the order of reading.
var keys = []struct {
	name string
	read keyReader
}{
	{"modulus", (*reader).modulus},
	{"bits", into(bitCount(useBits), func(s *Spec, v int) { s.Bits = v })},
	{"word_size", into(bitCount("use 32 or 64", 32, 64), func(s *Spec, v int) { s.WordSize = v })},
	{"algorithm", into(document.Node.Word, func(s *Spec, v string) { s.Algorithm = v })},
	{"api", (*reader).api},
	{"package", into(document.Node.Word, func(s *Spec, v string) { s.Package = v })},
	{"representation", into(document.Node.Word, func(s *Spec, v string) { s.Representation = Representation(strings.ToLower(v)) })},
	{"constant_time", into(document.Node.Boolean, func(s *Spec, v bool) { s.ConstantTime = v })},
	{"assembly", (*reader).assembly},
	{"architectures", (*reader).architectures},
	{"non_square", (*reader).nonSquare},
	{"factors", (*reader).factors},
	{"exponents", (*reader).exponents},
	{"extensions", (*reader).extensions},
	{"chain", into(document.Node.RawText, func(s *Spec, v string) { s.Chain = v })},
	{"extras", (*reader).extras},
	{"header", into(document.Node.RawText, func(s *Spec, v string) { s.Header = v })},
}

type keyReader func(r *reader, key string, n document.Node) error

// into returns the reader of a key that is read in one way and then stored.
func into[T any](read func(document.Node, string) (T, error), store func(*Spec, T)) keyReader {
	return func(r *reader, key string, n document.Node) error {
		v, err := read(n, key)
		store(r.spec, v)
		return err
	}
}

// A reader turns nodes into the fields of a Spec, which Resolve then judges.
type reader struct {
	spec    *Spec
	numbers paste.Reader
}

func (r *reader) modulus(key string, n document.Node) error {
	var err error
	if n.Text, err = paste.WithoutPageBreaks(n.Text); err != nil { // a flag may have one
		return n.At.Errorf("in %s: %v", key, err)
	}
	if word, err := n.Word(key); err == nil && suggest.Fold(word) == preset.RuntimeWord {
		r.spec.Runtime = true
		return nil
	}
	x, err := r.number(key, n, paste.CheckMisread)
	r.spec.Modulus = x.N
	return err
}

var bitsPattern = regexp.MustCompile(`(?i)^\+?([1-9]\d*)(?:\.0+|[ -]?bits?)?$`)

// bitCount reads a number of bits. If any choices are given, it must be one of them.
func bitCount(remedy string, choices ...int) func(document.Node, string) (int, error) {
	return func(n document.Node, key string) (int, error) {
		word, err := n.Word(key)
		if err != nil {
			return 0, err
		}
		if match := bitsPattern.FindStringSubmatch(word); match != nil {
			if bits, err := strconv.Atoi(match[1]); err == nil && (choices == nil || slices.Contains(choices, bits)) {
				return bits, nil
			}
		}
		return 0, n.At.Errorf("%s is %s; %s", key, fault.Quote(word), remedy)
	}
}

func (r *reader) assembly(key string, n document.Node) error {
	word, err := n.Word(key)
	if err != nil {
		return err
	}
	if r.spec.ScalarAssembly = strings.EqualFold(word, "scalar"); r.spec.ScalarAssembly {
		return nil
	}
	on, err := n.Boolean(key)
	if err != nil {
		return n.At.Errorf("%s is %s; use true or false, or scalar for no vector instructions", key, fault.Quote(word))
	}
	r.spec.NoAssembly = !on
	return nil
}

func (r *reader) architectures(key string, n document.Node) error {
	items, err := n.ListItems(key, limit.MaxYAMLNodes, "[amd64, arm64]")
	if err != nil {
		return err
	}
	r.spec.Architectures = []Architecture{}
	for _, item := range items {
		word, err := item.Word("an architecture")
		if err != nil {
			return err
		}
		word = strings.ToLower(word)
		r.spec.places[key+"."+word] = item.At
		r.spec.Architectures = append(r.spec.Architectures, Architecture(word))
	}
	return nil
}

func (r *reader) nonSquare(key string, n document.Node) error {
	if r.spec.Runtime { // before its expression asks for m
		return r.spec.needsValue(key)
	}
	r.numbers.M = r.spec.Modulus
	defer func() { r.numbers.M = nil }()
	z, err := r.number(key, n, nil)
	r.spec.NonSquare = z.N
	return err
}

func (r *reader) factors(key string, n document.Node) error {
	items, err := n.ListItems(key, limit.MaxFactors, "[2^3, 3^2, 5]")
	if err != nil {
		return err
	}
	for _, item := range items {
		x, err := r.number("a factor", item, nil)
		if err != nil {
			return err
		}
		for _, f := range x.Parts {
			r.spec.places[factorKey(f.Prime)] = item.At
			r.spec.Factors = append(r.spec.Factors, Factor(f))
		}
	}
	return nil
}

func (r *reader) extras(key string, n document.Node) error {
	names := []string{"table", "solve", "crt"}
	fields := []*bool{&r.spec.Extras.Table, &r.spec.Extras.Solve, &r.spec.Extras.CRT}
	items, err := n.ListItems(key, limit.MaxYAMLNodes, "[table, solve]")
	if err != nil {
		return err
	}
	for _, item := range items {
		word, err := item.Word("an extra")
		if err != nil {
			return err
		}
		i := slices.Index(names, strings.ToLower(word))
		if i < 0 {
			return item.At.Errorf("%s", fault.Unknown("extra", word, names...))
		}
		*fields[i] = true
		r.spec.places["extras."+names[i]] = item.At
	}
	return nil
}

func (r *reader) exponents(key string, n document.Node) error {
	entries, err := n.MapEntries(key, limit.MaxExponents, "SqrtCandidate: (m+1)/4")
	if err != nil {
		return err
	}
	if r.spec.Runtime && len(entries) > 0 { // before their expressions ask for m
		return r.spec.needsValue(key)
	}
	r.numbers.M = r.spec.Modulus
	defer func() { r.numbers.M = nil }()
	for _, e := range entries {
		name, err := e.Key.Word("an exponent's name")
		if err != nil {
			return err
		}
		x, err := r.number("the exponent "+fault.Quote(name), e.Value, nil)
		if err != nil {
			return err
		}
		r.spec.places["exponents."+name] = e.Key.At
		r.spec.Exponents = append(r.spec.Exponents, Exponent{name, x.N})
	}
	return nil
}

func (r *reader) number(what string, n document.Node, check func(string, *big.Int) error) (number.Value, error) {
	text, err := n.Word(what)
	if err != nil {
		return number.Value{}, err
	}
	x, err := r.numbers.Read(text, check)
	if err != nil {
		return number.Value{}, n.At.Errorf("in %s: %v", what, err)
	}
	return x, nil
}
