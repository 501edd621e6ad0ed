package routines

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/scratch"
	"github.com/invgen/invgen/internal/testlevel"
)

// A fault is a text in which one statement was spoilt.
type fault struct{ what, text string }

var (
	statementPattern = regexp.MustCompile(`(?m)^(?:\t|DATA )([A-Za-z][^;\\\n]*[^;\\\n ])`)
	otherRoutines    = regexp.MustCompile(`(?s)TEXT ·(mul|squareN)ADX.*?\tRET\n`)
	tokenPattern     = regexp.MustCompile(`\b\w+\b`)
)

// kin lists tokens that can stand in each other's place, and still assemble.
var kin = [][]string{
	{"VPADDQ", "VPSUBQ"}, {"VPADDD", "VPSUBD"}, {"VPADDQ", "VPADDD"}, {"VPSRLQ", "VPSLLQ"}, {"VPAND", "VPANDN"}, {"VPMADD52LUQ", "VPMADD52HUQ"},
	{"VPTESTMQ", "VPTESTNMQ", "VPTESTMD"}, {"VPCMPEQQ", "VPCMPGTQ", "VPCMPEQD"}, {"VPCMPUQ", "VPCMPUD"}, {"VPUNPCKLQDQ", "VPUNPCKHQDQ"},
	{"VPBROADCASTQ", "VPBROADCASTD"}, {"ADDQ", "SUBQ", "ADCQ"}, {"ADCXQ", "ADOXQ"}, {"CMOVQCC", "CMOVQCS"}, {"JGT", "JNE"},
	{"K1", "K2", "K3"}, {"WORK", "SRC", "DST", "ENDS"}, {"RUNNING", "ELEMENT", "WORDS"}, {"T0", "T1", "T2"}, {"T2", "T3", "B"}, {"A", "B", "PRODUCT", "ONE"},
	{"Q", "SPARE", "B"}, {"Z0", "Z1", "Z8", "Z9"}, {"Z5", "Z7", "Z13", "Z15"},
}

// seededFault spoils one of the statements at these spans, in a token or in its place among
// the others. It may leave the text as it is.
func seededFault(random *rand.Rand, text string, spans [][]int) fault {
	i := random.IntN(len(spans))
	from, to := spans[i][2], spans[i][3]
	old, instead := text[from:to], ""
	switch kind := random.IntN(8); {
	case text[from-1] != '\t': // a word of a table
		word, value, _ := strings.Cut(old, "$")
		v, _ := strconv.ParseUint(value, 0, 64)
		instead = fmt.Sprintf("%s$%#x", word, v^1<<random.IntN(64))
	case kind == 0:
	case kind == 1:
		instead = old + "; " + old
	case kind < 4:
		later := spans[min(i+1+random.IntN(4), len(spans)-1)]
		if between := text[to:later[3]]; !strings.Contains(between, "TEXT") && !strings.Contains(between, "#define") {
			return fault{fmt.Sprintf("%q comes after %q", old, text[later[2]:later[3]]), text[:from] + between + "; " + old + text[later[3]:]}
		}
		instead = old
	default:
		tokens := tokenPattern.FindAllStringIndex(old, -1)
		at := tokens[random.IntN(len(tokens))]
		instead = old[:at[0]] + seededToken(random, old[at[0]:at[1]]) + old[at[1]:]
	}
	return fault{fmt.Sprintf("%q for %q on line %d", instead, old, 1+strings.Count(text[:from], "\n")), text[:from] + instead + text[to:]}
}

func seededToken(random *rand.Rand, token string) string {
	if v, err := strconv.ParseUint(token, 0, 64); err == nil {
		return fmt.Sprint(v ^ []uint64{1, 1, 8, 64}[random.IntN(4)])
	}
	others := []string{token}
	for _, family := range kin {
		if slices.Contains(family, token) {
			others = append(others, family...)
		}
	}
	return others[random.IntN(len(others))]
}

