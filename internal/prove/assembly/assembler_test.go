package assembly

import (
	"fmt"
	"go/types"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/scratch"
	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/spec"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// asRead prints a file from what the prover has made of it, with no macro or expression left.
func asRead(f *File) string {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(f.tables)) {
		t := f.tables[name]
		for _, i := range slices.Sorted(maps.Keys(t.words)) {
			fmt.Fprintf(&text, "DATA %s+%d(SB)/8, $%d\n", name, 8*i, t.words[i])
		}
		fmt.Fprintf(&text, "GLOBL %s(SB), %d, $%d\n", name, map[bool]int{true: readOnlyFlag}[t.readOnly]|noPointerFlag, t.size)
	}
	for _, fn := range f.Functions {
		fmt.Fprintf(&text, "TEXT ·%s(SB), 0, $%d-%d\n", fn.Name, fn.Frame, fn.ArgBytes)
		for i, in := range fn.Code {
			for label, at := range fn.Labels {
				if at == i {
					text.WriteString(label + ":\n")
				}
			}
			var operands []string
			for _, o := range in.Operands {
				operands = append(operands, operandAsRead(o))
			}
			text.WriteString(in.Op + " " + strings.Join(operands, ", ") + "\n")
		}
	}
	return text.String()
}

func operandAsRead(o Operand) string {
	switch {
	case o.Kind&(Register|Zero|Vector|Mask) != 0:
		return string(o.Base)
	case o.Kind&(Half|Quarter) != 0:
		return map[Kind]string{Half: "Y", Quarter: "X"}[o.Kind] + string(o.Base[1:])
	case o.Kind == Immediate:
		return fmt.Sprint("$", o.Value)
	case o.Kind == Shifted:
		return fmt.Sprint(o.Base, "->", o.Value)
	case o.Kind == Address:
		return fmt.Sprintf("$%s+%d(SB)", o.Base, o.Value)
	case o.Kind != Memory:
		return o.Text // a name, or a part of a routine that is not proved
	case o.Base == Arguments:
		return fmt.Sprintf("argument+%d(FP)", o.Value)
	case strings.HasSuffix(string(o.Base), "<>"):
		return fmt.Sprintf("%s+%d(SB)", o.Base, o.Value)
	case o.Index != "":
		return fmt.Sprintf("%d(%s)(%s*%d)", o.Value, o.Base, o.Index, o.Scale)
	}
	return fmt.Sprintf("%d(%s)", o.Value, o.Base)
}

// objectLine matches the lines of the assembler's listing that give a symbol's kind, its
// bytes or a relocation.
var objectLine = regexp.MustCompile(`(?m)^(\S+ S(TEXT|RODATA|NOPTRDATA)|\t0x[0-9a-f]{4}( [0-9a-f]{2})+ |\trel .*)`)

// assembled builds a package, and returns its assembly's symbols.
func assembled(t *testing.T, arch Arch, files map[string]string) []string {
	m, err := scratch.New()
	must(t, err)
	defer func() { must(t, m.Close()) }()
	for name, text := range files {
		must(t, m.Add(".", emit.File{Name: name, Data: []byte(text)}))
	}
	out, err := m.Go(t.Context(), []string{"GOARCH=" + string(arch)}, "build", "-asmflags=-S")
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	var symbols []string
	for _, line := range objectLine.FindAllString(string(out), -1) {
		if line[0] != '\t' {
			symbols = append(symbols, "")
		}
		symbols[len(symbols)-1] += line + "\n"
	}
	slices.Sort(symbols)
	return symbols
}

// requireSameBytes assembles a package as it is written and as the prover reads it.
func requireSameBytes(t *testing.T, arch Arch, goFiles, written map[string]string) {
	p, err := golang.Load(goFiles, nil, 64, func(*types.Func) bool { return true })
	must(t, err)
	read := maps.Clone(goFiles)
	for name, text := range written {
		file, err := Parse(name, text, arch, p.Constants())
		must(t, err)
		read[name] = asRead(file)
	}
	maps.Copy(written, goFiles)
	want := assembled(t, arch, written)
	if got := assembled(t, arch, read); len(got) != len(want) || len(want) == 0 {
		t.Fatalf("the prover reads %d symbols, and the assembler %d", len(got), len(want))
	} else {
		for i := range got {
			if got[i] != want[i] {
				t.Fatalf("the prover reads\n%s\nand the assembler\n%s", got[i], want[i])
			}
		}
	}
	for name, text := range read {
		read[name] = strings.NewReplacer("\nADDQ", "\nSUBQ", "\nADD ", "\nSUB ").Replace(text)
	}
	if slices.Equal(assembled(t, arch, read), want) {
		t.Error("a wrong reading goes unnoticed")
	}
}

