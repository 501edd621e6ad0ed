package assembly

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/words"
	"github.com/invgen/invgen/internal/scratch"
	"github.com/invgen/invgen/internal/testlevel"
)

// A snippet works on the registers A, B, C and D, and on Z0 and Z1 or their low halves. IN points at its input.
// Each flag that an instruction is said to set is read by one of them.
var snippets = map[Arch]map[Extension][]string{
	AMD64: {Baseline: slices.Concat(
		each("%s B, A; CMOVQCS B, C; CMOVQNE A, D; CMOVQMI C, B", "ADDQ", "SUBQ", "ANDQ", "ORQ", "XORQ", "CMPQ", "TESTQ"),
		each("%s $-0x80000000, A; CMOVQCC B, C", "ADDQ", "SUBQ", "ANDQ", "ORQ", "XORQ"),
		each("ADDQ C, D; %s B, A; CMOVQCS B, C; CMOVQNE A, D; CMOVQMI C, B", "ADCQ", "SBBQ"),
		each("ADDQ C, D; %s A; CMOVQCS B, C; CMOVQNE A, D; CMOVQMI C, B", "NEGQ", "DECQ", "NOTQ"),
		each("%s, A; CMOVQCS B, C; CMOVQNE A, D; CMOVQMI C, B", "SHRQ $1", "SHRQ $63", "SARQ $1", "SARQ $21"),
		each("%s; JGT over; MOVQ $0, C; over: MOVQ C, D", "CMPQ A, B", "SUBQ B, A", "DECQ A", "TESTQ A, B", "CMPQ A, $1"),
		each("%s, A", "SHLQ $0", "SHLQ $37", "SHLQ $5, B", "ROLQ $19", "SHRL $4", "SHRL $0", "ANDL $0xfffff", "ANDL $0xffffffff", "IMULQ B", "IMULQ 8(IN)",
			"MOVL B", "MOVL $-1", "MOVL 5(IN)", "MOVL 2(IN)", "MOVQ $0xffffffff", "MOVQ $((1<<(20+42))-1|2*3)", "LEAQ -1(B)(C*4)", "ADDQ 16(IN)",
			"IMUL3Q $-40, B"),
		[]string{
			"ADDQ C, D; SBBQ A, A; ADCQ $0, B", "ADDQ C, D; MOVQ $0, A; ADCQ $0, B", "XORL A, A; ADCQ B, C", "IMULQ B", "BTRQ $63, A; ADCQ B, B", "BTRQ $7, A; ADCQ B, B",
			"TESTQ A, B; JNE over; MOVQ $0, C; JMP over; MOVQ $1, C; over: MOVQ C, D", "LEAQ 8(IN), A; ADDQ $8, A; MOVQ (A), A",
			"DECL A; CMOVQNE A, D; CMOVQMI C, B", "LEAQ 40(IN), A; SUBQ $24, A; PREFETCHT0 -4096(A); MOVQ (A), A", "ANDQ $1, B; LEAQ 8(IN)(B*8), A; MOVQ (A), A",
			"MOVQ $-1, 8(SP); ADDQ A, 8(SP); MOVQ 8(SP), B",
		}),
		ADX: {
			"MULXQ B, A, C", "MULXQ 8(IN), A, A", "ADDQ C, B; MULXQ B, A, D; ADCQ $0, C",
			"XORL A, A; ADCXQ B, C; ADOXQ B, D; ADCXQ D, B; ADOXQ C, A; ADCXQ A, A; ADOXQ A, A",
		},
		AVX2: slices.Concat(
			each("%s Y1, Y0, Y0", "VPADDD", "VPADDQ", "VPSUBD", "VPSUBQ", "VPMULUDQ", "VPMAXUD", "VPCMPEQD", "VPCMPEQQ", "VPCMPGTQ", "VPAND", "VPANDN", "VPXOR", "VPBLENDD $0x59,"),
			each("%s, Y0", "VPSLLQ $32, Y1", "VPSRLQ $32, Y1", "VPSRLQ $5, Y1", "VPXOR Y1, Y1", "VPSUBD 40(IN), Y1", "VPBROADCASTD X1", "VPBROADCASTQ X1"),
			pieceSnippets("Y", "I128", 1),
			[]string{"VMOVQ B, X0", "MOVQ $(1<<63), A; VMOVQ A, X15; VPBROADCASTQ X15, Y0; VPXOR Y0, Y1, Y0"}),
		AVX512: slices.Concat(
			each("%s Z1, Z0, Z0", "VPADDD", "VPADDQ", "VPSUBD", "VPSUBQ", "VPANDQ", "VPORQ", "VPXORQ", "VPMULDQ", "VPMULUDQ", "VPMAXUD", "VPMAXUQ",
				"VALIGNQ $1,", "VALIGNQ $7,", "VPUNPCKLQDQ", "VPUNPCKHQDQ", "VSHUFI64X2 $0x88,", "VSHUFI64X2 $0x2d,"),
			each("%s, Z0", "VPSLLQ $21, Z1", "VPSRLQ $32, Z1", "VPSRLQ $52, 8(IN)", "VPSRAQ $20, Z1", "VPSRAD $12, Z1", "VPXORQ Z1, Z1", "VPMULDQ 8(IN), Z1",
				"VPBROADCASTQ B", "VPBROADCASTQ 8(IN)", "VPBROADCASTQ X1", "VPBROADCASTD X1", "VPADDQ.BCST 8(IN), Z1", "VPSUBQ.BCST 40(IN), Z1", "VPANDQ.BCST 8(IN), Z1"),
			each("KMOVW A, K1; %s", "VPADDD Z1, Z1, K1, Z0", "VPADDQ Z1, Z1, K1, Z0", "VPORQ Z1, Z0, K1, Z0", "VPBLENDMQ Z1, Z0, K1, Z0", "VMOVSHDUP Z1, K1, Z0",
				"VMOVDQA64.Z Z1, K1, Z0", "VMOVDQU64.Z 40(IN), K1, Z0", "VMOVDQU64 Z0, 8(SP); VMOVDQU64 Z1, K1, 8(SP); VMOVDQU64 8(SP), Z0"),
			each("%s, K7; VMOVDQA32.Z Z1, K7, Z0", "VPTESTMD Z1, Z0", "VPTESTMQ Z1, Z0", "VPTESTNMQ Z1, Z0", "VPCMPUD $1, Z1, Z0", "VPCMPUQ $1, Z1, Z0", "KXNORW K2, K2"),
			pieceSnippets("Z", "I32X4", 3),
			[]string{"VPADDQ Y1, Y0, Y0", "VMOVQ B, X0", "LEAQ 63(SP), A; ANDQ $-64, A; VMOVDQA64 Z0, 64(A); VMOVDQA64 64(A), Z1; VMOVDQA64 Z1, Z0; MOVQ 72(A), A"}),
		IFMA: each("%s, Z1, Z0", "VPMADD52LUQ 8(IN)", "VPMADD52HUQ Z0", "VPMADD52LUQ.BCST 40(IN)", "VPMADD52HUQ.BCST 8(IN)"),
	},
	ARM64: {Baseline: slices.Concat(
		each("%s B, A", "ADD", "SUB", "AND", "ORR", "EOR", "MUL", "UMULH", "SMULH"),
		each("%s B, C, A", "ADD", "SUB", "AND", "ORR", "EOR", "MUL", "UMULH", "SMULH", "MADD D,"),
		each("%s $0x123456789abc, A", "ADD", "SUB", "AND", "ORR", "EOR", "MOVD"),
		each("%s $21, B, A", "LSL", "LSR", "ASR"),
		each("ADDS C, D; %s B, C, A; CSEL HS, B, ZR, C; CSETM NE, D", "ADDS", "SUBS", "ADCS", "SBCS", "ADC"),
		each("%s; CINV LT, C, C; CSETM HS, B; CSETM NE, D", "SUBS B, A", "TST $1, A", "TST $1, A; CCMP NE, B, $0, $0", "TST $1, A; CCMP NE, B, $1, $9", "TST $2, A; CCMP NE, B, $0, $14"),
		[]string{
			"EON B->63, C, A", "EON B->5, A", "AND $1, A; CBNZ A, over; MOVD ZR, C; over: MOVD C, D", "MOVD IN, A; MOVD.P 16(A), B; ADD $8, A; MOVD (A), A",
			"MOVD A, 8(RSP); MOVD 8(RSP), B", "MOVD $table<>(SB), A; MOVD 8(A), A", "ADDS C, D; ADD $0x123456789, B; ADC ZR, ZR, A",
		}),
	},
}