// wrongOnCPU returns the faults whose routines differ from math/big, or touch their margins.
func (s subject) wrongOnCPU(t *testing.T, p Passes, suffix string, faults []fault) (wrong []string) {
	driver, err := os.ReadFile("testdata/compare.go")
	must(t, err)
	files := []emit.File{{Name: "compare.go", Data: driver}}
	list := fmt.Sprintf("package main\nconst modulus, limbsOfOne, size, wordBytes, lanes, step, block, scratchBytes = `%d`, `%d`, %d, %d, %d, %d, %d, %d\nvar subjects []subject\n",
		s.M, s.One(), s.Limbs()*s.W/8, s.W/8, p.Lanes, p.Step, p.Block, p.ScratchBytes)
	form := "func forward@(work, ends, src *byte, n int)\nfunc backward@(work, ends, src *byte, n int, dst *byte)\nfunc init() { subjects = append(subjects, subject{nil, forward@, backward@}) }\n"
	if suffix == "ADX" {
		form = "func mulEach@(z, x, y *byte, n int)\nfunc init() { subjects = append(subjects, subject{products: mulEach@}) }\n"
	}
	for i, f := range faults {
		list += strings.ReplaceAll(form, "@", fmt.Sprint(suffix, "Copy", i))
		files = append(files, emit.File{Name: fmt.Sprintf("copy%d_amd64.s", i), Data: []byte(strings.ReplaceAll(f.text, suffix+"(SB)", fmt.Sprint(suffix, "Copy", i, "(SB)")))})
	}
	m, err := scratch.New()
	must(t, err)
	defer func() { must(t, m.Close()) }()
	must(t, m.Add(".", append(files, emit.File{Name: "list.go", Data: []byte(list)})...))
	out, err := m.Run(t.Context())
	must(t, err)
	for field := range strings.FieldsSeq(string(out)) {
		i, err := strconv.Atoi(field)
		must(t, err)
		wrong = append(wrong, faults[i].what)
	}
	return wrong
}

// Some faults are harmless, so each one that the prover accepts is run.
func TestAcceptedFaultsAreHarmless(t *testing.T) {
	features, _ := os.ReadFile("/proc/cpuinfo") // elsewhere, the test is skipped
	subjects := [][2]string{
		{"2^64 + 13", "IFMA"}, {"babybear", "AVX2"}, {"2^127 - 25", "ADX"},
		{"goldilocks", "AVX512"}, {"2^64 - 59", "AVX2"}, {"2^32 - 5, word_size: 32", "AVX512"}, {"65521, word_size: 64", "AVX2"}, {"2^154 - 243", "IFMA"},
	}
	for _, c := range testlevel.Pick(subjects[:2], subjects, subjects) {
		modulus, suffix := c[0], c[1]
		t.Run(modulus+" with "+suffix, func(t *testing.T) {
			t.Parallel()
			if flag := map[string]string{"ADX": " adx", "AVX2": " avx2", "AVX512": " avx512f", "IFMA": " avx512ifma"}[suffix]; runtime.GOARCH != "amd64" || !bytes.Contains(features, []byte(flag)) {
				t.Skip("this CPU does not run it")
			}
			s := generate(t, "modulus: "+modulus)
			p, text := s.passes(t), s.defining("forward"+suffix)
			prove := func(text string) error { return s.provePasses(t.Context(), p, text, suffix) }
			if suffix == "ADX" {
				text = otherRoutines.ReplaceAllString(s.defining("mulEachADX"), "")
				prove = func(text string) error { return s.proveProducts(t.Context(), text) }
			}
			control := fault{"a loop that makes one turn", regexp.MustCompile(`JGT +next`).ReplaceAllString(text, "")}
			run, refused := []fault{{"no fault", text}, control}, 0
			random, spans := rand.New(rand.NewPCG(24, 3)), statementPattern.FindAllStringSubmatchIndex(text, -1)
			for count := testlevel.Pick(16, 30, 300); refused+len(run)-2 < count; {
				if f := seededFault(random, text, spans); f.text == text {
					continue
				} else if prove(f.text) == nil {
					run = append(run, f)
				} else {
					refused++
				}
			}
			t.Logf("%d faults are refused, and %d accepted", refused, len(run)-2)
			if wrong := s.wrongOnCPU(t, p, suffix, run); !slices.Equal(wrong, []string{control.what}) || prove(control.text) == nil {
				t.Errorf("only the control should be wrong, and it should be refused; these are wrong: %q", wrong)
			}
		})
	}
}
