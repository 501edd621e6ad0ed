package folder

import (
	"fmt"
	"go/build"
	"go/build/constraint"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/invgen/invgen/internal/prove/assembly"
)

// A Build is a way to compile a package.
type Build struct {
	Name    string
	Arch    assembly.Arch
	IntBits int

	compiler, tags string
}

// Builds are the ones that are proved. [Sort] shows that every other one compiles the same
// generated files as one of them, with the same width of int.
var Builds = []Build{
	{"amd64", assembly.AMD64, 64, "gc", ""},
	{"noavx512", assembly.AMD64, 64, "gc", "noavx512"},
	{"arm64", assembly.ARM64, 64, "gc", ""},
	{"purego", assembly.AMD64, 64, "gc", "purego"},
	{"32-bit", "386", 32, "gc", ""},
}

// knownTags is all that may decide whether a generated file is compiled. So nothing
// depends on the operating system, cgo, GOAMD64 or the version of Go.
var knownTags = []string{"amd64", "arm64", "gc", "purego", "noavx512"}

// everyBuild returns a build for each way to set the known tags, with each width of int.
func everyBuild() (builds []Build) {
	for _, b := range []Build{{Arch: assembly.AMD64, IntBits: 64}, {Arch: assembly.ARM64, IntBits: 64}, {Arch: "riscv64", IntBits: 64}, {Arch: "386", IntBits: 32}} {
		for _, b.compiler = range []string{"gc", "gccgo"} {
			for _, b.tags = range []string{"", "purego", "noavx512", "purego noavx512"} {
				b.Name = fmt.Sprintf("%s with the compiler %s and the tags %q", b.Arch, b.compiler, b.tags)
				builds = append(builds, b)
			}
		}
	}
	return builds
}

// selectBuilds returns the files of each of Builds.
func selectBuilds(files Files) (map[Build]Sources, error) {
	selected := map[Build]Sources{}
	for _, b := range slices.Concat(Builds, everyBuild()) {
		sources := Sources{Files{}, Files{}}
		for _, name := range slices.Sorted(maps.Keys(files)) {
			if in, err := b.compiles(name, files[name]); err != nil {
				return nil, err
			} else if in {
				sources.add(name, files[name])
			}
		}
		standsFor := func(proved Build) bool {
			return proved.IntBits == b.IntBits && maps.Equal(selected[proved].Go, sources.Go) &&
				maps.Equal(selected[proved].Assembly, sources.Assembly) && (proved.Arch == b.Arch || len(sources.Assembly) == 0)
		}
		if slices.Contains(Builds, b) {
			selected[b] = sources
		} else if !slices.ContainsFunc(Builds, standsFor) {
			return nil, fmt.Errorf("on %s, the package is built from other files than in any build that is proved", b.Name)
		}
	}
	return selected, nil
}

// compiles asks go/build, which is what the go command does.
func (b Build) compiles(name, text string) (bool, error) {
	context := build.Context{GOOS: "none", GOARCH: string(b.Arch), Compiler: b.compiler, BuildTags: strings.Fields(b.tags)}
	context.OpenFile = func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }
	return context.MatchFile("", name)
}

// requireKnownTags refuses a file that anything else could put in a build, or keep out of one.
func requireKnownTags(name, text string) error {
	for _, tag := range tagsIn(text) {
		if !slices.Contains(knownTags, tag) {
			return fmt.Errorf("%s depends on the build tag %s, and a generated file may depend only on %s", name, tag, strings.Join(knownTags, ", "))
		}
	}
	extension := filepath.Ext(name)
	stem := strings.TrimSuffix(name, extension)
	if rest, ok := strings.CutSuffix(stem, "_amd64"); ok {
		stem = rest
	} else {
		stem = strings.TrimSuffix(stem, "_arm64")
	}
	if everywhere, _ := (Build{Arch: "none"}).compiles(stem+extension, "package p"); !everywhere {
		return fmt.Errorf("the name %s limits the file to some systems, and a generated file's name may end only in amd64 or arm64", name)
	}
	return nil
}

// tagsIn returns the tags of each line that looks like a build constraint, wherever it stands.
func tagsIn(text string) (tags []string) {
	for line := range strings.Lines(text) {
		if expression, err := constraint.Parse(strings.TrimSpace(line)); err == nil {
			expression.Eval(func(tag string) bool { // it visits every tag
				tags = append(tags, tag)
				return false
			})
		}
	}
	return tags
}