func each(format string, fillings ...string) (list []string) {
	for _, filling := range fillings {
		list = append(list, fmt.Sprintf(format, filling))
	}
	return list
}

// pieceSnippets are for the registers with a letter, whose last piece of 16 bytes has a number.
func pieceSnippets(letter, suffix string, last int) []string {
	list := []string{
		"VPMINUD #1, #0, #0", "VPMINUD 40(IN), #1, #0", "VMOVSHDUP #1, #0", "VMOVSHDUP 40(IN), #0", "VBROADCAST@ 40(IN), #0",
		"VSHUFPS $0x88, #1, #0, #0", "VSHUFPS $0x4e, #1, #0, #0", "VSHUFPS $0x27, 40(IN), #1, #0", "VSHUFPS $0x64, #1, #0, #0",
	}
	order := "" // of public indices, some of which have spare bits
	for i := range 2 * (last + 1) {
		order += fmt.Sprintf("MOVQ $%d, A; MOVQ A, %d(SP); ", (7*i+3)<<32|5*i, 8+8*i)
	}
	order += map[string]string{"Y": "VMOVDQU", "Z": "VMOVDQU64"}[letter] + " 8(SP), #0; "
	list = append(list, order+"VPERMD #1, #0, #0", order+"VPERMD 40(IN), #0, #0")
	for i := range last + 1 {
		list = append(list, fmt.Sprintf("VINSERT@ $%d, 40(IN), #1, #0", i), fmt.Sprintf("MOVQ A, 24(SP); VEXTRACT@ $%d, #1, 8(SP); VBROADCAST@ 8(SP), #0; MOVQ 24(SP), B", i))
	}
	return strings.Split(strings.NewReplacer("#", letter, "@", suffix).Replace(strings.Join(list, "\n")), "\n")
}

