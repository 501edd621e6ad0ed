package faults

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/prove"
	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

// The prover reads text, so each of its faults is a package of its own. These are written
// with instructions that it knows, so that it cannot refuse them for that alone.
var proverRewrites = map[string][]rewrite{
	"amd64": append(slices.DeleteFunc(slices.Clone(rewrites), func(r rewrite) bool {
		return r.kind == droppedCarry || r.kind == lostSign || strings.HasPrefix(r.result, "V")
	}),
		rule(droppedCarry, `ADCQ (.*)`, "ADDQ $1"), rule(droppedCarry, `SBBQ (.*)`, "SUBQ $1"), rule(droppedCarry, `ADOXQ (.*)`, "ADCXQ $1"),
		rule(lostSign, `SARQ (.*)`, "SHRQ $1"), rule(reversedCondition, `CMOVQCS (.*)`, "CMOVQCC $1"),
		rule(droppedTerm, `VP(?:ADD|SUB|AND)Q [^,]+, (\w+), (\w+)`, "VMOVDQA64 $1, $2"), rule(lostSign, `VPMULDQ (.*)`, "VPMULUDQ $1"),
		rule(conditionNever, `VPMINUD \w+, (\w+), (\w+)`, "VMOVDQU $1, $2"), rule(reversedCondition, `VPMINUD (.*)`, "VPMAXUD $1"),
		rule(wrongConstant, `VSHUFPS k, (.*)`, "VSHUFPS k|4, $1")),
	"arm64": {
		rule(droppedCarry, `ADC(S?) (.*)`, "ADD$1 $2"), rule(droppedCarry, `SBCS (.*)`, "SUBS $1"),
		rule(droppedTerm, `(ADD|SUB|ORR|EOR|ADDS|ADCS) [^$][^,]*, (.*)`, "$1 ZR, $2"), rule(droppedStep, `(AND|LSL|LSR|CINV|MADD|CSEL) .*`, ""),
		rule(lostSign, `ASR (.*)`, "LSR $1"), rule(lostSign, `SMULH (.*)`, "UMULH $1"),
		rule(wrongConstant, `(\w+) \$(0x0*[1-9a-f]\w*|[1-9]\d*), (.*)`, "$1 $$(($2)-1), $3"),
	},
}

// A focus narrows the faults to some code, and the proof to the functions that use it.
// The zero focus takes all.
type focus struct {
	functions string // a pattern for their whole names
	code      string // a pattern for the name of a file, or of what is in one
}

func (f focus) proves(function string) bool {
	return f.functions == "" || regexp.MustCompile(`^(`+f.functions+`)$`).MatchString(function)
}

func (f focus) narrow(faults []*fault) []*fault {
	pattern := regexp.MustCompile(f.code)
	return slices.DeleteFunc(faults, func(f *fault) bool { return !pattern.MatchString(f.file) && !pattern.MatchString(f.owner) })
}

// Under fermat, only Legendre uses the divsteps.
var legendre = focus{"Legendre", `legendre|\b(divstep|after|advance|unpackRows|set|column)\b`}

// This leaves out the divsteps, which have subjects of their own.
var evenInverse = focus{"Inverse", `\b((even|hensel|euler|join|lift)Inverse|eulerPower|invertWord|clearingLimb|reduceToOddPart|mul|mulWord|equalMask|shiftRight)\b`}

var (
	sqrt      = focus{"Sqrt", `\b(Sqrt|correctRoot|sqrtLogarithm|topDigit|newSqrtTable|equalMask|negateIf|lookUp)\b`}
	sqrtRatio = focus{"SqrtRatio", `\b(SqrtRatio|correctRoot|sqrtPower|pick)\b`}
)

const (
	shortFunctions    = `Set|SetOne|SetUint64|SetInt64|Double|Halve|MulUint64|Select|Swap|Equal|EqualChoice|IsZeroChoice|Cmp|Parity`
	encodingFunctions = `(Set)?Bytes(LE)?|SetReduced(LE)?|SetRandom`
)

