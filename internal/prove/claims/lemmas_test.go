package claims

import (
	"context"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
	"github.com/invgen/invgen/internal/testlevel"
)

// A fault replaces the first match of some text in a file. The check must then fail, and
// its error must hold each of the reasons.
type fault struct {
	name, file, text, replacement string
	reasons                       []string
}

var faults = []fault{
	{
		"wrong step", "Definitions.v", "((g s - f s) / 2)", "((f s - g s) / 2)",
		[]string{"Steps.v", "Cannot find witness"},
	},
	{
		"wrong matrix", "Definitions.v", "Matrix 0 2 (-1) 1", "Matrix 0 2 1 1",
		[]string{"Matrices.v", "Cannot find witness"},
	},
	{
		"range that is too small", "Packed.v", "- pow2 n < d <= pow2 n", "- pow2 n < d < pow2 n",
		[]string{"Packed.v", "Cannot find witness"},
	},
	{
		"statement that says more than its lemma", "Theorems.v", "within (g s) m", "within (g s) (m - 1)",
		[]string{"Theorems.v", "Steps.numbers_in_range"},
	},
	{
		"admitted lemma", "Symbol.v", "apply Forall_nil. Qed.", "Admitted.",
		[]string{"rest on assumptions", "Symbol.sign_rule_of_small_primes"},
	},
	{
		"axiom in a new theorem", "Theorems.v", "(* Matrices *)",
		"Axiom planted : False. Corollary added : 0 = 1. Proof. destruct planted. Qed.",
		[]string{"rest on assumptions", "planted"},
	},
}

func TestLemmas(t *testing.T) {
	if !testlevel.CI() && !testlevel.Full() {
		t.Skip("Coq takes too long for a plain run")
	}
	if _, err := exec.LookPath("coqc"); err != nil && !testlevel.CI() {
		t.Skip("coqc is not installed")
	}
	sound := copyFolder(t, "lemmas")
	files := sound.files(t)
	if err := sound.check(t.Context(), files); err != nil {
		t.Fatal(err)
	}

	t.Run("the step is the prover's", func(t *testing.T) {
		t.Parallel()
		if _, err := copyFolder(t, string(sound)).script(t.Context(), seededSteps(t)); err != nil {
			t.Error(err)
		}
	})
	for _, f := range faults {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			faulty := copyFolder(t, string(sound))
			f.plant(t, faulty)
			err := faulty.check(t.Context(), files[slices.Index(files, f.file):])
			for _, reason := range f.reasons {
				if err == nil || !strings.Contains(err.Error(), reason) {
					t.Fatalf("got %v, want an error with %q", err, reason)
				}
			}
		})
	}
}

func (f fault) plant(t *testing.T, folder coqFolder) {
	path := filepath.Join(string(folder), f.file)
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	before, after, found := strings.Cut(string(text), f.text)
	if !found {
		t.Fatalf("%s has no %q", f.file, f.text)
	}
	if err := os.WriteFile(path, []byte(before+f.replacement+after), 0o644); err != nil {
		t.Fatal(err)
	}
}

// A coqFolder is a temporary copy of the lemmas, in which Coq may write.
type coqFolder string

func copyFolder(t *testing.T, from string) coqFolder {
	to := t.TempDir()
	if err := os.CopyFS(to, os.DirFS(from)); err != nil {
		t.Fatal(err)
	}
	return coqFolder(to)
}

func (c coqFolder) run(ctx context.Context, program string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, program, append([]string{"-Q", ".", "Lemmas"}, args...)...)
	command.Dir = string(c)
	out, err := command.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%v: %w\n%s", command, err, out)
	}
	return string(out), nil
}

// files returns every source file, each after those that it needs.
func (c coqFolder) files(t *testing.T) []string {
	files, err := fs.Glob(os.DirFS(string(c)), "*.v")
	if err != nil {
		t.Fatal(err)
	}
	sorted, err := c.run(t.Context(), "coqdep", append([]string{"-sort"}, files...)...)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Fields(strings.ReplaceAll(sorted, "./", ""))
}

// script runs some Coq commands, and returns what they print.
func (c coqFolder) script(ctx context.Context, text string) (string, error) {
	if err := os.WriteFile(filepath.Join(string(c), "Script.v"), []byte(text), 0o644); err != nil {
		return "", err
	}
	return c.run(ctx, "coqc", "-q", "Script.v")
}

// check compiles the files in order. It then asks Coq for all that Theorems.v declares,
// and requires that none of it rests on an axiom or on an unfinished proof.
func (c coqFolder) check(ctx context.Context, files []string) error {
	for _, file := range files {
		if _, err := c.run(ctx, "coqc", "-q", file); err != nil {
			return err
		}
	}
	const load = "From Lemmas Require Theorems.\n"
	found, err := c.script(ctx, load+"Set Search Output Name Only. Search _ inside Theorems.")
	if err != nil {
		return err
	}
	// One term that holds them all spares Coq from reading shared lemmas again for each.
	names, all := strings.Fields(found), "Definition all :=\n"
	if !slices.Contains(names, "Theorems.run_ends") {
		return fmt.Errorf("the search for theorems gives %q", found)
	}
	for _, name := range names {
		all += "let _ := @" + name + " in\n"
	}
	out, err := c.script(ctx, load+all+"tt. Print Assumptions all.")
	if err == nil && out != "Closed under the global context\n" {
		return fmt.Errorf("the theorems %v rest on assumptions:\n%s", names, out)
	}
	return err
}

// seededSteps returns Coq's text for the claim that its step gives what wordStep does, on
// seeded states. ProveStep must accept wordStep, so that ties the two definitions.
func seededSteps(t *testing.T) string {
	if e, err := ProveStep(t.Context(), 64, wordStep); err != nil || e != (Encoding{}) {
		t.Fatalf("ProveStep gives %v, %v", e, err)
	}
	text := "From Coq Require Import ZArith. From Lemmas Require Import Definitions.\n"
	random := rand.New(rand.NewPCG(1, 2))
	number := func() *words.Word { return words.Int(int(int32(random.Uint32())>>random.IntN(32)), 64) }
	state := func(p Packed) string {
		signed := func(w *words.Word) int64 { return int64(w.Constant().Uint64()) }
		return fmt.Sprintf("State (%d) (%d) (%d)", signed(p.Zeta), 2*signed(p.F)+1, signed(p.G))
	}
	err := Explore(t.Context(), func(u words.Unit) {
		for range 200 {
			in := Packed{number(), number(), number()}
			text += fmt.Sprintf("Goal step (%s) = %s. reflexivity. Qed.\n", state(in), state(wordStep(u, in)))
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// wordStep makes a divstep on 64-bit words.
func wordStep(u words.Unit, in Packed) Packed {
	positive, odd := u.Holds(u.Less(in.Zeta, words.Int(0, 64), true)), u.Holds(u.Field(in.G, 0, 1))
	halfG, zeta := u.Shr(in.G, 1, true), u.Sub(in.Zeta, words.Int(1, 64), nil)
	switch {
	case odd && positive:
		return Packed{u.Sub(words.Int(-2, 64), in.Zeta, nil), halfG, u.Sub(halfG, in.F, nil)}
	case odd:
		return Packed{zeta, in.F, u.Add(halfG, in.F, kernel.Int(1))}
	}
	return Packed{zeta, in.F, halfG}
}
