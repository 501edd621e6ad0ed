package link

import (
	"slices"
	"strings"

	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/source"
)

// A home is a Go file that only some builds have.
type home struct {
	topic      source.Topic
	constraint string
}

func (h home) holds(text source.Text, rank source.Rank) source.Part {
	return source.Part{Topic: h.topic, Rank: rank, Text: text, Constraint: h.constraint}
}

func (h home) test() home { return home{h.topic.Test(), h.constraint} }

func archHome(arch cpu.Arch) home {
	return home{source.Topic(arch), string(arch) + " && gc && !purego"}
}

// The build tag noavx512 splits amd64 in two.
var (
	withAVX512    = home{"avx512_amd64", archHome(cpu.AMD64).constraint + " && !noavx512"}
	withoutAVX512 = home{"noavx512_amd64", archHome(cpu.AMD64).constraint + " && noavx512"}
)

func needsAVX512(g *cpu.Gate) bool { return g.Has(cpu.AVX512F) }

// gateHome returns the file that every build with the gate's assembly has.
func gateHome(g *cpu.Gate) home {
	if needsAVX512(g) {
		return withAVX512
	}
	return archHome(g.Arch)
}

// A build is one set of build tags, and the gates whose assembly it has.
type build struct {
	tags  []string
	gates []*cpu.Gate // each after the ones that it builds on
}

// builds returns each build that gives different code, given a plan's gates.
func builds(gates []*cpu.Gate) []build {
	list := []build{{tags: []string{"purego"}}}
	for _, arch := range architectures(gates) {
		own := gatesOf(arch, gates)
		list = append(list, build{[]string{string(arch), "gc"}, own})
		if slices.ContainsFunc(own, needsAVX512) {
			list = append(list, build{[]string{string(arch), "gc", "noavx512"}, slices.DeleteFunc(slices.Clone(own), needsAVX512)})
		}
	}
	return list
}

func architectures(gates []*cpu.Gate) (list []cpu.Arch) {
	for _, g := range gates {
		list = appendNew(list, g.Arch)
	}
	return list
}

func gatesOf(arch cpu.Arch, gates []*cpu.Gate) []*cpu.Gate {
	return slices.DeleteFunc(slices.Clone(gates), func(g *cpu.Gate) bool { return g.Arch != arch })
}

// A choice is a file where Go picks between the back ends of one routine, and
// the gates that it has to pick from.
type choice struct {
	home
	gates []*cpu.Gate
}

// choices divides all builds between files, for a routine that has assembly
// behind some of the plan's gates.
func choices(all, own []*cpu.Gate) (list []choice) {
	var others []string
	for _, arch := range architectures(all) {
		others = append(others, "!"+string(arch))
		if gates := gatesOf(arch, own); slices.ContainsFunc(gates, needsAVX512) {
			list = append(list, choice{withAVX512, gates}, choice{withoutAVX512, slices.DeleteFunc(slices.Clone(gates), needsAVX512)})
		} else {
			list = append(list, choice{archHome(arch), gates})
		}
	}
	return append(list, choice{home: home{"generic", "(" + strings.Join(others, " && ") + ") || !gc || purego"}})
}
