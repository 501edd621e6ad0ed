package routines

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
)

func (s subject) proveProducts(ctx context.Context, text string) error {
	r, err := s.routine(text, "mulEachADX")
	if err != nil {
		return err
	}
	scale, err := r.ProveProducts(ctx, s.M)
	if err == nil && scale.Cmp(s.One()) != 0 {
		return fmt.Errorf("the scale is %v", scale)
	}
	return err
}

func TestProducts(t *testing.T) {
	plain := []string{"modulus: 2^127 - 25", "modulus: p256"}
	wide := append([]string{"modulus: 2^64 + 13", "modulus: 2^255 - 19", "modulus: secp256k1", "modulus: bls12-381", "modulus: p384"}, plain...)
	for _, entries := range testlevel.Pick(plain, wide, wide) {
		t.Run(entries, func(t *testing.T) {
			t.Parallel()
			s := generate(t, entries)
			must(t, s.proveProducts(t.Context(), s.defining("mulEachADX")))
		})
	}
}

// An edit replaces the last match in a text, and the proof must then fail for a reason.
type edit struct{ old, instead, reason string }

func (e edit) requireRefused(t *testing.T, text string, prove func(string) error) {
	t.Helper()
	at := strings.LastIndex(text, e.old)
	if at < 0 {
		t.Fatalf("the text has no %q", e.old)
	}
	if err := prove(text[:at] + e.instead + text[at+len(e.old):]); err == nil || !strings.Contains(err.Error(), e.reason) {
		t.Errorf("with %q for %q: got %v, want %q", e.instead, e.old, err, e.reason)
	}
}

func TestEditedProductsAreRefused(t *testing.T) {
	t.Parallel()
	s := generate(t, "modulus: 2^127 - 25")
	for _, e := range []edit{
		{"ADDQ    $16, x+8(FP)", "", "may hold anything"},
		{"ADDQ    $16, z+0(FP)", "ADDQ $24, z+0(FP)", "may hold anything"},
		{"DECQ    n+24(FP)", "SUBQ $2, n+24(FP)", "go through n elements"},
		{"DECQ    n+24(FP)", "DECQ n+24(FP); CMPQ n+24(FP), $1", "go through n elements"},
		{"DECQ    n+24(FP)", "MOVQ n+24(FP), AX; DECQ AX", "may hold anything"},
		{"DECQ    n+24(FP)", "MOVQ y+16(FP), X; MOVQ (X), AX; DECQ n+24(FP)", "outside y"},
		{"ADDQ    $16, y+16(FP)", "MOVQ y+16(FP), X; MOVQ (X), AX; ADDQ $16, y+16(FP)", "may be the same"},
		{"JGT     next", "JGT next; MOVQ z+0(FP), X; MOVQ $0, -8(X)", "outside z"},
		{"next:", "MOVQ z+0(FP), X; MOVQ $0, (X); next:", "outside z"},
		{"next:", "CMPQ n+24(FP), $1000; JNE next; RET; next:", "returns too soon"},
	} {
		e.requireRefused(t, s.defining("mulEachADX"), func(text string) error { return s.proveProducts(t.Context(), text) })
	}
}
