package golang

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// prelude has what the seeded programs call. Some of it writes through its arguments, so
// that the order of a statement's parts matters.
const prelude = `package main

import ("crypto/subtle"; "math/bits")

type vec [4]uint64

type record struct {
	a, b vec
	n    int32
}

var table = vec{3, 1 << 63, 0xffff}

func bump(v *vec) uint64               { v[0]++; v[3] ^= v[1]; return v[2] }
func (v *vec) set(w *vec) *vec         { *v = *w; return v }
func (v vec) spoiled() vec             { v[0] = ^v[0]; return v }
func (r *record) turn(k uint64)        { r.a, r.b, r.n = r.b, r.a, r.n+int32(k) }
func two(a, b uint64) (x, y uint64)    { x = a; if a > b { return y - b, x }; y = b; return }
func pick(c, a, b uint64) uint64       { return uint64(subtle.ConstantTimeSelect(int(c&1), int(a), int(b))) }
func high(a, b uint64) uint64          { hi, _ := bits.Mul64(a, b); return hi }
func sum(s []uint64) (t uint64)        { for _, w := range s { t += w }; return t }
`

// A writer makes one seeded function. In it a and b are words, u and v are of type vec, r
// is a record, p and z point at a vec, and s is a slice.
type writer struct{ *rand.Rand }

func (w writer) oneOf(forms ...string) string { return forms[w.IntN(len(forms))] }

// fill writes out a form, in which each capital letter that stands alone is a new part.
func (w writer) fill(form string, depth int) string {
	var text strings.Builder
	for i, c := range form {
		if i > 0 && form[i-1] == '.' || i+1 < len(form) && form[i+1] >= 'a' && form[i+1] <= 'z' {
			text.WriteRune(c)
		} else {
			text.WriteString(w.part(c, depth))
		}
	}
	return text.String()
}

func (w writer) part(c rune, depth int) string {
	simple := depth <= 0 || w.IntN(4) == 0
	var form string
	switch {
	case c == 'K': // a constant
		return w.oneOf("0", "1", "2", "3")
	case c == 'T': // a type
		return w.oneOf("int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64", "int", "uint", "uintptr")
	case c == 'O': // an operator
		return w.oneOf("+", "-", "*", "&", "|", "^", "&^")
	case c == 'A': // an array that can be written
		form = w.oneOf("u", "v", "r.a", "r.b", "(*p)", "(*z)")
	case c == 'I': // an index
		form = w.oneOf("K", "K", "a&3", "uint8(b)%4")
	case c == 'W': // a word that can be written
		form = w.oneOf("a", "b", "A[I]", "A[I]", "p[I]", "s[a&1]")
	case c == 'E' && simple: // a word
		form = w.oneOf("W", "W", "W", "table[I]", "uint64(r.n)", "uint64(len(s))")
	case c == 'E':
		t := w.part('T', 0)
		form = strings.ReplaceAll(w.oneOf("E O E", "(E O E)", "(E O 0xfffffffe1)", "-(E)", "^E", "E<<(a&127)", "E>>(b%70)", "uint64(#(E) O #(E))",
			"uint64(#(E) >> (a&63))", "uint64(#(E) << K)", "uint64(#(1) << (b&63))", "uint64(#(E) / (#(E)|1))", "uint64(#(E) % (#(E)|1))", "uint64(-#(E))",
			"pick(E, E, E)", "high(E, E)", "sum(A[a&1:3])", "bump(&A)", "uint64(copy(A[K:], s))", "A.spoiled()[I]", "(vec{E, E})[I]"), "#", t)
	case c == 'C': // a condition
		t := w.part('T', 0)
		form = t + "(E) " + w.oneOf("<", "<=", ">", ">=", "==", "!=") + " " + t + "(E)"
		if !simple {
			form = w.oneOf(form, "!(C)", "C && C", "C || C", "(C) == (C)")
		}
	case c == 'S' && simple: // a statement
		form = w.oneOf("W = E", "W = E", "W O= E", "W++", "W--", "W >>= b&7", "W, W = E, E", "a, A[a&3] = E, E", "W, W = two(E, E)", "A = A", "A, A = A, A",
			"A = vec{E, E, E}", "A = A.spoiled()", "A = table", "p = &A", "p, p[I] = &A, E", "p = p.set(&A)", "s = A[K&1:]", "s = s[:2]", "s, s[1] = p[1:], E",
			"copy(s, A[K:])", "copy(A[1:], p[:])", "r.turn(E)", "r = record{r.b, u, int32(E)}", "r = record{n: int32(E), a: A}", "W, W = bits.Add64(E, E, a&1)", "W, _ = bits.Sub64(E, E, b>>63)")
	case c == 'S':
		form = w.oneOf("S; S", "if C { S }", "if a := E; C { S; _ = a } else { S }", "{ u, b := A, E; S; _, _ = u, b }", "{ var v vec; S; _ = v }",
			"for i := 0; i < 3; i++ { S; a += uint64(i) }", "for i, w := range A { S; b += w << uint(i) }", "for _, w := range s { S; b ^= w }",
			"for i, w := range p { S; a -= w + uint64(i) }", "for i := 0; i < 2; i++ { t := *p; S; p = &t }", "if C { *z = u; return }", "switch { case C: S; case C: default: S }",
			"for t, i := u, 0; i < 2; i++ { S; p = &t }")
	default:
		return string(c)
	}
	return w.fill(form, depth-1)
}

// program returns the function fN.
func program(n int) string {
	w := writer{rand.New(rand.NewPCG(uint64(n), 20))}
	return fmt.Sprintf(`func f%d(z, x *vec) {
	a, b, u, v := x[0], x[1], *x, vec{x[3], 5, x[2], 7}
	r, p, s := record{v, u, -1}, &u, v[1:]
	%s
	for i := range z { z[i] = ((((z[i]*3+u[i])*3+v[i])*3+r.a[i])*3+r.b[i])*3 + p[i] }
	z[0], z[1] = z[0]+a+sum(s), z[1]+b+uint64(r.n)
}
`, n, w.fill("S\n\tS\n\tS", 3))
}