var (
	short     = focus{shortFunctions, `\b(` + shortFunctions + `|halveMod|mulSmall|reduceAbove|choose|swapIf|choiceMask)\b`}
	encodings = focus{encodingFunctions, `\b(` + encodingFunctions + `|fillBytes(LE)?|(get|put)(Limbs|Word)(LE)?|reduceChunk|chunkFactor)\b`}
	exp       = focus{"Exp", `\b(Exp|lookUp)\b`}
	batch     = focus{"BatchInverse(Parallel)?", `_batch\.go`}

	// This is the Go between the vector routines, which have faults of their own in internal/prove/routines.
	vectorBlocks = focus{"invertVectorBlocks", `\binvertVectorBlocks?\b`}
)

var (
	formulas       = focus{`E\.\w+`, `\b(Inverse|Mul|Square|Equal|IsZero|mul|square|adjugate|scale|reduceSum|(add|sub)Reduced|(set|add|sub)(Product|Term)|constantsOfE)\b`}
	extensionBatch = focus{"BatchInverseE", `\b(BatchInverse|sourceOf|invert\w+Of)E\b`}
)

// extensionLanes is the assembly of one back end.
func extensionLanes(suffix string) focus {
	return focus{`\w+OfE` + suffix, `_extension_` + strings.ToLower(suffix)}
}

// Under fermat the inversion is quick to prove.
const (
	listed       = "\napi: [field, MulUint64, Halve]\nassembly: false"
	quickInverse = "\nalgorithm: fermat"
)

