package api

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

// specLines returns, as YAML, a spec that gives the plan again. It leaves out
// the header, and the keys that have their defaults or change nothing.
// Package outdir reads it back from the package comment.
func specLines(p *plan.Plan) []string {
	s := p.Spec
	lines, odd := []string{"modulus: runtime", fmt.Sprint("bits: ", p.Bits)}, false
	if !p.Runtime {
		lines, odd = numberLines("modulus", p.M), p.Odd()
	}
	lines = append(lines, "package: "+yamlName(s.Package))
	add := func(when bool, key string, values ...string) {
		if when {
			lines = append(append(lines, key), indented("  ", values)...)
		}
	}
	addList := func(when bool, key string, items []string) {
		list := strings.Split(key+": ["+strings.Join(wrap(items), "\n")+"]", "\n")
		add(when, list[0], list[1:]...)
	}
	add(!p.Method.AutoOnly, "algorithm: "+p.Method.Name)
	add(p.W != 64, fmt.Sprint("word_size: ", p.W))
	add(odd && !p.Montgomery, "representation: canonical")
	add(s.API != spec.StandardAPI && s.Functions == nil, "api: "+string(s.API))
	addList(s.Functions != nil, "api", surface.Asked(s))
	add(s.NoAssembly, "assembly: false")
	add(s.ScalarAssembly && !s.NoAssembly, "assembly: scalar")
	add(s.Architectures != nil, fmt.Sprint("architectures: ", s.Architectures)) // at most one
	if z := s.NonSquare; z != nil {
		if negative := new(big.Int).Sub(z, p.M); negative.IsInt64() && negative.CmpAbs(z) < 0 {
			add(true, fmt.Sprint("non_square: m - ", negative.Neg(negative)))
		} else {
			lines = append(lines, numberLines("non_square", z)...)
		}
	}

	var extras, factors, exponents, extensions []string
	for name, on := range map[string]bool{"table": s.Extras.Table, "solve": s.Extras.Solve, "crt": s.Extras.CRT} {
		if on {
			extras = append(extras, name)
		}
	}
	addList(extras != nil, "extras", slices.Sorted(slices.Values(extras)))
	for _, f := range s.Factors {
		factor := f.Prime.String()
		if f.Prime.BitLen() > 32 {
			factor = fmt.Sprintf("%#x", f.Prime)
		}
		if f.Power > 1 {
			factor += fmt.Sprint("^", f.Power)
		}
		factors = append(factors, factor)
	}
	addList(factors != nil, "factors", factors)
	for _, e := range s.Exponents {
		exponents = append(exponents, numberLines(yamlName(e.Name), e.Value)...)
	}
	add(exponents != nil, "exponents:", exponents...)
	for _, e := range s.Extensions {
		extensions = append(extensions, yamlName(e.Name)+": ["+strings.Join(e.Tower, ", ")+"]")
	}
	add(extensions != nil, "extensions:", extensions...)
	if s.Chain != "" && p.InversePower != nil {
		add(true, "chain: |", strings.Split(strings.TrimSpace(p.InversePower.Chain.Script()), "\n")...)
	}
	return lines
}

// yamlName quotes the one name that YAML would read as no value.
func yamlName(name string) string {
	if strings.EqualFold(name, "null") {
		return strconv.Quote(name)
	}
	return name
}

// numberLines gives a key a number, over several lines if it is long.
func numberLines(key string, x *big.Int) []string {
	short := strings.ReplaceAll(plan.ShortForm(x), "−", "-")
	if n := len(short); n > 6 && short == x.String() { // grouped, it cannot pass for hex
		for n -= 3; n > 0; n -= 3 {
			short = short[:n] + "_" + short[n:]
		}
	}
	if hex := source.HexLines("  ", x); short == "" && len(hex) > 1 {
		return append([]string{key + ":"}, hex...)
	}
	return []string{key + ": " + cmp.Or(short, "0x"+x.Text(16))}
}