const inWords, outWords = 16, 12

func snippetFile(arch Arch, extension Extension) string {
	text, move := "#define A AX\n#define B BX\n#define C CX\n#define D DX\n#define IN SI\n#define OUT DI\n", "MOVQ"
	if arch == ARM64 {
		text, move = "#define A R0\n#define B R1\n#define C R2\n#define D R3\n#define IN R4\n#define OUT R5\n", "MOVD"
	}
	text += "#include \"textflag.h\"\nDATA table<>+8(SB)/8, $-5\nGLOBL table<>(SB), RODATA|NOPTR, $16\n"
	before, after := "M x+8(FP), IN; M z+0(FP), OUT; M 0(IN), A; M 8(IN), B; M 16(IN), C; M 24(IN), D", "M A, 0(OUT); M B, 8(OUT); M C, 16(OUT); M D, 24(OUT)"
	if extension == AVX2 {
		before, after = before+"; VMOVDQU 32(IN), Y0; VMOVDQU 64(IN), Y1", after+"; VMOVDQU Y0, 32(OUT); VZEROUPPER"
	} else if extension > AVX2 {
		before, after = before+"; VMOVDQU64 0(IN), Z0; VMOVDQU64 64(IN), Z1", after+"; VMOVDQU64 Z0, 32(OUT); VZEROUPPER"
	}
	for i, snippet := range snippets[arch][extension] {
		spell := strings.NewReplacer("M ", move+" ").Replace
		text += fmt.Sprintf("TEXT ·f%d(SB), 0, $192-16\n%s\n%s\n%s\nRET\n", i, spell(before), snippet, spell(after))
	}
	return text
}

// onCPU runs each snippet on each input, and returns the outputs in that order.
func onCPU(t *testing.T, arch Arch, text string, count int, inputs [][inWords]uint64) [][outWords]uint64 {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	var declarations, calls strings.Builder
	for i := range count {
		fmt.Fprintf(&declarations, "func f%d(z *[%d]uint64, x *[%d]uint64)\n", i, outWords, inWords)
		fmt.Fprintf(&calls, "f%d, ", i)
	}
	program := fmt.Sprintf(`package main
import ("encoding/binary"; "os")
%s
func main() {
	inputs := %#v
	for _, f := range []func(*[%d]uint64, *[%d]uint64){%s} {
		outputs := make([][%[3]d]uint64, len(inputs))
		for i := range inputs { f(&outputs[i], &inputs[i]) }
		binary.Write(os.Stdout, binary.LittleEndian, outputs)
	}
}`, &declarations, inputs, outWords, inWords, &calls)
	m, err := scratch.New()
	check(err)
	t.Cleanup(func() { check(m.Close()) })
	check(m.Add(".", emit.File{Name: "main.go", Data: []byte(program)}, emit.File{Name: "f.s", Data: []byte(text)}))
	command := []string{filepath.Join(m.Dir, "snippets.exe")}
	if out, err := m.Go(t.Context(), []string{"GOARCH=" + string(arch)}, "build", "-o", command[0]); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if runtime.GOARCH != string(arch) {
		command = []string{"qemu-aarch64", command[0]}
	}
	out, err := exec.CommandContext(t.Context(), command[0], command[1:]...).Output()
	check(err)
	outputs := make([][outWords]uint64, count*len(inputs))
	check(binary.Read(bytes.NewReader(out), binary.LittleEndian, outputs))
	return outputs
}