func TestEmittedFilesAgainstTheAssembler(t *testing.T) {
	plain := []string{"2^127 - 25", "babybear"}
	moduli := testlevel.Pick(plain, append(plain, "p256", "2^1024 - 105"), append(plain, "3", "goldilocks", "p256", "bls12-381", "p521", "2^1024 - 105"))
	for _, modulus := range moduli {
		s, err := spec.Parse("p.yaml", []byte("modulus: "+modulus))
		must(t, err)
		p, err := emit.Generate(t.Context(), s)
		must(t, err)
		for _, arch := range testlevel.Pick([]Arch{AMD64}, []Arch{AMD64, ARM64}, []Arch{AMD64, ARM64}) {
			if arch == ARM64 && s.Modulus.BitLen() <= 64 {
				continue // it has no assembly
			}
			t.Run(modulus+" on "+string(arch), func(t *testing.T) {
				t.Parallel()
				goFiles, written := map[string]string{}, map[string]string{}
				for _, f := range p.Files {
					switch constraint := regexp.MustCompile(`//go:build .*`).FindString(string(f.Data)); {
					case strings.HasSuffix(f.Name, "_test.go") || strings.Contains(f.Name, "_cpu_") && arch != AMD64:
					case constraint != "" && !strings.HasPrefix(constraint, "//go:build "+string(arch)) || strings.HasSuffix(constraint, " noavx512"):
					case strings.HasSuffix(f.Name, ".s"):
						written[f.Name] = strings.ReplaceAll(string(f.Data), "NOSPLIT", "0")
					default:
						goFiles[f.Name] = string(f.Data)
					}
				}
				requireSameBytes(t, arch, goFiles, written)
			})
		}
	}
}

// macroFile returns a seeded file whose macros hide each other's names, nest, and take odd
// arguments. Each of R, N and X in a form is a new register, number or statement.
func macroFile(n int) string {
	random := rand.New(rand.NewPCG(uint64(n), 20))
	var fill func(form string, level, depth int) string
	fill = func(form string, level, depth int) string {
		return regexp.MustCompile(`\b[RNX]\b`).ReplaceAllStringFunc(form, func(part string) string {
			forms := map[string][]string{
				"R": {"AX", "SI", "R9", "REG", "SPARE"},
				"N": {"1", "0x1f", "COUNT", "const_seven", "const_negative", "N+N", "N-N", "N*N", "(N|N)", "(N)", "(1<<3)", "-(N)", "(N+1<<2)"},
				"X": {"ADDQ $N, R", "MOVQ (N)(R), R", "LEAQ 8(R)(BX*4), R /* a comment */", "MOVQ $(N), R", "DO", "X; X", "ONE(R, N)", "TWO(X, R)", "TWO(, R)"},
			}[part]
			switch {
			case part == "X" && depth > 0:
				forms = forms[:6+level]
			case part != "R" && depth <= 0:
				forms = forms[:5]
			}
			return fill(forms[random.IntN(len(forms))], level, depth-1)
		})
	}
	return "#include \"go_asm.h\"\n#define REG DI\n#define SPARE REG\n#define COUNT 2+1\n#define DO NEGQ SPARE\n" +
		fill("#define ONE(REG, COUNT) X; \\\n X\n", 0, 2) + fill("#define TWO(DO, SPARE) \\\n X; DO; X\n", 1, 2) +
		fmt.Sprintf("TEXT ·f%d(SB), 0, $0-0\n", n) + fill("top: X\nX; JNE top\nX // a comment\nRET\n", 3, 3)
}

func TestMacrosAgainstTheAssembler(t *testing.T) {
	t.Parallel()
	code, written := "package p\nconst seven, negative = 7, -2\n", map[string]string{}
	p, err := golang.Load(map[string]string{"p.go": code}, nil, 64, nil)
	must(t, err)
	count := testlevel.Pick(40, 150, 1000)
	for n := range count {
		file, err := Parse("f.s", macroFile(n), AMD64, p.Constants())
		if err == nil && file.Functions[0].Understood(Baseline) == nil {
			written[fmt.Sprintf("f%d_amd64.s", n)] = macroFile(n)
			code += fmt.Sprintf("func f%d()\n", n)
		}
	}
	if len(written) < count/4 || len(written) == count {
		t.Errorf("the prover accepts %d files of %d", len(written), count)
	}
	requireSameBytes(t, AMD64, map[string]string{"p.go": code}, written)
}