// Every function of these packages that has faults is within the prover's scope. The faults of
// a build are in its assembly, unless it is purego or ends in inGo.
var proverSubjects = []struct {
	subject
	build string
	focus
}{
	{subject{"safegcd", "modulus: 3 * (31*2^60 + 1)\napi: inverse", [...]int{3, 15, 200}}, "amd64", focus{}},
	{subject{"safegcd-arm64", "modulus: 3 * (31*2^60 + 1) * (7*2^120 + 1)\napi: inverse", [...]int{0, 12, 200}}, "arm64", focus{}},
	{subject{"safegcd-go", "modulus: 2^89 - 1\napi: inverse\nassembly: false", [...]int{3, 15, 200}}, "purego", focus{}},
	{subject{"safegcd-32", "modulus: 3^35\napi: inverse\nword_size: 32\nrepresentation: canonical", [...]int{0, 0, 150}}, "purego", focus{}},
	{subject{"hensel", "modulus: 2^130\napi: inverse", [...]int{3, 15, 150}}, "purego", evenInverse},
	{subject{"even", "modulus: 360\napi: inverse\nassembly: false", [...]int{3, 15, 200}}, "purego", evenInverse},
	{subject{"even-long", "modulus: 10^21\napi: inverse\nassembly: false", [...]int{0, 0, 150}}, "purego", evenInverse},
	{subject{"euler", "modulus: 360\napi: inverse\nalgorithm: euler\nfactors: [2^3, 3^2, 5]", [...]int{3, 15, 150}}, "purego", evenInverse},
	{subject{"fermat", "modulus: 2^128 - 159\napi: inverse\nalgorithm: fermat", [...]int{0, 12, 150}}, "amd64", focus{}},
	{subject{"fermat-go", "modulus: 2^130 - 5\napi: inverse\nalgorithm: fermat\nassembly: false", [...]int{0, 12, 150}}, "purego", focus{}},
	{subject{"sqrt", "modulus: 7 * 2^14 + 1\napi: field\nassembly: false", [...]int{0, 12, 200}}, "purego", sqrt},
	{subject{"sqrt-ratio", "modulus: 2^64 + 13\napi: [field, SqrtRatio]\nassembly: false", [...]int{0, 6, 100}}, "purego", sqrtRatio},
	{subject{"sqrt-ratio-32", "modulus: 257\napi: [field, SqrtRatio]\nword_size: 32\nrepresentation: canonical\nassembly: false", [...]int{0, 0, 100}}, "purego", sqrtRatio},
	{subject{"legendre", "modulus: 2^61 - 1\napi: field\nalgorithm: fermat", [...]int{0, 8, 200}}, "amd64", legendre},
	{subject{"legendre-go", "modulus: 2^64 - 59\napi: field\nalgorithm: fermat\nassembly: false", [...]int{0, 12, 300}}, "purego", legendre},
	{subject{"legendre-32", "modulus: 2^40 - 213\napi: field\nalgorithm: fermat\nword_size: 32", [...]int{0, 0, 300}}, "purego", legendre},
	{subject{"short", "modulus: 2^89 - 1" + listed, [...]int{0, 12, 200}}, "purego", short},
	{subject{"short-32", "modulus: 2^40 - 87\nword_size: 32\nrepresentation: canonical" + listed, [...]int{0, 0, 200}}, "purego", short},
	{subject{"encodings", "modulus: 65521" + listed, [...]int{0, 10, 150}}, "purego", encodings},
	{subject{"encodings-32", "modulus: 2^40 - 87\nword_size: 32" + listed, [...]int{0, 0, 150}}, "purego", encodings},
	{subject{"encodings-even", "modulus: 10^21\napi: field\nassembly: false", [...]int{0, 2, 100}}, "purego", encodings},
	{subject{"exp", "modulus: 2^31 - 1" + listed, [...]int{0, 4, 60}}, "purego", exp},
	{subject{"batch", "modulus: 2^61 - 1\nassembly: false" + quickInverse, [...]int{0, 6, 150}}, "purego", batch},
	{subject{"batch-vectors", "modulus: babybear\nword_size: 32" + quickInverse, [...]int{0, 3, 60}}, "noavx512" + inGo, vectorBlocks},
	{subject{"extension-words", "modulus: koalabear\nword_size: 32\nassembly: false\nextensions: {E: [u^2 - 3, v^2 - u]}", [...]int{0, 8, 150}}, "purego", formulas},
	{subject{"extension-limbs", "modulus: 2^89 - 1\nassembly: false\nextensions: {E: x^3 - 3}" + quickInverse, [...]int{0, 4, 100}}, "purego", formulas},
	{subject{"extension-batch", "modulus: 2^31 - 1\nextensions: {E: x^2 + 1}", [...]int{0, 0, 40}}, "amd64" + inGo, extensionBatch},
	{subject{"extension-avx2", "modulus: koalabear\nword_size: 32\nextensions: {E: [u^2 - 3, v^2 - u]}", [...]int{0, 6, 100}}, "amd64", extensionLanes("AVX2")},
	{subject{"extension-avx512", "modulus: babybear\nword_size: 32\nextensions: {E: x^5 - 2}", [...]int{0, 0, 100}}, "amd64", extensionLanes("AVX512")},
	{subject{"extension-avx2-64", "modulus: 2^64 - 59\nextensions: {E: x^2 - 2}", [...]int{0, 0, 100}}, "amd64", extensionLanes("AVX2")},
	{subject{"extension-avx512-64", "modulus: goldilocks\nextensions: {E: x^3 - x - 1}", [...]int{0, 4, 100}}, "amd64", extensionLanes("AVX512")},
}

const inGo = ", in Go"