func seededInputs() (inputs [][inWords]uint64) {
	random, edges := rand.New(rand.NewPCG(1, 2)), []uint64{0, 1, 2, 1<<31 - 1, 1 << 31, 1 << 32, 1<<63 - 1, 1 << 63, 1<<64 - 1}
	for range 120 {
		var in [inWords]uint64
		for i := range in {
			if in[i] = random.Uint64(); random.IntN(3) > 0 {
				in[i] = edges[random.IntN(len(edges))]
			}
		}
		inputs = append(inputs, in)
	}
	return inputs
}

// differences runs the snippets in a text on the prover's machine, and returns the first
// way in which each differs from the outputs.
func differences(t *testing.T, arch Arch, extension Extension, text string, inputs [][inWords]uint64, outputs [][outWords]uint64) (list []string) {
	file, err := Parse("f.s", text, arch, nil)
	if err != nil {
		t.Fatal(err)
	}
	for i, fn := range file.Functions {
		err := claims.Explore(t.Context(), func(u words.Unit) {
			for k, in := range inputs {
				s := Start(fn)
				s.PassOutput(outWords)
				s.PassInput(1, "x", make([]*words.Word, inWords))
				m := New(u.Context, fn, extension, s)
				var terms []Value
				var values []*words.Word
				for index, v := range in { // as public words, so that jumps may depend on them
					value := Value{Word: words.Const(new(big.Int).SetUint64(v), 64)}
					if bits := 32 * (k % 3); bits > 0 && index >= 4 && extension >= AVX2 { // or as terms
						for _, lane := range m.Split([]Value{value}, bits) {
							values = append(values, lane.Word)
						}
						value = Input(bits)
						terms = append(terms, m.Split([]Value{value}, bits)...)
					}
					s.Values[Place{"x", index}] = value
				}
				for !m.Done {
					m.Step()
				}
				for index, want := range outputs[i*len(inputs)+k] {
					if v, written := m.Values[Place{Output, index}]; written {
						if got := m.Unsigned(m.Circuit(terms, []Value{v}).Run(u, values)[0]).Constant(); got.Uint64() != want {
							m.Fail("from %#x, word %d is %#x, and the CPU's is %#x", in[:4], index, got, want)
						}
					}
				}
			}
		})
		if err != nil {
			list = append(list, fmt.Sprintf("%s: %v", snippets[arch][extension][i], err))
		}
	}
	return list
}

func TestInstructionsAgainstTheCPU(t *testing.T) {
	features, _ := os.ReadFile("/proc/cpuinfo") // elsewhere, extensions are skipped
	for arch, groups := range snippets {
		for extension, list := range groups {
			feature := []string{Baseline: "", ADX: " adx", AVX2: " avx2", AVX512: " avx512f", IFMA: " avx512ifma"}[extension]
			t.Run(string(arch)+feature, func(t *testing.T) {
				t.Parallel()
				if emulated := arch == ARM64 && testlevel.CI(); runtime.GOARCH != string(arch) && !emulated || !bytes.Contains(features, []byte(feature)) {
					t.Skip("this CPU does not run it")
				}
				text, inputs := snippetFile(arch, extension), seededInputs()
				outputs := onCPU(t, arch, text, len(list), inputs)
				for _, difference := range differences(t, arch, extension, text, inputs, outputs) {
					t.Error(difference)
				}
				planted := strings.NewReplacer("SARQ", "SHRQ", "ADOXQ", "ADCXQ", "VPMULDQ", "VPMULUDQ", "VPSUBD", "VPSUBQ", "52HUQ", "52LUQ", "ASR", "LSR").Replace(text)
				if differences(t, arch, extension, planted, inputs, outputs) == nil {
					t.Error("a wrong meaning goes unnoticed")
				}
			})
		}
	}
}

func TestEveryOpcodeHasASnippet(t *testing.T) {
	for arch, table := range rules {
		var used []string
		for extension := range snippets[arch] {
			used = append(used, strings.Fields(snippetFile(arch, extension))...)
		}
		for op := range table {
			if !slices.Contains(used, op) && !slices.Contains(used, op+";") {
				t.Errorf("no %s snippet has %s", arch, op)
			}
		}
	}
}
