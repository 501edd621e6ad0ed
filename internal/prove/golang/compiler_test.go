package golang

import (
	"fmt"
	"go/types"
	"math/big"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/words"
	"github.com/invgen/invgen/internal/scratch"
	"github.com/invgen/invgen/internal/testlevel"
)

var inputs = [][4]uint64{{0, 1, 2, 3}, {1<<64 - 1, 1 << 63, 0x80, 1<<31 - 1}, {0x9e3779b97f4a7c15, 0xbf58476d1ce4e5ba, 0x94d049bb133111eb, 0x2545f4914f6cdd1d}}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A target is a way to compile the programs.
type target struct {
	language, arch string
	intBits        int
	flags          string
}

// compiled returns, for each program and input, what Go's compiler makes of it.
func compiled(t *testing.T, to target, text string, count int) []string {
	var names strings.Builder
	for n := range count {
		fmt.Fprintf(&names, "f%d, ", n)
	}
	driver := fmt.Sprintf(`package main
import "fmt"
func main() {
	for _, f := range []func(z, x *vec){%s} {
		for _, x := range %#v {
			z, x := vec{}, vec(x)
			f(&z, &x)
			fmt.Println(z)
		}
	}
}`, &names, inputs)
	m, err := scratch.New()
	must(t, err)
	t.Cleanup(func() { must(t, m.Close()) })
	must(t, m.Add(".", scratch.GoMod(to.language), emit.File{Name: "main.go", Data: []byte(driver)}, emit.File{Name: "f.go", Data: []byte(text)}))
	command := []string{filepath.Join(m.Dir, "programs.exe")}
	if out, err := m.Go(t.Context(), []string{"GOARCH=" + to.arch}, "build", "-gcflags="+to.flags, "-o", command[0]); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if to.arch != runtime.GOARCH {
		command = []string{"qemu-" + to.arch, command[0]}
	}
	out, err := exec.CommandContext(t.Context(), command[0], command[1:]...).Output()
	must(t, err)
	return strings.Split(string(out), "\n")
}

// interpreted returns what the prover makes of a function, on public words. It returns an
// error if the prover refuses it.
func interpreted(t *testing.T, p *Package, name string, input [4]uint64) (result string, err error) {
	fn := p.Types.Scope().Lookup(name).(*types.Func)
	program, err := p.Program(fn, func(*types.Func) bool { return false })
	if err != nil {
		return "", err
	}
	err = claims.Explore(t.Context(), func(u words.Unit) {
		z, x := &Value{}, &Value{}
		for _, w := range input {
			z.Items = append(z.Items, &Value{Word: words.Int(0, 64)})
			x.Items = append(x.Items, &Value{Word: words.Const(new(big.Int).SetUint64(w), 64)})
		}
		New(u, program).Run(fn, z.Pointer(), x.Pointer())
		var limbs []*big.Int
		for _, limb := range z.Items {
			limbs = append(limbs, u.Unsigned(limb.Word).Constant())
		}
		result = fmt.Sprint(limbs)
	})
	return result, err
}

// compare returns how many runs the prover accepts, and each in which it differs from Go.
func compare(t *testing.T, text string, intBits, count int, want []string) (accepted int, differences []string) {
	p, err := Load(map[string]string{"f.go": text}, nil, intBits, func(*types.Func) bool { return false })
	must(t, err)
	for n := range count {
		for i, input := range inputs {
			got, err := interpreted(t, p, fmt.Sprint("f", n), input)
			if err != nil {
				if reason := err.Error(); !strings.Contains(reason, "which comes first") && !strings.Contains(reason, "a loop's variable") {
					t.Errorf("%v\n%s", err, program(n))
				}
				continue
			}
			if accepted++; got != want[n*len(inputs)+i] {
				differences = append(differences, fmt.Sprintf("from %v the prover has %s, and Go %s:\n%s", input, got, want[n*len(inputs)+i], program(n)))
			}
		}
	}
	return accepted, differences
}

// Whatever the prover accepts must mean the same to the compiler, under the oldest rules
// for loops and the newest, with and without optimisation, and with either width of int.
func TestProgramsAgainstTheCompiler(t *testing.T) {
	count, text := testlevel.Pick(120, 500, 4000), prelude
	for n := range count {
		text += program(n)
	}
	targets := []target{{"1.13", runtime.GOARCH, strconv.IntSize, ""}, {"1.22", runtime.GOARCH, strconv.IntSize, "-N -l"}}
	if testlevel.CI() {
		targets = append(targets, target{"1.22", "arm", 32, ""})
	}
	for _, to := range targets {
		t.Run(to.language+"-"+to.arch, func(t *testing.T) {
			t.Parallel()
			want := compiled(t, to, text, count)
			accepted, differences := compare(t, text, to.intBits, count, want)
			for _, difference := range differences {
				t.Error(difference)
			}
			if runs := count * len(inputs); accepted < runs/2 {
				t.Errorf("the prover accepts only %d runs of %d", accepted, runs)
			}
			planted := strings.Replace(text, "func (v vec) spoiled() vec             { v[0] = ^v[0]; return v }", "func (v vec) spoiled() vec { return v }", 1)
			if _, differences := compare(t, planted, to.intBits, min(count, 120), want); differences == nil {
				t.Error("a wrong meaning goes unnoticed")
			}
		})
	}
}
