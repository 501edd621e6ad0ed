package routines

import (
	"context"
	"slices"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
)

// passes returns the constants of the package's passes.
func (s subject) passes(t *testing.T) Passes {
	t.Helper()
	return Passes{
		Lanes: s.number(t, `vectorLanes += (\d+)`), Step: s.number(t, `vectorStep += (\d+)`), Block: s.number(t, `vectorBlock += (\d+)`),
		ScratchBytes: s.number(t, `type vectorScratch \[(\d+)\]`) * s.W / 8,
	}
}

func (s subject) provePasses(ctx context.Context, p Passes, text, suffix string) (err error) {
	if p.Forward, err = s.routine(text, "forward"+suffix); err != nil {
		return err
	}
	if p.Backward, err = s.routine(text, "backward"+suffix); err != nil {
		return err
	}
	return p.Prove(ctx)
}

func (s subject) suffixes() []string {
	if s.Limbs() > 1 {
		return []string{"IFMA"}
	}
	return []string{"AVX2", "AVX512"}
}

func TestPasses(t *testing.T) {
	plain := []string{"2^127 - 25", "goldilocks", "babybear, word_size: 32", "babybear, word_size: 64"}
	wide := slices.Concat(plain, []string{"p256", "3", "2^64 - 59", "2^64 + 13", "2^32 - 5, word_size: 32", "p521", "2^255 - 19, representation: canonical"})
	for _, modulus := range testlevel.Pick(plain, wide, slices.Concat(wide, []string{"2^1024 - 105"})) {
		s := generate(t, "modulus: "+modulus)
		for _, suffix := range s.suffixes() {
			t.Run(modulus+" with "+suffix, func(t *testing.T) {
				t.Parallel()
				must(t, s.provePasses(t.Context(), s.passes(t), s.defining("forward"+suffix), suffix))
			})
		}
	}
}

func TestEditedPassesAreRefused(t *testing.T) {
	for _, c := range []struct {
		modulus, suffix string
		edits           []edit
	}{
		{"2^64 + 13", "IFMA", []edit{
			{"VMOVDQU64 Z15, K3,", "VMOVDQU64 Z15,", "outside ends"},
			{"VMOVDQU64 Z8, K3,", "VMOVDQU64 Z8, K2,", "the mask of an access depends on a secret"},
			{"VMOVDQU64 Z15, K3,", "VMOVDQU64 Z14, K3,", "no part of its chain"},
			{"VMOVDQU64 T1, 64(WORK)", "VMOVDQU64 T0, 64(WORK)", "work is not shown to keep"},
			{"VMOVDQU64 T1, 64(WORK)", "VMOVDQA64 T1, 64(WORK)", "not aligned for a vector"},
			{"VPORQ   SPARE, B, K1, B", "", "1 in place of 0"},
			{"VMOVDQA64.Z Z1, K2, Z1", "", "the inverse of 0"},
			{"REDUCE\n\tSTORE(DST)", "STORE(DST)", "not shown to be"},
			{"KXNORW  K2, K2, K2", "", "may hold anything"},
			{"IMUL3Q  $16, LEFT, AX\n\tADDQ    AX, SRC", "IMUL3Q $24, LEFT, AX; ADDQ AX, SRC", "may hold anything"},
			{"STORE(DST)", "STORE(DST); VMOVDQU64 (SRC), B", "may be the same"},
			{"STORE(DST)", "STORE(DST); VMOVDQU64 B, -64(WORK)", "outside work"},
			{"STORE(DST)", "STORE(SRC)", "src is written"},
			{"STORE(DST)", "STORE(DST); MOVQ (WORK), AX", "leaves the vectors"},
			{"SUBQ    $8, LEFT", "SUBQ $16, LEFT", "go through n elements"},
		}},
		{"goldilocks", "AVX2", []edit{
			{"VMOVDQU PRODUCT, 0(DST)", "VMOVDQU64 Z9, 0(DST)", "CPU feature"},
			{"VMOVDQU PRODUCT, 0(WORK)", "VMOVDQU PRODUCT, 0(WORK); VMOVDQU A, 32(WORK)", "wait their turn"},
			{"VMOVDQU PRODUCT, 256(WORK)", "VMOVDQU PRODUCT, 264(WORK)", "outside work"},
			{"VMOVDQU ONE, 224(WORK)", "VMOVDQU M, 224(WORK)", "start of a chain"},
			{"VMOVDQU A, 224(ENDS)", "VMOVDQU ONE, 224(ENDS)", "the end of its chain"},
			{"VMOVDQU A, 224(WORK)", "VMOVDQU ONE, 224(WORK)", "the inverse of its chain's end"},
			{"VMOVDQU 0(WORK), B", "VMOVDQU ONE, B", "the inverse modulo m"},
			{"VPXOR   SIGN, PRODUCT, T1", "VMOVDQU PRODUCT, T1", "not shown to be"},
			// This is wrong in one lane of the four, and only where its element is m − 1.
			{"VMOVDQU PRODUCT, 0(DST)", "VPSUBQ ONE, M, T0; VPCMPEQQ (SRC), T0, T0; VPANDN PRODUCT, T0, T0; VPBLENDD $0xc0, T0, PRODUCT, T0; VMOVDQU T0, 0(DST)", "not shown to be"},
		}},
	} {
		t.Run(c.suffix, func(t *testing.T) {
			t.Parallel()
			s := generate(t, "modulus: "+c.modulus)
			for _, e := range c.edits {
				e.requireRefused(t, s.defining("forward"+c.suffix), func(text string) error { return s.provePasses(t.Context(), s.passes(t), text, c.suffix) })
			}
		})
	}
}

func TestWrongConstantsAreRefused(t *testing.T) {
	t.Parallel()
	s := generate(t, "modulus: babybear")
	for name, spoil := range map[string]func(*Passes){
		"fewer lanes":     func(p *Passes) { p.Lanes /= 2 },
		"more lanes":      func(p *Passes) { p.Lanes *= 2 },
		"a shorter step":  func(p *Passes) { p.Step /= 2 },
		"a longer block":  func(p *Passes) { p.Block += p.Step },
		"a short scratch": func(p *Passes) { p.ScratchBytes -= 4 },
	} {
		p := s.passes(t)
		if spoil(&p); s.provePasses(t.Context(), p, s.defining("forwardAVX512"), "AVX512") == nil {
			t.Errorf("the passes are proved with %s", name)
		}
	}
	s = generate(t, "modulus: 65535")
	if s.provePasses(t.Context(), s.passes(t), s.defining("forwardAVX2"), "AVX2") == nil {
		t.Error("the passes are proved modulo a composite")
	}
}
