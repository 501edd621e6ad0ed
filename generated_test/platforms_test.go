package generated

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/scratch"
	"github.com/invgen/invgen/internal/testlevel"
)

func needPlatforms(t *testing.T) {
	t.Helper()
	testlevel.NeedCI(t, "qemu-user, Node and a C compiler")
	t.Parallel()
}

func TestOtherCPUs(t *testing.T) {
	needPlatforms(t)
	m := addSpecs(t, slices.Concat(varied, moreVaried[:3], runtimeVaried)...)
	wasm := filepath.Join(strings.TrimSpace(goCommand(t, m, nil, "env", "GOROOT")), "lib", "wasm", "go_js_wasm_exec")
	for _, c := range []struct{ system, arch, exec string }{
		{"linux", "arm64", "qemu-aarch64"},
		{"linux", "arm", "qemu-arm"},
		{"linux", "riscv64", "qemu-riscv64"},
		{"linux", "s390x", "qemu-s390x"},
		{"linux", "amd64", "qemu-x86_64 -cpu Nehalem"},
		{"js", "wasm", wasm},
	} {
		t.Run(c.arch, func(t *testing.T) {
			env := []string{"GOOS=" + c.system, "GOARCH=" + c.arch}
			packages := []string{"./..."}
			if c.arch != "arm64" && !testlevel.Full() {
				// These CPUs all run the portable Go, and these packages have most of it.
				packages = []string{"./p256", "./babybear", "./even", "./kaliski", "./field", "./wide", "./runtime67"}
			}
			goCommand(t, m, env, append([]string{"test", "-vet=off", "-short", "-count=1", "-exec=" + c.exec}, packages...)...)
		})
	}
}

// TestDetection runs on emulated CPUs that have some features but not others.
func TestDetection(t *testing.T) {
	needPlatforms(t)
	m := addSpecs(t, "package: word, modulus: goldilocks", "package: limbs, modulus: p256")
	for _, c := range []struct {
		cpu       string
		adx, avx2 bool
	}{
		{"Nehalem", false, false},
		{"Haswell", false, true},
		{"Broadwell", true, true},
		{"Broadwell,-xsave", true, false}, // as under a system that does not save the registers
	} {
		out := goCommand(t, m, nil, "test", "-vet=off", "-short", "-v", "-run=TestGeneratedBatch$", "-exec=qemu-x86_64 -cpu "+c.cpu, "./...")
		ran := func(backend string) bool { return strings.Contains(out, "--- PASS: TestGeneratedBatch/"+backend) }
		if ran("ADX") != c.adx || ran("AVX2") != c.avx2 || ran("AVX512") || ran("IFMA") {
			t.Errorf("%s runs the wrong back ends:\n%s", c.cpu, out)
		}
	}
}

// Between them, these targets also put all the assembly through vet.
func TestOtherSystemsCompile(t *testing.T) {
	needPlatforms(t)
	m := addSpecs(t, slices.Concat(varied, moreVaried[:3], runtimeVaried)...)
	for _, target := range [][2]string{{"linux", "386"}, {"windows", "amd64"}, {"darwin", "arm64"}} {
		env := []string{"GOOS=" + target[0], "GOARCH=" + target[1]}
		goCommand(t, m, env, "build", "./...")
		goCommand(t, m, env, "vet", "./...")
	}
}

func TestRace(t *testing.T) {
	needPlatforms(t)
	goCommand(t, addSpecs(t, varied[:3]...), nil, "test", "-race", "-short", "-vet=off", "-count=1", "./...")
}

// TestPlugin runs the assembly under dynamic linking, which takes a register.
func TestPlugin(t *testing.T) {
	needPlatforms(t)
	m := addSpecs(t, varied[0], varied[1], varied[2], moreVaried[1])
	var imports, checks string
	for _, name := range []string{"p256", "folded", "goldilocks", "wide"} {
		imports += `import "` + scratch.Path + "/" + name + "\"\n"
		checks += strings.ReplaceAll(`{
			x := make([]P.Element, 200)
			for i := range x { x[i].SetUint64(7) }
			seven := x[0]
			P.BatchInverse(x, x)
			s += x[0].Mul(&x[0], &seven).String() + x[1].Div(x[1].Square(&seven), &seven).String()
		}
		`, "P.", name+".")
	}
	must(t, m.Add("plug", emit.File{Name: "plug.go", Data: []byte("package main\n" + imports + "func Run() (s string) {\n" + checks + "return s }\nfunc main() {}\n")}))
	must(t, m.Add("host", emit.File{Name: "host.go", Data: []byte(`package main
		import ("fmt"; "plugin")
		func main() {
			p, err := plugin.Open("plug.so")
			if err != nil { panic(err) }
			run, err := p.Lookup("Run")
			if err != nil { panic(err) }
			fmt.Print(run.(func() string)())
		}`)}))
	goCommand(t, m, nil, "build", "-buildmode=plugin", "-o", "plug.so", "./plug")
	if got, want := goCommand(t, m, nil, "run", "./host"), "17171717"; got != want {
		t.Errorf("the plugin gives %q, want %q", got, want)
	}
}