// TestProverAcceptsNoWrongResult puts each fault that the prover accepts to the emitted
// tests and to the audit, and all must pass. It plants as many in structure as in tokens.
func TestProverAcceptsNoWrongResult(t *testing.T) {
	t.Parallel()
	seed, err := strconv.ParseUint(cmp.Or(os.Getenv("INVGEN_SEED"), "1"), 10, 64)
	check(t, err)
	for i, s := range proverSubjects {
		n := s.faults[chosenEffort()]
		if n == 0 || runtime.GOARCH != "amd64" {
			continue
		}
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			build, faultsInGo := strings.CutSuffix(s.build, inGo)
			parsed, random := s.spec(t), rand.New(rand.NewPCG(seed, uint64(i)))
			resolved, err := parsed.Resolve()
			check(t, err)
			pkg, err := emit.Generate(t.Context(), parsed)
			check(t, err)
			sound := folder.Files{}
			for _, f := range pkg.Files {
				sound[f.Name] = string(f.Data)
			}
			failures := func(files folder.Files) (reasons string) {
				report, err := prove.Package(t.Context(), surface.Describe(resolved, pkg.Algorithm, true), files,
					prove.Options{Only: func(function string, b folder.Build) bool {
						return b.Name == build && s.proves(function)
					}})
				check(t, err)
				if strings.Contains(report.String(), prove.ErrInternal.Error()) {
					t.Error(report)
				}
				if report.Failed() {
					return report.String()
				}
				return ""
			}
			if reasons := failures(sound); reasons != "" {
				t.Fatalf("the sound package is not proved: %s", reasons)
			}

			planted := build
			if faultsInGo {
				planted = "purego"
			}
			tokens, texts := textFaults(t, pkg.Files, planted)
			tokens, structure := s.narrow(tokens), s.narrow(structureFaults(t, pkg.Files, planted, texts))
			if parsed.Extensions != nil { // whose methods are named as the element's are
				elsewhere := func(f *fault) bool { return !onlyInExtension.MatchString(f.file + " " + f.owner) }
				tokens, structure = slices.DeleteFunc(tokens, elsewhere), slices.DeleteFunc(structure, elsewhere)
			}
			chosen := slices.Concat(sample(tokens, n, random), sample(structure, n, random))
			accepted, unread := 0, 0
			for _, f := range chosen {
				files := maps.Clone(sound)
				files[f.file] = texts[f]()
				if reasons := failures(files); strings.Contains(reasons, "does not understand") {
					unread++
				} else if reasons == "" {
					accepted++
					t.Logf("proved: %v", f)
					audit(t, f, parsed, files, build, random)
				}
			}
			t.Logf("of %d faults in %d sites, %d are proved, and %d are not understood", len(chosen), len(tokens)+len(structure), accepted, unread)
			if accepted+unread > len(chosen)*2/3 {
				t.Error("few faults fail a claim; are they planted at all?")
			}
		})
	}
}

// textFaults returns the faults in a build's assembly, or under purego in its Go, and for
// each a way to get its file's text.
func textFaults(t *testing.T, files []emit.File, build string) (all []*fault, texts map[*fault]func() string) {
	texts = map[*fault]func() string{}
	if build == "purego" {
		code, _, _ := sortFiles(t, files)
		for _, file := range code.files {
			for _, site := range file.sites {
				all, texts[&site.fault] = append(all, &site.fault), func() string { return code.written(file, site) }
			}
		}
		return all, texts
	}
	for _, f := range files {
		if !strings.HasSuffix(f.Name, build+".s") || strings.Contains(f.Name, "_cpu_") {
			continue
		}
		file, err := parseAssembly(f.Name, string(f.Data), proverRewrites[build])
		check(t, err)
		for _, site := range file.sites {
			all, texts[&site.fault] = append(all, &site.fault), func() string {
				lines := slices.Clone(file.lines)
				_, continuation, _ := splitInstruction(lines[site.line-1])
				lines[site.line-1] = "\t" + strings.Join(site.instead, "; ") + continuation
				return strings.Join(lines, "\n") + strings.ReplaceAll(site.data, "<>(SB)/8", "<>+0(SB)/8")
			}
		}
	}
	return all, texts
}

func audit(t *testing.T, f *fault, s *spec.Spec, texts folder.Files, build string, random *rand.Rand) {
	files := answers(s, random)
	for name, text := range texts {
		files = append(files, emit.File{Name: name, Data: []byte(text)})
	}
	if s.API == spec.FieldAPI {
		data, err := support.ReadFile("testdata/audit_proved_test.go.txt")
		check(t, err)
		files = append(files, emit.File{Name: "audit_proved_test.go", Data: data})
	}
	if s.Extensions != nil {
		files = append(files, extensionRows(t, s, random))
	}
	var command, env []string
	if build == "arm64" {
		command, env = []string{"qemu-aarch64"}, []string{"GOARCH=arm64"}
	}
	module := buildTests(t, s, files, env)
	command = append(command, filepath.Join(module.Dir, "tests"), "-test.run="+emittedTests+"|"+auditTests)
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir, cmd.Env = module.Dir, append(cmd.Environ(), "PLANTED_FAULT=0")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("the prover accepts %v, which gives a wrong result: %v\n%s", f, err, out)
	}
}
