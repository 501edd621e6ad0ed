package plan

import "testing"

func TestMulLimitCoversItsCallers(t *testing.T) {
	for entries, want := range map[string]string{
		"modulus: p256":                                  "x ≤ m",
		"modulus: p256, extras: [solve]":                 "x ≤ m",
		"modulus: 1000003":                               "x < R",
		"modulus: 1000003, api: inverse":                 "x ≤ m",
		"modulus: 2^33 - 9, word_size: 32":               "x < R",
		"modulus: 3*2^129":                               "x < R",
		"modulus: 2^255 - 19, representation: canonical": "x < m",
	} {
		even := !newPlan(t, entries, Needs{}).Odd()
		got := newPlan(t, entries, Needs{Divsteps: true, Lifting: even}).MulLimit().Contract()
		if want := "It takes " + want + " and y < m, and gives z < m."; got != want {
			t.Errorf("%s: got %q, want %q", entries, got, want)
		}
	}
}
